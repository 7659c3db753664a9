"""How a profile's travel times change over the day."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_times import TravelTimes
from routing.models import City, Traffic
from routing.services.profiles.sources import source_for
from routing.services.profiles.times_store import without_keeping
from routing.traffic.learned.source import uncorrected
from routing.traffic.source import Travel
from routing.traffic.table import TableSource

# Few enough for roads to answer within a request.
SAMPLE = 8
_TRIED = 40
_STEP_MINUTES = 10


@dataclass(frozen=True)
class Congestion:
    points: list[tuple[float, float]]
    """(departure, per cent longer than at the quickest time of day)."""
    places: int

    @property
    def worst(self) -> tuple[float, float]:
        return max(self.points, key=lambda point: point[1])


def known_places(city: City, traffic: Traffic) -> dict[str, Place]:
    """By id, the depot first: the city's sites, its latest list's customers and a table's own ids."""
    source, latest = uncorrected(source_for(traffic)), city.lists.first()
    in_table = source.table.ids if isinstance(source, TableSource) else ()
    places: dict[str, Place] = {}
    for place in (*city.places(), *(latest.places() if latest else ()), *map(Place, in_table)):
        # Windows would only stretch the curves over more days.
        places.setdefault(place.id, Place(place.id, place.name, place.address, place.lat, place.lon))
    return dict(sorted(places.items(), key=lambda item: item[0] != DEPOT))


def sample_of(places: Sequence[Place], traffic: Traffic) -> list[Place]:
    """A few places, spread over the rest, that the profile has travel times between."""
    source = uncorrected(source_for(traffic))
    if isinstance(source, TableSource):
        in_table = set(source.table.ids)
        places = [place for place in places if place.id in in_table]
    else:
        places = [place for place in places if place.located]
    chosen = _spread(places, _TRIED)
    while chosen and (unusable := {place.id for place in source.unusable(chosen)}):
        chosen = chosen[1:] if chosen[0].id in unusable else [place for place in chosen if place.id not in unusable]
    return _spread(chosen, SAMPLE)


def congestion(sample: Sequence[Place], traffic: Traffic) -> Congestion | None:
    if len(sample) < 2:
        return None
    times = _travel(sample, traffic).times
    departures = _departures(times, traffic)
    total = times.sample(departures)[~np.eye(len(sample), dtype=bool)].sum(axis=0)
    if total.min() <= 0:
        return None
    return Congestion(
        list(zip(departures.tolist(), (100 * (total / total.min() - 1)).tolist(), strict=True)), len(sample)
    )


def pair_curves(
    places: dict[str, Place], origin: str, target: str, traffic: Traffic
) -> tuple[list[list[tuple[float, float]]], list[str]]:
    """(departure, minutes) there and back, and what to know about them."""
    for key in (origin, target):
        if key not in places:
            raise InputError(f"There is no site with the id {key}." if key else "Name both ends.")
    if origin == target:
        raise InputError("Choose two different sites.")
    travel = _travel([places[origin], places[target]], traffic)
    ends = _departures(travel.times, traffic)[[0, -1]]
    curves = []
    for pair in ((0, 1), (1, 0)):
        corners = travel.times.points(*pair)[0]
        departures = np.union1d(ends, corners[(corners > ends[0]) & (corners < ends[1])]).tolist()
        curves.append([(departure, travel.times.minutes(*pair, departure)) for departure in departures])
    return curves, travel.warnings


def _travel(places: Sequence[Place], traffic: Traffic) -> Travel:
    with without_keeping():
        return source_for(traffic).travel(places)


def _departures(times: TravelTimes, traffic: Traffic) -> np.ndarray:
    """The hours that a table covers, or else one day."""
    first, last = traffic.summary["horizon"] if traffic.correction and "horizon" in traffic.summary else times.horizon
    if traffic.kind != Traffic.Kind.TABLE or first == last:
        first, last = 0, DAY
    step = _STEP_MINUTES * math.ceil((last - first) / (2 * DAY))
    return np.append(np.arange(first, last, step, dtype=np.float64), last)


def _spread(places: Sequence[Place], most: int) -> list[Place]:
    return [places[k * len(places) // most] for k in range(most)] if len(places) > most else list(places)
