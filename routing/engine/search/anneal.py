"""The compiled loop: propose a tour, time it on the true curves, accept it or not."""

import math

import numpy as np

from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.compiling import LEAN, inlined, inner, kernel
from routing.engine.numerics.random_numbers import uniform
from routing.engine.search.blocks import move_blocks
from routing.engine.search.chain import retime
from routing.engine.search.day import TourDay, drive
from routing.engine.search.rebuild import rebuild
from routing.engine.search.state import Acceptance, TourState

# In each iteration: one ruin and recreate, then block moves.
_PROPOSALS = 10
# A delay is taken to cost at least this share of what the slopes of the remaining legs foretell.
_SURE_SHARE = 0.7
# In typical legs: the most that an earlier return is expected to make up for lateness.
_MOST_REGAINED = 10


@inlined
def _cost(passage: np.void, acceptance: Acceptance) -> float:
    return passage["departure"] + acceptance.penalty * passage["late"] - acceptance.rebate * passage["waited"]


@inlined
def _draft_is_acceptable(
    day: TourDay, state: TourState, acceptance: Acceptance, first: int, last: int, allowance: float
) -> bool:
    """Time the draft from `first` on, giving up once it is sure or very likely to cost over `allowance` more."""
    end = len(state.position)
    passage = state.passages[first - 1]
    departure, late, waited = passage["departure"], passage["late"], passage["waited"]
    limit = _cost(state.passages[end], acceptance) + allowance
    most_late = state.passages[end]["late"] + (allowance + _MOST_REGAINED * acceptance.leg) / acceptance.penalty
    origin = state.stops[first - 1]
    for position in range(first, end + 1):
        stop = state.draft[position] if position <= last else state.stops[position]
        place = day.places[stop]
        begin = drive(day, origin, stop, departure)[0]
        if day.has_windows:
            waited += max(place["opens"] - begin, 0.0)
            begin = max(place["opens"], begin)
            late += max(begin - place["closes"], 0.0)
            if late > most_late:
                return False
        departure = begin + place["service"]
        if position == last + 1 and not day.has_windows:
            delay = departure - state.passages[position]["departure"]
            if delay * state.chain[stop]["weight"] * _SURE_SHARE > allowance:
                return False
        passage = state.draft_passages[position]
        passage["departure"], passage["late"], passage["waited"] = departure, late, waited
        origin = stop
    return _cost(state.draft_passages[end], acceptance) <= limit


@inlined
def _adopt_draft(state: TourState, first: int, last: int) -> None:
    stops, end = state.stops, len(state.position)
    for position in range(first, last + 1):
        stops[position] = state.draft[position]
        state.position[stops[position]] = position
    for position in range(first, end + 1):
        state.passages[position] = state.draft_passages[position]
    for position in range(first, last + 2):
        state.chain[stops[position - 1]]["after"] = stops[position]
        state.chain[stops[position]]["before"] = stops[position - 1]


@inlined
def _keep_if_best(state: TourState) -> None:
    """Least lateness, then earliest return, then most waiting, which is least driving."""
    end = len(state.position)
    ending, best = state.passages[end], state.best[0]
    excess = ending["late"] - best["late"]
    if abs(excess) <= ROUNDING:
        excess = ending["departure"] - best["departure"]
    if abs(excess) <= ROUNDING:
        excess = best["waited"] - ending["waited"]
    if excess >= -ROUNDING:
        return
    best["late"], best["departure"], best["waited"] = ending["late"], ending["departure"], ending["waited"]
    best["late_stops"] = 0
    for position in range(1, end):
        state.best_order[position - 1] = state.stops[position]
        best["late_stops"] += state.passages[position]["late"] > state.passages[position - 1]["late"]


@inner
def _consider(day: TourDay, state: TourState, acceptance: Acceptance, first: int, last: int, allowance: float) -> int:
    """Adopt the draft if it differs and is acceptable. Return the first position changed, or the tour's length."""
    while first <= last and state.draft[first] == state.stops[first]:
        first += 1
    while first <= last and state.draft[last] == state.stops[last]:
        last -= 1
    if first > last or not _draft_is_acceptable(day, state, acceptance, first, last, allowance):
        return len(state.position)
    _adopt_draft(state, first, last)
    _keep_if_best(state)
    return first


@kernel("pieces", "hours", "random_numbers", **LEAN)
def anneal(day: TourDay, state: TourState, acceptance: Acceptance, order: Ints, iterations: int) -> float:
    """Move `order` on, in place, keeping the best tour in `state`. Return the least cost met."""
    end = len(state.position)
    state.chain[0]["departure"] = state.passages[0]["departure"] = day.start
    for position in range(1, end):
        state.draft[position], state.stops[position] = order[position - 1], 0
    # The chain is timed again only when it is needed, from the first position that changed.
    stale = _consider(day, state, acceptance, np.int64(1), end - 1, np.inf)
    least = _cost(state.passages[end], acceptance)

    for _ in range(iterations):
        if stale < end:
            retime(day, state.chain, state.stops[stale - 1], end)
            stale = end
        allowance = -acceptance.temperature * math.log(1 - uniform(state.generator))
        first, last = rebuild(day, state, acceptance)
        for _ in range(_PROPOSALS):
            if first <= last:
                stale = min(stale, _consider(day, state, acceptance, first, last, allowance))
                least = min(least, _cost(state.passages[end], acceptance))
                allowance = -acceptance.temperature * math.log(1 - uniform(state.generator))
            first, last = move_blocks(day, state, acceptance, allowance)

    for position in range(1, end):
        order[position - 1] = state.stops[position]
    return least
