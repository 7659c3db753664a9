"""When a van leaves and where it takes its break, for a given order of stops.

The finish is a piecewise linear function of the departure, so the best departure lies at one of its corners (Visser
and Spliet 2020). They are visited from left to right.
"""

from typing import Any, NamedTuple

import numpy as np

from routing.engine.model.hours import HOURS, ROUNDING, begin_of
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Ints, Records
from routing.engine.numerics.compiling import LEAN, inlined, inner, kernel
from routing.engine.numerics.curves import Curves
from routing.engine.numerics.pieces import PIECE, arrival_on

NO_BREAK = -1
"""Other slots count the visits: 2k is before the service of visit k, and 2k + 1 is after it."""
# A step ends just past its corner, so that the next begins on the piece beyond.
_PAST = 1e-10
# How clearly a van must be in or out before no break is due.
_A_SECOND = 1 / 60

# Borrowed fields never come first in a record, or numba would take it for a subtype and warn.
VISIT = np.dtype([("pair", "i8"), *PIECE.descr, *HOURS.descr, ("ready", "f8"), ("done", "f8")])
"""A stop after the start, with the leg to it. `ready` and `done` are its times when it was last driven."""
SHIFT = np.dtype(
    [(name, "f8") for name in ("earliest", "latest", "end", "longest", "break_minutes", "break_start", "break_end")]
)


class Schedule(NamedTuple):
    excess: float
    """Minutes by which the shift's end, the longest working time or the time for the break are missed."""
    late: float
    minutes: float
    departure: float
    slot: int


def shift_of(van: Vehicle, start: float) -> tuple[float, ...]:
    """The fields of `SHIFT`."""
    limits = (np.inf if limit is None else limit for limit in (van.shift_end, van.max_minutes))
    return (*van.departures(start), *limits, van.break_minutes, van.break_start or 0.0, van.break_end or 0.0)


def choose_schedule(problem: Problem, van: Vehicle, stops: Ints, departures: tuple[float, float]) -> Schedule:
    """The least late schedule that keeps the van's rules, then the shortest, then the earliest."""
    visits = np.zeros(len(stops) - 1, VISIT)
    visits[list(HOURS.names or ())] = problem.hours[stops[1:]]
    visits["pair"] = stops[:-1] * problem.size + stops[1:]
    shift = np.array([shift_of(van, problem.start)], SHIFT)
    first, last = map(float, departures)
    best = _choose(problem.door_times.curves, visits, shift, first, last)
    # Back from just past the corner, so that a round time stays round.
    return best._replace(departure=max(best.departure - _PAST, first)) if best.departure < last else best


@inlined
def _nearer(step: float, now: float, corner: float, slope: float) -> float:
    """`step`, or the delay of the departure that brings `now` to `corner` if that is less."""
    return (corner - now) / slope if now < corner and corner - now < step * slope else step


@inner
def _drive(
    curves: Curves, visits: Records, count: int, shift: np.void, departure: float, slot: int
) -> tuple[float, float, float, float, float]:
    """The finish, the lateness, how late the break begins, the finish's slope and the step to the next corner."""
    now, late, overdue, slope, step = departure, 0.0, 0.0, 1.0, np.inf
    for k in range(count):
        visit = visits[k]
        visit["ready"] = arrival_on(curves, visit["pair"], now, visit)
        now, step = visit["ready"], _nearer(step, now, visit["end"], slope)
        slope *= max(visit["rate"], 0.0)
        if slot == 2 * k:
            now, overdue, slope, step = _take_break(shift, now, slope, step)
        begin = begin_of(visit, now)
        if begin > now:
            now, slope, step = begin, 0.0, _nearer(step, now, begin, slope)
        step = _nearer(step, now, visit["closed_from"], slope)
        step = _nearer(step, now, visit["closed_from"] + ROUNDING, slope)
        step = _nearer(step, now, visit["closes"], slope)
        if now > visit["closes"] + ROUNDING:
            late += now - visit["closes"]
        visit["done"] = now = now + visit["service"]
        if slot == 2 * k + 1:
            now, overdue, slope, step = _take_break(shift, now, slope, step)
    return now, late, overdue, slope, step


@inlined
def _take_break(shift: np.void, now: float, slope: float, step: float) -> tuple[float, float, float, float]:
    if now < shift["break_start"]:
        return shift["break_start"] + shift["break_minutes"], 0.0, 0.0, _nearer(step, now, shift["break_start"], slope)
    overdue = max(now - shift["break_end"], 0.0)
    return now + shift["break_minutes"], overdue, slope, _nearer(step, now, shift["break_end"], slope)


@inlined
def _is_better(one: Schedule, other: Schedule) -> bool:
    if abs(one.excess - other.excess) > ROUNDING:
        return one.excess < other.excess
    if abs(one.late - other.late) > ROUNDING:
        return one.late < other.late
    if abs(one.minutes - other.minutes) > ROUNDING:
        return one.minutes < other.minutes
    return one.departure < other.departure


@inner
def _sweep(
    curves: Curves, visits: Records, count: int, shift: np.void, first: float, last: float, slot: int, best: Schedule
) -> tuple[Schedule, bool]:
    """The better of `best` and all departures from `first` to `last`; and whether the break was overdue at `first`."""
    departure = first
    while True:
        finish, late, overdue, slope, step = _drive(curves, visits, count, shift, departure, slot)
        if slot == NO_BREAK and shift["break_minutes"] > 0 and departure <= shift["break_start"] + ROUNDING:
            if finish >= shift["break_end"] - ROUNDING:
                departure = shift["break_start"] + _A_SECOND
                if departure > last:
                    return best, False
                continue
            step = _nearer(step, finish, shift["break_end"] - _A_SECOND, slope)
        # These only grow with a later departure.
        lasting = overdue + max(finish - shift["end"], 0.0)
        too_long = max(finish - departure - shift["longest"], 0.0)
        excess = lasting + too_long if lasting + too_long > ROUNDING else 0.0
        schedule = Schedule(excess, late, finish - departure, departure, slot)
        if _is_better(schedule, best):
            best = schedule
        if departure >= last or lasting > ROUNDING or (best.excess == 0 and late > best.late + ROUNDING):
            return best, overdue > ROUNDING and departure == first
        step = _nearer(step, finish, shift["end"], slope)
        step = _nearer(step, 0.0, too_long, 1 - slope)
        departure = min(departure + step + _PAST, last)


@inner
def best_schedule(curves: Curves, visits: Records, count: int, shift: np.void, first: float, last: float) -> Schedule:
    """Of the first `count` visits, over the departures from `first` to `last`."""
    # Typed, since numba would compile the callees once more for a literal.
    no_break: Any = np.int64(NO_BREAK)
    best = _sweep(curves, visits, count, shift, first, last, no_break, Schedule(np.inf, 0.0, 0.0, first, no_break))[0]
    if shift["break_minutes"] == 0 or first > shift["break_start"] + ROUNDING:
        return best
    last = min(last, shift["break_start"])
    finish = _drive(curves, visits, count, shift, last, no_break)[0]
    if finish < shift["break_end"] - ROUNDING:
        return best
    # Of the slots that are reached before the break may begin, the last is the best.
    slot = no_break + 1
    for k in range(count):
        if visits[k]["ready"] <= shift["break_start"]:
            slot = 2 * k + (visits[k]["done"] <= shift["break_start"])
    while slot < 2 * count:
        best, overdue = _sweep(curves, visits, count, shift, first, last, slot, best)
        if overdue:
            break
        slot += 1
    return best


@kernel("pieces", "hours", **LEAN)
def _choose(curves: Curves, visits: Records, shift: Records, first: float, last: float) -> Schedule:
    return best_schedule(curves, visits, len(visits), shift[0], first, last)
