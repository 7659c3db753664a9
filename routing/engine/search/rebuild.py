"""Ruin and recreate: take some stops out, and put each back where it costs least."""

import numpy as np

from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.random_numbers import below, uniform
from routing.engine.search.chain import OUT, insertion_cost, join, retime
from routing.engine.search.day import TourDay
from routing.engine.search.ruin import ruin
from routing.engine.search.state import Acceptance, TourState

_NEIGHBOURS_TRIED, _NEIGHBOURS_TRIED_WITH_WINDOWS = 5, 10
# Overlooking a gap now and then keeps the same ruin from always being mended the same way.
_OVERLOOKED = 0.03
# In typical legs: a cost this high suggests that the neighbours are all served at the wrong hour.
_DEAR = 3.0
_SCANS = 0.7
_URGENT_FIRST = 0.6
# How many stops either side of an insertion are timed again. The rest keep their old times, as estimates.
_REACH = 20


@inlined
def _old_gap(state: TourState, customer: int) -> int:
    """The last stop before the customer's old position that is in the draft chain."""
    position = state.position[customer] - 1
    while state.draft_chain[state.stops[position]]["after"] == OUT:
        position -= 1
    return state.stops[position]


@inlined
def _cheaper_gap(
    day: TourDay, state: TourState, acceptance: Acceptance, customer: int, origin: int, best: tuple[float, int]
) -> tuple[float, int]:
    """A gap is (its cost, the stop before it)."""
    cost = insertion_cost(day, state.draft_chain, customer, origin, acceptance.penalty, best[0])
    return (cost, origin) if cost < best[0] and uniform(state.generator) > _OVERLOOKED else best


@inlined
def _cheapest_gap(day: TourDay, state: TourState, acceptance: Acceptance, customer: int) -> int:
    """The stop to serve `customer` after: its old gap, one beside a neighbour, or if those are dear any in time."""
    chain, place, origin = state.draft_chain, day.places[customer], _old_gap(state, customer)
    best = _cheaper_gap(day, state, acceptance, customer, origin, (np.inf, origin))
    untried = _NEIGHBOURS_TRIED_WITH_WINDOWS if day.has_windows else _NEIGHBOURS_TRIED
    for rank in range(day.neighbours.shape[1]):
        neighbour = day.neighbours[customer, rank]
        if chain[neighbour]["after"] != OUT:
            best = _cheaper_gap(day, state, acceptance, customer, neighbour, best)
            best = _cheaper_gap(day, state, acceptance, customer, chain[neighbour]["before"], best)
            untried -= 1
            if not untried:
                break
    if day.has_windows and best[0] > _DEAR * acceptance.leg + place["service"] and uniform(state.generator) < _SCANS:
        for position in range(len(chain)):
            origin = state.stops[position]
            if chain[origin]["after"] != OUT:
                if acceptance.penalty * (chain[origin]["departure"] - place["closes"]) > best[0]:
                    break
                best = _cheaper_gap(day, state, acceptance, customer, origin, best)
    return best[1]


@inlined
def _take_next(day: TourDay, state: TourState, left: int, draws: int) -> int:
    """Take from the `left` removed customers the one with the narrowest window among `draws` random ones."""
    removed, pick, narrowest = state.removed, 0, np.inf
    for _ in range(draws):
        drawn = below(state.generator, left)
        place = day.places[removed[drawn]]
        width = place["closes"] - max(place["opens"], day.start)
        if width <= narrowest:
            pick, narrowest = drawn, width
    customer, removed[pick] = removed[pick], removed[left - 1]
    return customer


@inner
def rebuild(day: TourDay, state: TourState, acceptance: Acceptance) -> tuple[int, int]:
    """Write a new draft, and return the first and last position written."""
    chain, removed, size = state.draft_chain, state.removed, len(state.chain)
    for place in range(size):
        chain[place] = state.chain[place]
    count = ruin(day, state)
    first, last = size, 0
    for k in range(count):
        first, last = min(first, state.position[removed[k]]), max(last, state.position[removed[k]])
        origin = state.stops[state.position[removed[k]] - 1]
        if chain[origin]["after"] != OUT:
            join(day, chain, origin, chain[origin]["after"])
    # Without windows the old times are kept: they are nearer to the finished tour's than the ruin's would be.
    if day.has_windows:
        retime(day, chain, state.stops[first - 1], size)

    draws = 5 if day.has_windows and uniform(state.generator) < _URGENT_FIRST else 1
    for left in range(count, 0, -1):
        customer = _take_next(day, state, left, draws)
        origin = _cheapest_gap(day, state, acceptance, customer)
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
