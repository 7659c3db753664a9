"""Ruin and recreate: take strings of stops out around one customer, and put each back where it costs least."""

import numpy as np

from routing.engine.search.chain import OUT, insertion_cost, join, retime
from routing.engine.search.compiled import below, inlined, inner, uniform
from routing.engine.search.day import Day
from routing.engine.search.state import Climate, State

_REACH = 20


@inlined
def _ruin(day: Day, state: State, climate: Climate) -> int:
    """Unlink some stops from the draft chain, list them in `removed` and return how many."""
    chain, dice, customers = state.draft_chain, state.dice, len(state.chain) - 1
    wanted = min(2 + below(dice, int(climate.knobs[0])), customers)
    centre = stop = 1 + below(dice, customers)
    count = 0
    for neighbour in day.neighbours[centre]:
        if stop != 0 and chain[stop]["after"] != OUT:
            length = 1 + below(dice, min(wanted - count, int(climate.knobs[1])))
            first = max(1, state.position[stop] - below(dice, length))
            for position in range(first, min(first + length, customers + 1)):
                link = chain[state.stops[position]]
                if link["after"] != OUT:
                    chain[link["before"]]["after"], chain[link["after"]]["before"] = link["after"], link["before"]
                    link["after"] = OUT
                    state.removed[count] = state.stops[position]
                    count += 1
            if count == wanted:
                break
        stop = neighbour
    return count


@inlined
def _old_gap(state: State, customer: int) -> int:
    """The last stop before the customer's old position that is in the draft chain."""
    position = state.position[customer] - 1
    while state.draft_chain[state.stops[position]]["after"] == OUT:
        position -= 1
    return state.stops[position]


@inlined
def _cheapest_gap(day: Day, state: State, climate: Climate, customer: int) -> int:
    """The stop to serve `customer` after: its old gap, or one beside a neighbour."""
    chain = state.draft_chain
    best = origin = _old_gap(state, customer)
    least = np.inf
    rank, tried, side = 0, 0, 0
    while True:
        cost = insertion_cost(day, chain, customer, origin, climate.penalty, least)
        # Overlooking a gap now and then keeps the same ruin from always being mended the same way.
        if cost < least and uniform(state.dice) > climate.knobs[3]:
            best, least = origin, cost
        if side:
            origin, side = chain[origin]["before"], 0
            continue
        while rank < day.neighbours.shape[1] and chain[day.neighbours[customer, rank]]["after"] == OUT:
            rank += 1
        if rank == day.neighbours.shape[1] or tried >= climate.knobs[2]:
            return best
        origin, side = day.neighbours[customer, rank], 1
        rank += 1
        tried += 1


@inner
def rebuild(day: Day, state: State, climate: Climate) -> tuple[int, int]:
    """Write a new draft, and return the first and last position written."""
    chain, removed, size = state.draft_chain, state.removed, len(state.chain)
    for place in range(size):
        chain[place] = state.chain[place]
    count = _ruin(day, state, climate)
    first, last = size, 0
    for k in range(count):
        first, last = min(first, state.position[removed[k]]), max(last, state.position[removed[k]])
        origin = state.stops[state.position[removed[k]] - 1]
        if chain[origin]["after"] != OUT:
            join(day, chain, origin, chain[origin]["after"])
    # Without windows the old times are kept: they are nearer to the finished tour's than the ruin's would be.
    if day.has_windows:
        retime(day, chain, state.stops[first - 1], size)

    for left in range(count, 0, -1):
        pick = below(state.dice, left)
        customer, removed[pick] = removed[pick], removed[left - 1]
        origin = _cheapest_gap(day, state, climate, customer)
        target, link = chain[origin]["after"], chain[customer]
        join(day, chain, origin, customer)
        link["departure"] = chain[origin]["onward"] + day.places[customer]["service"]
        link["weight"] = chain[target]["weight"]
        join(day, chain, customer, target)
        if day.has_windows and left > 1:
            retime(day, chain, origin, min(size, _REACH))
        first, last = min(first, state.position[origin] + 1), max(last, state.position[origin])

    stop = state.stops[first - 1]
    for position in range(first, last + 1):
        stop = chain[stop]["after"]
        state.draft[position] = stop
    return first, last
