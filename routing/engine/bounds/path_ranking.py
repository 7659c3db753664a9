"""The paper's path-ranking bound.

Let one speed, which varies with time, hold on all roads, and give each arc the least distance covered at that speed
while it is driven. No tour is shorter than the ATSP on those lengths, so none is back before that distance is covered.
"""

import numpy as np

from routing.engine.atsp import solve_atsp
from routing.engine.bounds.odometer import fit_odometer
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.bounds.trees import tree_bound
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves
from routing.engine.numerics.pieces import PIECE, arrival_on
from routing.engine.numerics.solvers import Watch
from routing.engine.route.timing import Tour

_ARCS_MEASURED, _ARCS_PER_CALL = 600_000, 20_000
# A larger ATSP is seldom solved in time, and the spanning-tree bound then beats what its solver has proven.
_MOST_SOLVED = 100


def path_ranking_bound(problem: Problem, tour: Tour, scope: Scope, watch: Watch) -> float:
    clock, odometer = fit_odometer(problem, tour, scope)
    lengths = _lengths(problem, clock, odometer, watch.share(0.5))
    shortest = float(max(lengths.min(axis=0).sum(), lengths.min(axis=1).sum()))
    if problem.customers > _MOST_SOLVED:
        shortest = max(shortest, tree_bound(lengths, watch.share(1)))
    elif seconds := watch.left():
        shortest = max(shortest, solve_atsp(lengths, seconds=seconds, progress=watch.tick).bound)
    return max(0.0, float(np.interp(shortest, odometer, clock)) - scope.start - SAFETY)


def _lengths(problem: Problem, clock: Floats, odometer: Floats, watch: Watch) -> Floats:
    """An arc is at least as long as its least time at the lowest speed. The shortest are then measured exactly."""
    lowest_speed = (np.diff(odometer) / np.diff(clock)).min()
    lengths = (problem.times.least(clock[0], clock[-1]) + problem.service) * lowest_speed
    np.fill_diagonal(lengths, np.inf)
    count = min(problem.customers, _ARCS_MEASURED // problem.size)
    nearest = np.argpartition(lengths - lengths.min(axis=0), count - 1, axis=1)[:, :count]
    arcs = (nearest + problem.size * np.arange(problem.size)[:, None]).ravel()
    for some in np.array_split(arcs, 1 + len(arcs) // _ARCS_PER_CALL):
        lengths.flat[some] = least_lengths(problem.times.curves, some, problem.service, clock, odometer)
        if not watch.left():
            break
    return lengths


@kernel("pieces")
def least_lengths(curves: Curves, arcs: Ints, service: Floats, clock: Floats, odometer: Floats) -> Floats:
    """Each arc's least length, with its target's service, over all departures that are done by the clock's end.

    The length is linear in the departure but where the arc's curve has a point, or its departure or its finish passes
    a time of `clock`; all of those are visited. An arc that cannot be done in time is as long as the whole day.
    """
    lengths, periods = np.full(len(arcs), odometer[-1]), len(clock) - 1
    speeds, piece = np.empty(periods), np.zeros(1, PIECE)[0]
    for k in range(periods):
        speeds[k] = (odometer[k + 1] - odometer[k]) / (clock[k + 1] - clock[k])
    for index, arc in enumerate(arcs):
        now, period, piece["end"] = clock[0], 0, -np.inf
        done, done_period = arrival_on(curves, arc, now, piece) + service[arc % curves.size], 0
        while done <= clock[-1] + SAFETY and now < clock[-1]:
            while period < periods - 1 and clock[period + 1] <= now:
                period += 1
            while done_period < periods - 1 and clock[done_period + 1] <= done:
                done_period += 1
            behind = odometer[period] + speeds[period] * (now - clock[period])
            ahead = odometer[done_period] + speeds[done_period] * (done - clock[done_period])
            lengths[index] = min(lengths[index], ahead - behind)

            arrival_on(curves, arc, now, piece)
            then, rate, turn = min(clock[period + 1], piece["end"]), piece["rate"], clock[done_period + 1]
            if done < turn < done + rate * (then - now):
                now, done = now + (turn - done) / rate, turn
            else:
                now, done = then, done + rate * (then - now)
        if now >= clock[-1] and done <= clock[-1] + SAFETY:
            lengths[index] = 0.0
    return lengths
