"""Taking strings of stops out of neighbouring tours, and now and then exchanging what is left of two."""

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.gaps import spare_van
from routing.engine.fleet.links import link, start_of, touch, unlink
from routing.engine.fleet.state import OUT, FleetState
from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.random_numbers import below, uniform

_MEAN_REMOVED, _LONGEST_STRING = 10, 10
_MOST_UNSERVED_TRIED = 6
# Chances: that a string spares stops in its middle, and that it spares no more after each one.
_SPLIT_STRINGS, _SPARING_ENDS = 0.5, 0.03
# Chances: of a string long enough to empty a van, and of two vans exchanging the rest of their tours.
_LONG_STRINGS, _EXCHANGES = 0.01, 0.1
# Of those exchanges: whole tours between any two vans, and a tail handed to a spare van.
_WHOLE_TOURS, _TO_A_SPARE_VAN = 0.3, 0.15


@inlined
def take(state: FleetState, customer: int) -> None:
    state.removed[state.tally[0]["removed"]] = customer
    state.tally[0]["removed"] += 1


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
    cut, spared_from = stops[first]["before"], 1 + below(generator, length - 1)
    touch(state, van)
    for k in range(length + spared):
        stop, first = first, stops[first]["after"]
        if not spared_from <= k < spared_from + spared:
            unlink(day, state, stop)
            take(state, stop)
    return cut


@inner
def _exchange_tails(day: FleetDay, state: FleetState, one: int, other: int) -> bool:
    """Swap all that follows two stops of different vans. False if a van may not serve its new customers."""
    stops, moved = state.draft.stops, state.tally[0]["removed"]
    first = middle = moved
    for cut in (one, other):
        middle = moved
        touch(state, stops[cut]["van"])
        while stops[cut]["after"] < day.curves.size:
            stop = stops[cut]["after"]
            unlink(day, state, stop)
            state.removed[moved] = stop
            moved += 1
    allowed = True
    for k in range(moved - 1, first - 1, -1):
        cut = one if k >= middle else other
        link(day, state, state.removed[k], cut)
        allowed &= day.allowed[state.removed[k], day.vans[stops[cut]["van"]]["kind"]]
    return allowed


@inlined
def _exchange(day: FleetDay, state: FleetState, cut: int, other: int) -> bool:
    """Mostly at two cuts that the ruin made. `other` is `OUT` if it made only one."""
    stops, tours, generator = state.draft.stops, state.draft.tours, state.generator
    draw = uniform(generator)
    if len(state.spare) > 1 and draw < _WHOLE_TOURS:
        cut, other = start_of(day, stops[cut]["van"]), start_of(day, below(generator, len(tours)))
    elif draw > 1 - _TO_A_SPARE_VAN:
        van = spare_van(day, state, below(generator, len(state.spare)))
        if van == OUT:
            return True
        other = start_of(day, van)
        tours[van]["departure"] = min(max(stops[cut]["leave"], day.vans[van]["earliest"]), day.vans[van]["latest"])
        touch(state, van)
    if other == OUT or stops[other]["van"] == OUT or stops[other]["van"] == stops[cut]["van"]:
        return True
    return _exchange_tails(day, state, cut, other)


@inlined
def _take_unserved(state: FleetState) -> None:
    draft, tally = state.draft, state.tally[0]
    for _ in range(min(tally["unserved"], 1 + below(state.generator, _MOST_UNSERVED_TRIED))):
        pick = below(state.generator, tally["unserved"])
        take(state, draft.unserved[pick])
        tally["unserved"] -= 1
        draft.unserved[pick] = draft.unserved[tally["unserved"]]


@inlined
def ruin(day: FleetDay, state: FleetState) -> bool:
    """Fill `removed`, with some of the unserved too. False if what is left cannot become a plan."""
    stops, tours, generator = state.draft.stops, state.draft.tours, state.generator
    _take_unserved(state)
    centre = day.customers[below(generator, len(day.customers))]
    if state.tally[0]["removed"] and uniform(generator) < 0.5:
        centre = state.removed[0]
    tour_length = state.best[0]["tour_length"]
    longest = min(_LONGEST_STRING, tour_length)
    strings = int(1 + uniform(generator) * max(4 * _MEAN_REMOVED / (1 + longest) - 1, 1.0))
    # With few vans, the strings must come from the same tours.
    again = len(day.customers) < strings * tour_length
    cut = second_cut = OUT
    customer = centre
    for rank in range(day.neighbours.shape[1] + 1):
        van = stops[customer]["van"]
        if van != OUT and (again or not state.is_touched[van]):
            length = int(1 + uniform(generator) * min(tours[van]["count"], longest))
            if not state.tally[0]["touched"] and uniform(generator) < _LONG_STRINGS:
                length = min(tours[van]["count"], 5 * length)
            before = _remove_string(day, state, customer, min(length, tours[van]["count"]))
            cut, second_cut = (before, second_cut) if cut == OUT else (cut, before if second_cut == OUT else second_cut)
            strings -= 1
        if not strings or rank == day.neighbours.shape[1]:
            break
        customer = day.neighbours[centre, rank]

    if cut == OUT or stops[cut]["van"] == OUT or uniform(generator) >= _EXCHANGES:
        return True
    return _exchange(day, state, cut, second_cut)
