"""Goods that are on the road, as the engine takes them: pins, and less room."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.vehicles.matching import match_fleet
from routing.services.driving.handovers import is_reload
from routing.services.driving.rounds import Visit


def with_room_left(
    places: Sequence[Place], vans: Sequence[Vehicle], dead_weight: Sequence[Place]
) -> tuple[list[Place], list[Vehicle]]:
    """Takes from each van's capacity the `dead_weight` pinned to it: loads that stay on board to the end."""
    matched, vans, _ = match_fleet([*places, *dead_weight], vans)
    places, dead_weight = matched[: len(places)], matched[len(places) :]

    def room(van: Vehicle, kind: str) -> float:
        capacity = van.capacities[kind]
        # What it is to deliver is on board already, so that fits.
        return max(capacity - _load(dead_weight, van, kind), min(capacity, _load(places, van, kind)))

    return list(places), [replace(van, capacities={kind: room(van, kind) for kind in van.capacities}) for van in vans]


def _load(places: Iterable[Place], van: Vehicle, kind: str) -> float:
    return sum(place.loads.get(kind, 0.0) for place in places if place.vehicle == van.id)


def tied(place: Place, holder: str | None) -> Place:
    """A stop that needs goods, tied to the van that has them, or else to any that can still load them."""
    skills = tuple(skill for skill in place.skills if skill != STILL_AT_THE_DEPOT)
    if holder:
        return replace(place, vehicle=holder, skills=skills, depot="", ready=None, pickup_from="")
    return replace(place, skills=(*skills, STILL_AT_THE_DEPOT))


def dead_weight_of(
    behind: Mapping[str, Sequence[Visit]], aboard: Mapping[str, Place], wanted: Collection[str]
) -> Iterator[Place]:
    """What was collected, and the goods of stops that failed or were cancelled."""
    served = {visit.place.id for visits in behind.values() for visit in visits if visit.state != "failed"}
    for van, visits in behind.items():
        this_trip = takewhile(lambda visit: not is_reload(visit.place.id), reversed(visits))
        for place in (visit.place for visit in this_trip if visit.place.id in served):
            yield Place(place.id, loads=place.pickups, vehicle=van)
    yield from (replace(place, pickups={}) for key, place in aboard.items() if key not in served and key not in wanted)
