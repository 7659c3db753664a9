"""The paper's path-ranking bound.

Let one speed, which varies with time, hold on all roads, and give each arc the least distance covered at that speed
while it is driven. No tour is shorter than the ATSP on those lengths, so none is back before that distance is covered.
"""

import numpy as np
from numba import njit

from routing.engine.arrays import Floats, Ints
from routing.engine.atsp import solve_atsp
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.bounds.ticking import ticking
from routing.engine.curves import Curves, travel_minutes
from routing.engine.problem import Problem
from routing.engine.solvers import Watch
from routing.engine.timing import Tour

_PERIODS = 48
_ARCS_PER_CALL = 20_000
_ARCS_SAMPLED = 200
# How closely the speed follows the traffic. At 0 it is constant, and a length is the arc's least time.
_STRENGTHS = (0.0, 0.5, 0.75, 1.0)


def path_ranking_bound(problem: Problem, tour: Tour, scope: Scope, watch: Watch) -> float:
    # Measuring an arc takes a step for each period, and a large day has millions of arcs.
    periods = int(np.clip(3e7 * watch.seconds / problem.size**2, 1, _PERIODS))
    clock = np.linspace(scope.start, scope.end, periods + 1)
    odometer = _fit_odometer(problem, tour, clock)
    lengths = np.zeros(problem.size**2)
    for first in range(0, len(lengths), _ARCS_PER_CALL):
        arcs = np.arange(first, min(first + _ARCS_PER_CALL, len(lengths)))
        lengths[arcs] = least_lengths(problem.times.curves, arcs, scope.service, clock, odometer)
        # An arc that there was no time to measure keeps the length 0.
        if not watch.left():
            break
    square = lengths.reshape(problem.size, problem.size)
    np.fill_diagonal(square, np.inf)
    shortest = max(square.min(axis=0).sum(), square.min(axis=1).sum())
    if watch.left():
        shortest = max(shortest, solve_atsp(square, seconds=watch.left(), progress=ticking(watch)).bound)
    return max(0.0, float(np.interp(shortest, odometer, clock)) - scope.start - SAFETY)


def _fit_odometer(problem: Problem, tour: Tour, clock: Floats) -> Floats:
    """Distance covered by each time of `clock`. Any speed is valid; this one suits the arcs of a good tour."""
    stride = 1 + problem.size // _ARCS_SAMPLED
    origins, targets = tour.stops[:-1:stride], tour.stops[1::stride]
    middles = (clock[:-1] + clock[1:]) / 2
    pace = np.full(len(middles), SAFETY)
    for origin, target in zip(origins, targets, strict=True):
        departures, minutes = problem.times.points(origin, target)
        legs = minutes + problem.service[target]
        pace += np.interp(middles - legs.mean() / 2, departures, legs)

    def covered(odometer: Floats) -> float:
        lengths = least_lengths(
            problem.times.curves, origins * problem.size + targets, problem.service, clock, odometer
        )
        return float(np.interp(stride * lengths.sum(), odometer, clock))

    speeds = [(pace.mean() / pace).clip(0.05, 20) ** strength for strength in _STRENGTHS]
    return max((np.append(0.0, np.cumsum(speed * np.diff(clock))) for speed in speeds), key=covered)


@njit(cache=True, nogil=True)
def least_lengths(curves: Curves, arcs: Ints, service: Floats, clock: Floats, odometer: Floats) -> Floats:
    """Each arc's least length, with its target's service, over all departures that are done by the clock's end.

    The length is linear in the departure but where the arc's curve has a point, or its departure or its finish passes
    a time of `clock`; all of those are visited. An arc that cannot be done in time is as long as the whole day.
    """
    lengths, periods = np.full(len(arcs), odometer[-1]), len(clock) - 1
    speeds = np.empty(periods)
    for k in range(periods):
        speeds[k] = (odometer[k + 1] - odometer[k]) / (clock[k + 1] - clock[k])
    for index, arc in enumerate(arcs):
        origin, target = divmod(arc, curves.size)
        base, first = curves.departure_offsets[arc], curves.offsets[arc]
        points, point = curves.offsets[arc + 1] - first, 0
        now, period = clock[0], 0
        done, done_period = now + travel_minutes(curves, origin, target, now) + service[target], 0
        while done <= clock[-1] + SAFETY and now < clock[-1]:
            while period < periods - 1 and clock[period + 1] <= now:
                period += 1
            while done_period < periods - 1 and clock[done_period + 1] <= done:
                done_period += 1
            while point < points and curves.departures[base + point] <= now:
                point += 1
            behind = odometer[period] + speeds[period] * (now - clock[period])
            ahead = odometer[done_period] + speeds[done_period] * (done - clock[done_period])
            lengths[index] = min(lengths[index], ahead - behind)

            then, rate = clock[period + 1], 1.0
            if point < points:
                then = min(then, curves.departures[base + point])
                if point > 0:
                    rise = curves.minutes[first + point] - curves.minutes[first + point - 1]
                    rate += rise / (curves.departures[base + point] - curves.departures[base + point - 1])
            turn = clock[done_period + 1]
            if done < turn < done + rate * (then - now):
                now, done = now + (turn - done) / rate, turn
            else:
                now, done = then, done + rate * (then - now)
        if now >= clock[-1] and done <= clock[-1] + SAFETY:
            lengths[index] = 0.0
    return lengths
