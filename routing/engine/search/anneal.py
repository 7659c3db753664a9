"""The compiled loop: propose a tour, time it on the true curves, accept it or not."""

import math

import numpy as np

from routing.engine.arrays import Ints
from routing.engine.search.blocks import move_blocks
from routing.engine.search.chain import retime
from routing.engine.search.compiled import entry, inlined, inner, uniform
from routing.engine.search.day import Day, drive
from routing.engine.search.rebuild import rebuild
from routing.engine.search.state import Climate, State

_ROUNDING = 1e-7


@inlined
def _cost(passage: np.void, climate: Climate) -> float:
    return passage["departure"] + climate.penalty * passage["late"] - climate.rebate * passage["waited"]


@inlined
def _draft_is_acceptable(day: Day, state: State, climate: Climate, first: int, last: int, allowance: float) -> bool:
    """Time the draft from `first` on, giving up once it is sure or very likely to cost over `allowance` more."""
    end = len(state.position)
    passage = state.passages[first - 1]
    departure, late, waited = passage["departure"], passage["late"], passage["waited"]
    limit = _cost(state.passages[end], climate) + allowance
    most_late = state.passages[end]["late"] + (allowance + 10 * climate.leg) / climate.penalty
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
            if delay * state.chain[stop]["weight"] * climate.knobs[7] > allowance:
                return False
        passage = state.draft_passages[position]
        passage["departure"], passage["late"], passage["waited"] = departure, late, waited
        origin = stop
    return _cost(state.draft_passages[end], climate) <= limit


@inlined
def _adopt_draft(day: Day, state: State, first: int, last: int) -> None:
    stops, end = state.stops, len(state.position)
    for position in range(first, last + 1):
        stops[position] = state.draft[position]
        state.position[stops[position]] = position
    for position in range(first, end + 1):
        state.passages[position] = state.draft_passages[position]
    for position in range(first, last + 2):
        state.chain[stops[position - 1]]["after"] = stops[position]
        state.chain[stops[position]]["before"] = stops[position - 1]

    late, back = state.passages[end]["late"], state.passages[end]["departure"]
    later = late - state.best_rank[0]
    if later < -_ROUNDING or (later <= _ROUNDING and back < state.best_rank[1] - _ROUNDING):
        state.best_rank[0], state.best_rank[1] = late, back
        for position in range(end):
            state.best[position] = stops[position]


@inner
def _consider(day: Day, state: State, climate: Climate, first: int, last: int, allowance: float) -> int:
    """Adopt the draft if it differs and is acceptable. Return the first position changed, or the tour's length."""
    while first <= last and state.draft[first] == state.stops[first]:
        first += 1
    while first <= last and state.draft[last] == state.stops[last]:
        last -= 1
    if first > last or not _draft_is_acceptable(day, state, climate, first, last, allowance):
        return len(state.position)
    _adopt_draft(day, state, first, last)
    return first


@entry
def anneal(day: Day, state: State, climate: Climate, stops: Ints, iterations: int) -> tuple[float, float]:
    """Move `stops` on, in place, keeping `state.best`. Return the least cost met and the last tour's lateness."""
    end = len(state.position)
    state.chain[0]["departure"] = state.passages[0]["departure"] = day.start
    state.passages[end]["departure"] = np.inf
    for position in range(end):
        state.draft[position], state.stops[position] = stops[position], 0
    stale = _consider(day, state, climate, np.int64(1), end - 1, np.inf)
    least = _cost(state.passages[end], climate)

    for _ in range(iterations):
        if stale < end:
            retime(day, state.chain, state.stops[stale - 1], end)
            stale = end
        allowance = -climate.temperature * math.log(1 - uniform(state.dice))
        first, last = rebuild(day, state, climate)
        for _ in range(int(climate.knobs[5])):
            if first <= last:
                stale = min(stale, _consider(day, state, climate, first, last, allowance))
                least = min(least, _cost(state.passages[end], climate))
                allowance = -climate.temperature * math.log(1 - uniform(state.dice))
            first, last = move_blocks(day, state, climate, allowance + climate.knobs[6] * climate.leg)

    for position in range(end):
        stops[position] = state.stops[position]
    return least, state.passages[end]["late"]
