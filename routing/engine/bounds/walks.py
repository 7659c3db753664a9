"""The Lagrangian bound over walks in time.

A walk may miss places or repeat them, but earns a prize for each visit. Every tour is a walk and earns what is due, so
the least of minutes less prizes over all walks, plus what is due, is a lower bound, whatever the prizes.
"""

from time import perf_counter

import numpy as np

from routing.engine.bounds.core import find_core
from routing.engine.bounds.grid import Grid, Legs
from routing.engine.bounds.guide import Guide
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS
from routing.engine.bounds.memory import States
from routing.engine.bounds.prizes import Prizes
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.bounds.sweep import Singles, sweep
from routing.engine.bounds.threads import one_thread
from routing.engine.bounds.tuner import Tuner
from routing.engine.problem import Problem
from routing.engine.solvers import Watch

# These keep the tables within the memory cap, and their indices within 16 bits.
_MOST_LEGS, _MOST_VALUES, _MOST_STATES, _MOST_BUCKETS = 24_000_000, 50_000_000, 13_000, 16_000
_LEGS_PER_CALL = 200_000
_CORE_EDGES_PER_PAIR, _MOST_CORE_EDGES = 80, 600_000


class Walks:
    @one_thread()
    def __init__(self, problem: Problem, scope: Scope) -> None:
        self.problem, size = problem, problem.size
        usual = problem.times.mean(scope.start, scope.end) + np.diag(np.full(size, np.inf))
        visits = (np.sort(usual, axis=0)[:2].mean(axis=0) + np.sort(usual, axis=1)[:, :2].mean(axis=1)) / 2
        minutes = scope.end - scope.start
        self.prizes = Prizes(np.zeros((0, size), bool), np.minimum(visits, minutes) + scope.service)
        """The best so far."""
        self._tuner = Tuner(self.prizes, usual, minutes / size)
        self._rounds, self._seconds_per_bucket = 0, 0.0

    @one_thread()
    def tune(self, scope: Scope, floor: float, rounds: int, buckets: int, states: int, watch: Watch) -> float:
        """Improves the prizes on a coarse grid, up to `rounds` in all. Gives the best bound, at least `floor`."""
        tuner, size, minutes = self._tuner, self.problem.size, scope.end - scope.start
        began, grid = perf_counter(), Grid(self.problem, scope, min(buckets, _MOST_LEGS // size**2))
        legs = grid.new_legs(grid.rows)
        for first, last in _stretches(grid):
            if not watch.left():
                return floor
            grid.fill(Legs._make(table[first:last] for table in legs), first)
        filling, best = perf_counter() - began, -np.inf
        most_edges = min(_CORE_EDGES_PER_PAIR * size**2, _MOST_CORE_EDGES)
        tuner.past.clear()
        while self._rounds < rounds:
            began, known = perf_counter(), tuner.memory.states()
            values = _values(grid, legs, known, tuner.prizes, floor, watch)
            if values is None:
                break
            self._seconds_per_bucket = (filling + perf_counter() - began) / grid.rows
            bound = _bound(values, tuner.prizes)
            if bound > best:
                best, self.prizes = bound, tuner.prizes
            floor = min(minutes, max(floor, bound))
            if floor == minutes:
                break
            while (core := find_core(legs, known, tuner.prizes.by_arc, values, tuner.margin, most_edges)) is None:
                tuner.margin *= 0.75
                # So many walks tie that no margin leaves few enough.
                if tuner.margin < 1e-3 * tuner.leg or not watch.left():
                    return floor
            self._rounds += 1
            tuner.step(core, bound, int(min(size * min(states, 8 * 1.12**self._rounds), _MOST_STATES)))
            if len(core.arc) < 0.6 * most_edges:
                tuner.margin *= 1.15
        return floor

    @one_thread()
    def refine(self, scope: Scope, floor: float, buckets: int, watch: Watch) -> tuple[float, Guide | None]:
        """The bound of the best prizes on as fine a grid as time and memory allow, and its guide."""
        memory, prizes = self._tuner.memory, self.prizes
        states = memory.states()
        affordable = 0.7 * watch.left() / self._seconds_per_bucket if self._seconds_per_bucket else 0
        buckets = int(min(buckets, affordable, _MOST_BUCKETS, _MOST_VALUES / states.first[-1]))
        if not buckets:
            return floor, None
        grid = Grid(self.problem, scope, buckets)
        values = _values(grid, None, states, prizes, floor, watch)
        if values is None:
            return floor, None
        bound = max(floor, min(scope.end - scope.start, _bound(values, prizes)))
        if self.problem.customers > MAX_SET_CUSTOMERS:
            return bound, None
        # A toll on the arcs within a group is the same as a smaller prize for each member and one for the group.
        visits = prizes.visits - prizes.tolls @ prizes.groups
        groups = prizes.groups @ (1 << np.arange(grid.size))
        own = prizes.visits + SAFETY
        return bound, Guide(
            scope.end, grid.step, values, states.first, memory.table(), visits, groups, prizes.tolls, own
        )


def _stretches(grid: Grid) -> list[tuple[int, int]]:
    """Ranges of buckets that take a moment each, latest first."""
    stride = max(16, _LEGS_PER_CALL // grid.size**2)
    return [(first, min(first + stride, grid.rows)) for first in reversed(range(0, grid.rows, stride))]


def _values(
    grid: Grid, legs: Legs | None, states: States, prizes: Prizes, floor: float, watch: Watch
) -> Singles | None:
    """None if time runs out. Without `legs`, they are worked out a stretch at a time."""
    values = np.full((grid.rows, states.first[-1] + 1), np.inf, np.float32)
    # No rival is back before the known bound, so no walk need be.
    values[max(1, int((floor - SAFETY) / grid.step)) :, 0] = 0.0
    lowest = np.ascontiguousarray(values[:, states.first[:-1]])
    for first, last in _stretches(grid):
        if not watch.left():
            return None
        if legs is None:
            stretch = grid.new_legs(last - first)
            grid.fill(stretch, first)
        else:
            stretch = Legs._make(table[first:last] for table in legs)
        sweep(stretch, first, states, prizes.by_arc, values, lowest)
    return values


def _bound(values: Singles, prizes: Prizes) -> float:
    return float(values[0, 0]) + prizes.due - SAFETY
