"""Adding, changing and removing an estimate's areas, by an id that an area keeps through edits."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from routing.engine.errors import InputError
from routing.models import Profile, Traffic
from routing.services.profiles.edits import ProfileConflictError, editing
from routing.services.profiles.versions import current_of_kind, set_estimate
from routing.traffic.checks import digest
from routing.traffic.estimate import EstimateSettings

Area = dict[str, Any]


class AreaGoneError(InputError):
    def __init__(self) -> None:
        super().__init__("That area is no longer in the profile.")


def areas_of(traffic: Traffic) -> dict[str, Area]:
    """By id. Areas that came with whole settings have ids made from what they hold."""
    areas = traffic.settings.get("areas", [])
    made = (digest(version_of(area), areas[:k].count(area))[:12] for k, area in enumerate(areas))
    return dict(zip(traffic.summary.get("area_ids", made), areas, strict=True))


def version_of(area: Area) -> str:
    """Changes whenever the area does."""
    # Read again, because a database may give 5.0 back as 5.
    return digest(EstimateSettings.from_json({"areas": [area]}).to_json()["areas"])[:16]


def find_area(profile: Profile, key: str, version: str | None = None) -> Area:
    area = areas_of(current_of_kind(profile, Traffic.Kind.ESTIMATE)).get(key)
    if area is None:
        raise AreaGoneError
    if version is not None and version != version_of(area):
        raise ProfileConflictError(f"the area {area['name']}".strip())
    return area


def add_area(profile: Profile, area: Area) -> str:
    """Returns its id."""
    with _editing(profile) as areas:
        areas[key := uuid4().hex[:12]] = area
    return key


def change_area(profile: Profile, key: str, changes: Area, version: str | None = None) -> None:
    with _editing(profile) as areas:
        areas[key] = find_area(profile, key, version) | changes


def remove_area(profile: Profile, key: str, version: str | None = None) -> None:
    with _editing(profile) as areas:
        find_area(profile, key, version)
        del areas[key]


@contextmanager
def _editing(profile: Profile) -> Iterator[dict[str, Area]]:
    with editing(profile):
        traffic = current_of_kind(profile, Traffic.Kind.ESTIMATE)
        areas = areas_of(traffic)
        yield areas
        if areas != areas_of(traffic):
            set_estimate(profile, traffic.settings | {"areas": list(areas.values())}, list(areas))
