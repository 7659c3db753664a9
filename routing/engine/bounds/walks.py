"""The Lagrangian bound over walks in time.

A walk may miss places or repeat them, but earns a prize for each visit. Every tour is a walk and earns what is due, so
the least of minutes less prizes over all walks, plus what is due, is a lower bound, whatever the prizes.
"""

from itertools import pairwise
from time import perf_counter

import numpy as np

from routing.engine.bounds.core import find_core
from routing.engine.bounds.grid import BucketLegs, TimeGrid
from routing.engine.bounds.guide import Guide
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS, room_for
from routing.engine.bounds.memory import States
from routing.engine.bounds.odometer import Odometer, steady_odometer
from routing.engine.bounds.prizes import Prizes
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.bounds.sweep import Singles, sweep
from routing.engine.bounds.tuner import Tuner
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.solvers import Watch

# These keep the tables' indices within 16 bits.
_MOST_STATES, _MOST_BUCKETS = 20_000, 16_000
# Finding a core takes two more tables of the values' size.
_LEG_BYTES, _VALUE_BYTES, _CORE_TABLES = 8, 4, 3
_LEGS_PER_CALL = 200_000
_CORE_EDGES_PER_PAIR, _MOST_CORE_EDGES = 80, 600_000
_MOST_SAMPLED_EDGES = 150_000
_PERIODS = 20
# The part of its gap that is taken off an estimate, to foretell the bound of a rough grid.
_ESTIMATE_DOUBT = 0.3


class Walks:
    def __init__(self, problem: Problem, scope: Scope, odometer: Odometer | None = None) -> None:
        """An `odometer` suits a large day, whose tuning grid has only a few buckets for each leg.

        Costs are then distances, the tuning grid is sampled, and tolls vary by period. There is no guide.
        """
        self._large = odometer is not None
        self._odometer = odometer or steady_odometer(scope)
        self.problem, size = problem, problem.size
        usual = problem.times.mean(scope.start, scope.end) + np.diag(np.full(size, np.inf))
        visits = (np.sort(usual, axis=0)[:2].mean(axis=0) + np.sort(usual, axis=1)[:, :2].mean(axis=1)) / 2
        minutes = scope.end - scope.start
        self.prizes = Prizes(np.zeros((0, size), bool), np.minimum(visits, minutes) + scope.service)
        """The best so far."""
        self._tuner = Tuner(self.prizes, usual, minutes / size, _PERIODS if self._large else 1)
        self.timed = self._tuner.timed
        self._rounds, self._seconds_per_bucket = 0, 0.0

    def tune(self, scope: Scope, floor: float, rounds: int, buckets: int, states: int, watch: Watch) -> float:
        """Improves the prizes on a coarse grid, up to `rounds` in all. Gives the best bound, at least `floor`."""
        tuner, size, minutes = self._tuner, self.problem.size, scope.end - scope.start
        most_states = min(size * states, _MOST_STATES)
        buckets = min(buckets, room_for(_LEG_BYTES, percent=20) // size**2)
        buckets = min(buckets, room_for(_CORE_TABLES * _VALUE_BYTES, percent=30) // most_states)
        began, grid = perf_counter(), TimeGrid(self.problem, scope, buckets, self._odometer)
        legs = grid.new_legs(grid.rows)
        for first, last in _stretches(grid):
            if not watch.left():
                return floor
            grid.fill(BucketLegs._make(table[first:last] for table in legs), first, sampled=self._large)
        filling, best, earliest = perf_counter() - began, -np.inf, floor
        most_edges = min(_CORE_EDGES_PER_PAIR * size**2, _MOST_SAMPLED_EDGES if self._large else _MOST_CORE_EDGES)
        periods = grid.periods(self.timed.periods)
        tuner.past.clear()
        while self._rounds < rounds:
            began, known = perf_counter(), tuner.memory.states()
            earned = tuner.prizes.by_arc - tuner.timed.by_arc
            values = _values(grid, legs, known, earned, earliest, watch)
            if values is None:
                break
            self._seconds_per_bucket = (filling + perf_counter() - began) / grid.rows
            bound = _bound(values, tuner.prizes)
            if bound > best:
                best, self.prizes, self.timed = bound, tuner.prizes, tuner.timed
            if self._large:
                # A sampled grid only estimates the bound. The prizes are tuned for the floor that `refine` will prove.
                estimate = min(minutes, self._odometer.minutes_to_cover(bound))
                earliest = max(earliest, estimate - _ESTIMATE_DOUBT * (minutes - estimate))
            else:
                earliest = floor = max(floor, bound)
            if earliest >= minutes - SAFETY:
                break
            while (core := find_core(legs, known, earned, values, tuner.margin, most_edges, periods)) is None:
                tuner.margin *= 0.75
                # So many walks tie that no margin leaves few enough.
                if tuner.margin < 1e-3 * tuner.leg or not watch.left():
                    return floor
            self._rounds += 1
            tuner.step(core, bound, min(int(size * self._states_each()), most_states))
            if len(core.arc) < 0.6 * most_edges:
                tuner.margin *= 1.15
        return floor

    def _states_each(self) -> float:
        """Memory is never given back, so some is saved for the loops of later rounds. A large day has more rounds."""
        return 8 + 2.2 * self._rounds if self._large else 8 * 1.12**self._rounds

    def refine(self, scope: Scope, floor: float, buckets: int, watch: Watch) -> tuple[float, Guide | None]:
        """The bound of the best prizes on as fine a grid as time and memory allow, and its guide."""
        memory, prizes = self._tuner.memory, self.prizes
        states = memory.states()
        # A grid that is not finished in time gives nothing, so part of the time is kept spare.
        affordable = 0.7 * watch.left() / self._seconds_per_bucket if self._seconds_per_bucket else 0
        buckets = int(min(buckets, affordable, _MOST_BUCKETS, room_for(_VALUE_BYTES, percent=20) / states.first[-1]))
        if not buckets:
            return floor, None
        began, grid = perf_counter(), TimeGrid(self.problem, scope, buckets, self._odometer)
        values = _values(grid, None, states, prizes.by_arc - self.timed.by_arc, floor, watch)
        if values is None:
            return floor, None
        bound = max(floor, self._odometer.minutes_to_cover(_bound(values, prizes)))
        if self._large or self.problem.customers > MAX_SET_CUSTOMERS:
            self._seconds_per_bucket = (perf_counter() - began) / grid.rows
            return bound, None
        # A toll on the arcs within a group is the same as a smaller prize for each member and one for the group.
        visits = prizes.visits - prizes.tolls @ prizes.groups
        groups = prizes.groups @ (1 << np.arange(grid.size))
        own = prizes.visits + SAFETY
        return bound, Guide(
            scope.end, grid.step, values, states.first, memory.table(), visits, groups, prizes.tolls, own
        )


def _stretches(grid: TimeGrid, periods: int = 1) -> list[tuple[int, int]]:
    """Ranges of buckets that take a moment each and lie within one period, latest first."""
    stride = max(16, _LEGS_PER_CALL // grid.size**2)
    turns = 1 + np.flatnonzero(np.diff(grid.periods(periods)))
    return list(pairwise(sorted({*range(0, grid.rows, stride), *turns.tolist(), grid.rows})))[::-1]


def _values(
    grid: TimeGrid, legs: BucketLegs | None, states: States, earned: Floats, floor: float, watch: Watch
) -> Singles | None:
    """None if time runs out. `earned` is by period and arc. Without `legs`, they are worked out a stretch at a time."""
    values = np.full((grid.rows, states.first[-1] + 1), np.inf, np.float32)
    # No rival is back before the known bound, so no walk need be.
    values[max(1, int((floor - SAFETY) / grid.step)) :, 0] = 0.0
    lowest = np.ascontiguousarray(values[:, states.first[:-1]])
    periods = grid.periods(len(earned))
    for first, last in _stretches(grid, len(earned)):
        if not watch.left():
            return None
        if legs is None:
            stretch = grid.new_legs(last - first)
            grid.fill(stretch, first)
        else:
            stretch = BucketLegs._make(table[first:last] for table in legs)
        sweep(stretch, first, states, earned[periods[first]], values, lowest)
    return values


def _bound(values: Singles, prizes: Prizes) -> float:
    return float(values[0, 0]) + prizes.due - SAFETY
