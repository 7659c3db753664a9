"""Orders whose goods are collected at another row."""

from collections.abc import Collection, Sequence

from routing.engine.errors import InputError
from routing.engine.model.place import Place


def find_sources(places: Sequence[Place], customers: Collection[int]) -> dict[int, int]:
    """For each customer with a `pickup_from`, the index of that row."""
    if not (paired := [k for k in customers if places[k].pickup_from]):
        return {}
    index, sources = {places[k].id: k for k in customers}, {}
    for stop in paired:
        place = places[stop]
        if place.pickup_from not in index:
            raise InputError(f"{place.id} is to be collected from {place.pickup_from}, which is no order of the list.")
        sources[stop] = index[place.pickup_from]
        if places[sources[stop]].turn > place.turn:
            raise InputError(f"{place.id} is collected from {place.pickup_from}, but its position puts it before that.")
    for stop in sources:
        chain = [stop]
        while chain[-1] in sources and len(chain) <= len(sources):
            chain.append(sources[chain[-1]])
            if chain[-1] == stop:
                circle = " from ".join(places[k].id for k in chain)
                raise InputError(f"These orders are collected from each other in a circle: {circle}.")
    return sources


def link_orders(places: Sequence[Place], sources: dict[int, int]) -> dict[int, list[int]]:
    """For each row of a pair, all that are served together with it, in an order that keeps the rules."""
    groups: dict[int, list[int]] = {}
    depths = dict.fromkeys(sources.values(), 0)
    for stop in sources:
        first, depths[stop] = stop, 0
        while first in sources:
            first, depths[stop] = sources[first], depths[stop] + 1
        groups.setdefault(first, [first]).append(stop)
    for group in groups.values():
        group.sort(key=lambda stop: (places[stop].turn, depths[stop]))
    return {stop: group for group in groups.values() for stop in group}
