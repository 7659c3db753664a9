"""From a stored profile version to its travel times."""

import json
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING
from uuid import UUID

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.progress import Progress, quiet
from routing.formats.lists.windows import for_start
from routing.formats.tables.stored_table import table_from_bytes
from routing.models import Blob, Traffic
from routing.models.places import places_from_json
from routing.services.profiles.times_store import TimesStore
from routing.traffic.demo import CITIES
from routing.traffic.estimate import EstimateSettings, EstimateSource
from routing.traffic.learned.source import LearnedSource
from routing.traffic.learned.stored import correction_from_json
from routing.traffic.source import Source, Travel, with_kilometres
from routing.traffic.table import TableSource

if TYPE_CHECKING:
    from routing.traffic.roads import Network


def source_for(traffic: Traffic) -> Source:
    return _cached_source(traffic.pk)


def build_source(traffic: Traffic) -> Source:
    """Works on a version that is not saved yet."""
    source = _uncorrected_source(traffic)
    return LearnedSource(source, correction_from_json(traffic.correction)) if traffic.correction else source


def _uncorrected_source(traffic: Traffic) -> Source:
    settings = traffic.settings
    match traffic.kind:
        case Traffic.Kind.TABLE:
            table = table_from_bytes(_read(traffic.data_id))
            return TableSource(table, fill=settings["fill"], sites=places_from_json(settings["sites"]))
        case Traffic.Kind.ROADS:
            return _road_source(traffic)
        case Traffic.Kind.DEMO:
            return CITIES[settings["city"]].source()
        case _:
            return EstimateSource(EstimateSettings.from_json(settings))


def network_for(traffic: Traffic) -> "Network | None":
    """The road network behind the version, if it has one."""
    return _cached_network(traffic.pk, traffic.data_id) if traffic.kind == Traffic.Kind.ROADS else None


def problem_for(
    traffic: Traffic,
    places: Sequence[Place],
    start: float,
    progress: Progress = quiet,
    first_shift: float | None = None,
    vehicles: Sequence[Vehicle] = (),
) -> tuple[Problem, Travel]:
    """`places[0]` is the depot. Windows are read for the `first_shift`, if the day has vans with shifts.

    The problem has no vans yet, but its times have the kilometres that these `vehicles` need.
    """
    source = source_for(traffic)
    travel = source.travel(places, progress)
    travel = replace(travel, times=with_kilometres(travel.times, source, places, vehicles, progress))
    # The list may have been read for another start, which can put a window on the other side of midnight.
    met = [for_start(place, start if first_shift is None else first_shift) for place in places]
    moved = [warning for (place, warning), given in zip(met, places, strict=True) if warning and place != given]
    problem = Problem([place for place, _ in met], travel.times, start, source.fingerprint, distances=source.metres)
    return problem, replace(travel, warnings=[*travel.warnings, *moved])


@lru_cache(maxsize=3)
def _cached_source(version: UUID) -> Source:
    return build_source(Traffic.objects.get(pk=version))


@lru_cache(maxsize=2)
def _cached_network(version: UUID, blob_id: int) -> "Network":
    """`version` is in the key because a blob's id alone can come round again after a restore."""
    from routing.traffic.roads import Network

    return Network.from_bytes(_read(blob_id))


def _road_source(traffic: Traffic) -> Source:
    from routing.traffic.roads import RoadSource, RoadSpeeds

    measured = None
    if traffic.measured_id:
        stored = json.loads(_read(traffic.measured_id))
        measured = {int(way): {int(hour): kmh for hour, kmh in hours.items()} for way, hours in stored.items()}
    network = _cached_network(traffic.pk, traffic.data_id)
    return RoadSource(network, RoadSpeeds.from_json(traffic.settings), measured, TimesStore(traffic.profile_id))


def _read(blob_id: int | None) -> bytes:
    return Blob.objects.get(id=blob_id or 0).content()
