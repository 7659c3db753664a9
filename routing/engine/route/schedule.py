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
from routing.engine.numerics.compiling import LEAN, also_compiled, inlined, inner, kernel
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
_BREAK = ("break_minutes", "break_start", "break_end", "break_after")
SHIFT = np.dtype([(name, "f8") for name in ("earliest", "latest", "end", "longest", *_BREAK)])
"""A break without a window has one that ended long ago."""


class Schedule(NamedTuple):
    excess: float
    """Minutes by which the shift's end, the longest working time or the time for the break are missed."""
    late: float
    minutes: float
    departure: float
    slot: int
    in_window: bool = True
    """False for a break that is not bound to its window, but begins within `break_after` of leaving."""


def shift_of(van: Vehicle, start: float) -> tuple[float, ...]:
    """The fields of `SHIFT`."""
    limits = (np.inf if limit is None else limit for limit in (van.shift_end, van.max_minutes))
    window = (-np.inf if moment is None else moment for moment in (van.break_start, van.break_end))
    return (*van.departures(start), *limits, van.break_minutes, *window, van.break_after_minutes)


@also_compiled
def break_span(shift: np.void, departure: float, finish: float) -> tuple[float, float]:
    """When the break of a van that is out for this time may begin."""
    if departure <= shift["break_end"] + ROUNDING and finish >= shift["break_start"] - ROUNDING:
        return shift["break_start"], shift["break_end"]
    return -np.inf, departure + shift["break_after"]


def choose_schedule(
    problem: Problem, van: Vehicle, stops: Ints, departures: tuple[float, float], hours: Records | None = None
) -> Schedule:
    """The least late schedule that keeps the van's rules, then the shortest, then the earliest.

    `hours` are those of the stops after the start, where they are not their places'.
    """
    visits = np.zeros(len(stops) - 1, VISIT)
    visits[list(HOURS.names or ())] = problem.hours[stops[1:]] if hours is None else hours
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
    curves: Curves, visits: Records, count: int, departure: float, slot: int, opens: float, minutes: float
) -> tuple[float, float, float, float, float, float]:
    """With a break of `minutes` in `slot`, which begins no sooner than `opens`.

    Gives the finish and the break's begin, each with its slope, then the lateness and the step to the next corner.
    """
    now, slope, rests, rest_slope, late, step = departure, 1.0, -np.inf, 0.0, 0.0, np.inf
    for k in range(count):
        visit = visits[k]
        visit["ready"] = arrival_on(curves, visit["pair"], now, visit)
        now, step = visit["ready"], _nearer(step, now, visit["end"], slope)
        slope *= max(visit["rate"], 0.0)
        if slot == 2 * k:
            rests, rest_slope, step = _wait_until(opens, now, slope, step)
            now, slope = rests + minutes, rest_slope
        now, slope, step = _wait_until(begin_of(visit, now), now, slope, step)
        step = _nearer(step, now, visit["closed_from"], slope)
        step = _nearer(step, now, visit["closed_from"] + ROUNDING, slope)
        step = _nearer(step, now, visit["closes"], slope)
        if now > visit["closes"] + ROUNDING:
            late += now - visit["closes"]
        visit["done"] = now = now + visit["service"]
        if slot == 2 * k + 1:
            rests, rest_slope, step = _wait_until(opens, now, slope, step)
            now, slope = rests + minutes, rest_slope
    return now, slope, rests, rest_slope, late, step


@inlined
def _wait_until(moment: float, now: float, slope: float, step: float) -> tuple[float, float, float]:
    return (moment, 0.0, _nearer(step, now, moment, slope)) if now < moment else (now, slope, step)


@inlined
def _is_better(one: Schedule, other: Schedule) -> bool:
    if abs(one.excess - other.excess) > ROUNDING:
        return one.excess < other.excess
    if abs(one.late - other.late) > ROUNDING:
        return one.late < other.late
    if abs(one.minutes - other.minutes) > ROUNDING:
        return one.minutes < other.minutes
    # A break that is free to move comes as late as it may, rather than at the first stop.
    return one.departure < other.departure or (one.departure == other.departure and not other.in_window)


@inner
def _sweep(
    curves: Curves, visits: Records, count: int, shift: np.void, last: float, tried: Schedule, best: Schedule
) -> tuple[Schedule, float, bool]:
    """The better of `best` and all departures from that of `tried` to `last`, with its place for the break.

    Also gives the last departure at which this place is not allowed, and whether the break was overdue at all others.
    """
    departure, slot, in_window = tried.departure, tried.slot, tried.in_window
    opens, refused, overdue_throughout = shift["break_start"] if in_window else -np.inf, -np.inf, True
    # A van that has left by one time and is not back by another needs its break, or needs it in its window.
    left_by, back_by = -np.inf, np.inf
    if slot == NO_BREAK and shift["break_minutes"] > 0:
        left_by, back_by = shift["break_start"], shift["break_end"]
    elif not in_window:
        left_by, back_by = shift["break_end"], shift["break_start"]
    while departure <= last:
        finish, slope, rests, rest_slope, late, step = _drive(
            curves, visits, count, departure, slot, opens, shift["break_minutes"]
        )
        if departure <= left_by + ROUNDING:
            if finish >= back_by - ROUNDING:
                departure, refused, overdue_throughout = left_by + _A_SECOND, max(refused, left_by), False
                continue
            step = _nearer(step, finish, back_by - _A_SECOND, slope)
        minutes, allowed = finish - departure, True
        if slot == NO_BREAK:
            overdue = 0.0
            if shift["break_minutes"] > 0 and minutes > shift["break_after"] + ROUNDING:
                allowed, refused, step = False, np.inf, _nearer(step, shift["break_after"], minutes, 1 - slope)
        elif in_window:
            overdue, step = rests - shift["break_end"], _nearer(step, rests, shift["break_end"], rest_slope)
        else:
            overdue = rests - departure - shift["break_after"]
            step = _nearer(_nearer(step, overdue, 0.0, rest_slope - 1), 0.0, overdue, 1 - rest_slope)
        overdue_throughout &= overdue > ROUNDING
        too_long = max(minutes - shift["longest"], 0.0)
        excess = max(overdue, 0.0) + max(finish - shift["end"], 0.0) + too_long
        schedule = Schedule(excess if excess > ROUNDING else 0.0, late, minutes, departure, slot, in_window)
        if allowed and _is_better(schedule, best):
            best = schedule
        # These only grow with a later departure.
        lasting = finish > shift["end"] + ROUNDING or (in_window and overdue > ROUNDING)
        if departure == last or lasting or (best.excess == 0 and late > best.late + ROUNDING):
            break
        step = _nearer(_nearer(step, finish, shift["end"], slope), 0.0, too_long, 1 - slope)
        departure = min(departure + step + _PAST, last)
    return best, refused, overdue_throughout


@inner
def best_schedule(curves: Curves, visits: Records, count: int, shift: np.void, first: float, last: float) -> Schedule:
    """Of the first `count` visits, over the departures from `first` to `last`."""
    # Typed, since numba would compile the callees once more for a literal.
    no_break: Any = np.int64(NO_BREAK)
    best = Schedule(np.inf, 0.0, 0.0, first, no_break, bool(count))
    best, due_until, _ = _sweep(curves, visits, count, shift, last, best, best)
    for in_window in (True, False):
        until, slot = min(last, due_until, shift["break_end"]) if in_window else last, no_break + 1
        if until < first - ROUNDING or not (in_window or due_until == np.inf):
            continue
        until = max(until, first)
        finish = _drive(curves, visits, count, until if in_window else first, no_break, 0.0, 0.0)[0]
        if in_window:
            # Of the slots that are reached before the break may begin, the last is the best.
            for k in range(count):
                if visits[k]["ready"] <= shift["break_start"]:
                    slot = 2 * k + (visits[k]["done"] <= shift["break_start"])
        elif last <= shift["break_end"] and finish >= shift["break_start"]:
            continue
        overdue = False
        while slot < 2 * count and not overdue:
            tried = Schedule(0.0, 0.0, 0.0, first, slot, in_window)
            best, _, overdue = _sweep(curves, visits, count, shift, until, tried, best)
            slot += 1
    return best


@kernel("pieces", "hours", **LEAN)
def _choose(curves: Curves, visits: Records, shift: Records, first: float, last: float) -> Schedule:
    return best_schedule(curves, visits, len(visits), shift[0], first, last)
