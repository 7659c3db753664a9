"""Which goods are on which van."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.vehicles.matching import match_fleet
from routing.models.places import places_from_json
from routing.services.driving.handover import STILL_AT_THE_DEPOT
from routing.services.driving.progress import Today
from routing.services.driving.rounds import Visit


def has_load(place: Place) -> bool:
    return any(place.loads.values())


def needs_goods(place: Place, share_unloaded: bool) -> bool:
    """Many lists of parcels give no loads, so a stop that names nothing is taken for a delivery."""
    return has_load(place) or not (share_unloaded or any(place.pickups.values()))


def goods_aboard(today: Today, now: float, vans: Collection[str]) -> dict[str, Place]:
    """By id, each stop that is not done and whose goods, if any, are on a van, pinned to that. `vans` may still drive.

    A van that should have left may only lack signal, so it counts as loaded. One that has finished is empty.
    """
    day, rounds = today.day, {each.van.id: each for each in today.vans}
    aboard = {place.id: place for place in places_from_json(day.replan.aboard if day.replan else ())}
    for van, each in rounds.items():
        if each.last_seen or now >= day.departure(each.van):
            aboard |= {visit.place.id: replace(visit.place, vehicle=van) for visit in each.visits}
    done = {visit.place.id for each in today.vans for visit in each.visits if visit.state == "done"}
    out = {van for van, each in rounds.items() if each.last_seen and not each.finished}
    return {key: place for key, place in aboard.items() if key not in done and place.vehicle in {*out, *vans}}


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


def tied_to_goods(place: Place, aboard: Mapping[str, Place], was_planned: bool, share_unloaded: bool) -> Place:
    """Tied to the van that carries its goods, or to any that can still load them."""
    if not needs_goods(place, share_unloaded):
        return place
    if place.id in aboard:
        return replace(place, vehicle=aboard[place.id].vehicle)
    return replace(place, skills=(*place.skills, STILL_AT_THE_DEPOT)) if was_planned or has_load(place) else place


def dead_weight_of(
    behind: Mapping[str, Sequence[Visit]], aboard: Mapping[str, Place], wanted: Collection[str]
) -> Iterator[Place]:
    """What was collected, and the goods of stops that failed or were cancelled."""
    served = {visit.place.id for visits in behind.values() for visit in visits if visit.state != "failed"}
    for van, visits in behind.items():
        for place in (visit.place for visit in visits if visit.place.id in served):
            yield Place(place.id, loads=place.pickups, vehicle=van)
    yield from (replace(place, pickups={}) for key, place in aboard.items() if key not in served and key not in wanted)
