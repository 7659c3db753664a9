"""Changing the draft's order of stops, with all the sums that do not depend on that order."""

import numpy as np

from routing.engine.fleet.day import LOADED, STRANGER, FleetDay
from routing.engine.fleet.state import ABOARD, OUT, FleetState
from routing.engine.numerics.compiling import inlined, inner, typed


@inlined
def start_of(day: FleetDay, van: int) -> int:
    """The van's first stop. Its last has the next number."""
    return day.curves.size + 2 * typed(van)


@inlined
def depot_row(day: FleetDay, van: np.void) -> np.uint32:
    return np.uint32(day.places[np.uint32(van["depot"])]["row"])


@inlined
def is_reload(day: FleetDay, stop: int) -> bool:
    return stop >= start_of(day, len(day.vans))


@inlined
def touch(state: FleetState, van: int) -> None:
    if not state.marks[van]["touched"]:
        state.marks[van]["touched"] = True
        state.touched[state.tally[0]["touched"]] = van
        state.tally[0]["touched"] += 1


@inlined
def is_new_door(day: FleetDay, state: FleetState, customer: int, van: int) -> bool:
    """Whether the customer shares a door that the van has no other order for."""
    other = typed(day.places[customer]["next_at_door"])
    shared = other != customer
    while other != customer and state.draft.stops[other]["van"] != van:
        other = day.places[other]["next_at_door"]
    return shared and other == customer


@inlined
def _count(day: FleetDay, state: FleetState, stop: int, van: int, sign: int) -> None:
    tour = state.draft.tours[van]
    tour["count"] += sign
    if stop < day.curves.size:
        tour["strangers"] += sign * (day.suits[stop, day.vans[van]["kind"]] == STRANGER)
        if day.balance:
            tour["doors"] += sign * is_new_door(day, state, stop, van)
        if not day.intricate and day.goods.shape[2]:
            start, overload = start_of(day, van), 0.0
            for kind in range(day.goods.shape[2]):
                state.draft.loads[start, ABOARD, kind] += sign * day.goods[stop, LOADED, kind]
                overload += max(state.draft.loads[start, ABOARD, kind] - day.capacities[van, kind], 0.0)
            tour["overload"], tour["room"] = overload, day.capacities[van, 0] - state.draft.loads[start, ABOARD, 0]


@inlined
def link(day: FleetDay, state: FleetState, number: int, after: int) -> None:
    """Put a stop after another. Its legs take their least minutes until the tour is timed."""
    stops = state.draft.stops
    stop, origin, target = stops[number], stops[after], stops[stops[after]["after"]]
    van, tour = typed(origin["van"]), state.draft.tours[origin["van"]]
    if number >= day.curves.size:
        stop["row"], stop["service"] = depot_row(day, day.vans[van]), max(day.vans[van]["reload"], 0.0)
    stop["before"], stop["after"], stop["van"] = after, origin["after"], van
    origin["after"] = target["before"] = number
    stop["leg"], onward = day.least_to[stop["row"], origin["row"]], day.least_from[stop["row"], target["row"]]
    tour["busy"] += stop["leg"] + stop["service"] + onward - target["leg"]
    target["leg"] = onward
    if day.has_km:
        stop["km"], onward = day.km_to[stop["row"], origin["row"]], day.km_from[stop["row"], target["row"]]
        tour["km"] += stop["km"] + onward - target["km"]
        target["km"] = onward
    _count(day, state, number, van, typed(1))


@inlined
def unlink(day: FleetDay, state: FleetState, number: int) -> None:
    stops = state.draft.stops
    stop, origin, target = stops[number], stops[stops[number]["before"]], stops[stops[number]["after"]]
    van, tour = typed(stop["van"]), state.draft.tours[stop["van"]]
    origin["after"], target["before"], stop["van"] = stop["after"], stop["before"], OUT
    direct = day.least_from[origin["row"], target["row"]]
    tour["busy"] += direct - stop["leg"] - stop["service"] - target["leg"]
    target["leg"] = direct
    if day.has_km:
        direct = day.km_from[origin["row"], target["row"]]
        tour["km"] += direct - stop["km"] - target["km"]
        target["km"] = direct
    _count(day, state, number, van, typed(-1))


@inner
def move(day: FleetDay, state: FleetState, number: int, after: int) -> None:
    """Link or unlink, for code that seldom runs and is not worth a copy of them. `after` may be `OUT`."""
    if state.draft.stops[number]["van"] != OUT:
        touch(state, state.draft.stops[number]["van"])
        unlink(day, state, number)
    if after != OUT:
        touch(state, state.draft.stops[after]["van"])
        link(day, state, number, after)


@inlined
def take(state: FleetState, customer: int) -> None:
    """Note a customer who is on no van as one to be put back."""
    state.removed[state.tally[0]["removed"]] = customer
    state.tally[0]["removed"] += 1


@inlined
def free_reload(day: FleetDay, state: FleetState) -> int:
    number = state.tally[0]["next_reload"]
    while not is_reload(day, number) or state.draft.stops[number]["van"] != OUT:
        number = max((number + 1) % len(state.draft.stops), start_of(day, len(day.vans)))
    state.tally[0]["next_reload"] = number
    return number


@inlined
def spare_van(day: FleetDay, state: FleetState, kind: int) -> int:
    """One of this kind that stays in, or `OUT`."""
    if not state.draft.tours[state.spare[kind]]["count"] and not state.marks[state.spare[kind]]["closed"]:
        return state.spare[kind]
    for van in range(day.kinds[kind], day.kinds[kind + 1]):
        if not state.draft.tours[van]["count"] and not state.marks[van]["closed"]:
            state.spare[kind] = van
            return van
    return OUT
