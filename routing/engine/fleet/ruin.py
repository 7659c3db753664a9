"""Taking strings of stops out of neighbouring tours."""

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.links import is_reload, move, start_of, take, touch, unlink
from routing.engine.fleet.state import OUT, FleetState
from routing.engine.numerics.compiling import inlined, inner, typed
from routing.engine.numerics.random_numbers import below, uniform

_MEAN_REMOVED, _LONGEST_STRING = 10, 10
_MOST_UNSERVED_TRIED = 6
# Chances: that a string spares stops in its middle, and that it spares no more after each one.
_SPLIT_STRINGS, _SPARING_ENDS = 0.5, 0.03
# Chances: of a string long enough to empty a van, and that a string takes a reload, which joins two trips.
_LONG_STRINGS, _RELOADS_REMOVED = 0.01, 0.1
# Splitting a door takes a move that removes only some of its orders, so not all do.
_WHOLE_DOORS = 0.8


@inlined
def _remove_string(day: FleetDay, state: FleetState, customer: int, length: int) -> int:
    """Remove `length` stops around the customer, at times sparing some in their middle. Return the stop before them."""
    stops, generator = state.draft.stops, state.generator
    van = stops[customer]["van"]
    count, spared = state.draft.tours[van]["count"], 0
    if 1 < length < count and uniform(generator) < _SPLIT_STRINGS:
        spared = 1
        while length + spared < count and uniform(generator) > _SPARING_ENDS:
            spared += 1
    first = last = customer
    backward = below(generator, length + spared)
    for _ in range(length + spared - 1):
        at_start, at_end = stops[first]["before"] == start_of(day, van), stops[last]["after"] == start_of(day, van) + 1
        if at_end or (backward > 0 and not at_start):
            first, backward = stops[first]["before"], backward - 1
        else:
            last = stops[last]["after"]
    cut, spared_from = typed(stops[first]["before"]), 1 + below(generator, length - 1)
    touch(state, van)
    for k in range(length + spared):
        stop, first = typed(first), stops[first]["after"]
        if spared_from <= k < spared_from + spared or (is_reload(day, stop) and uniform(generator) > _RELOADS_REMOVED):
            continue
        unlink(day, state, stop)
        if stop < day.curves.size:
            take(state, stop)
    return cut


@inlined
def take_unserved(state: FleetState) -> None:
    draft, tally = state.draft, state.tally[0]
    for _ in range(min(tally["unserved"], 1 + below(state.generator, _MOST_UNSERVED_TRIED))):
        pick = below(state.generator, tally["unserved"])
        take(state, draft.unserved[pick])
        tally["unserved"] -= 1
        draft.unserved[pick] = draft.unserved[tally["unserved"]]


@inlined
def remove_strings(day: FleetDay, state: FleetState, centre: int) -> tuple[int, int]:
    """Around this customer. Return the stops before the first two strings, or `OUT` where there are fewer."""
    stops, tours, generator, tally = state.draft.stops, state.draft.tours, state.generator, state.tally[0]
    longest = min(_LONGEST_STRING, tally["trip_length"])
    strings = int(1 + uniform(generator) * max(4 * _MEAN_REMOVED / (1 + longest) - 1, 1.0))
    # With few vans, or with several trips on each, the strings must come from the same tours.
    again = day.has_reloads or tally["customers"] < strings * tally["trip_length"]
    cut = second_cut = OUT
    customer = centre
    for rank in range(day.neighbours.shape[1] + 1):
        van = stops[customer]["van"]
        if van != OUT and (again or not state.marks[van]["touched"]):
            length = int(1 + uniform(generator) * min(tours[van]["count"], longest))
            if not tally["touched"] and uniform(generator) < _LONG_STRINGS:
                length *= 5
            before = _remove_string(day, state, customer, min(length, tours[van]["count"]))
            cut, second_cut = (before, second_cut) if cut == OUT else (cut, before if second_cut == OUT else second_cut)
            strings -= 1
        if not strings or rank == day.neighbours.shape[1]:
            break
        customer = typed(day.neighbours[centre, rank])
    return cut, second_cut


@inner
def remove_groups(day: FleetDay, state: FleetState) -> None:
    """Also remove those who are linked to a removed customer or share its door, and list each link by its lead."""
    tally, leads, k = state.tally[0], 0, 0
    whole_doors = uniform(state.generator) < _WHOLE_DOORS
    while k < tally["removed"]:
        customer, k = state.removed[k], k + 1
        place = day.places[customer]
        for other in (place["next_linked"], place["next_at_door"] if whole_doors else place["next_linked"]):
            if state.draft.stops[other]["van"] != OUT:
                move(day, state, typed(other), OUT)
                take(state, other)
        if place["lead"] == customer:
            state.removed[leads], leads = customer, leads + 1
    tally["removed"] = leads
