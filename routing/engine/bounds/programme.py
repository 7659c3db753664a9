"""The dynamic programme over sets of places, keeping at most `width` labels after each stop.

Whatever it has no room or time for is remembered by its bound, so a narrow run still gives a valid lower bound.
"""

from dataclasses import dataclass

import numpy as np

from routing.engine.bounds.guide import Guide
from routing.engine.bounds.labels import Deadlines, Labels, extend, new_labels
from routing.engine.bounds.limits import room_for
from routing.engine.bounds.scope import Scope
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.solvers import Watch
from routing.engine.route.timing import Tour, time_tour

# A label takes 45 bytes in each of about four arrays while it is worked on, and 5 bytes afterwards.
_WORKING_BYTES, _STORED_BYTES = 4 * 45, 5
MAX_WIDTH = room_for(_WORKING_BYTES, percent=45)
_PARENTS_PER_CALL = 20_000


@dataclass(frozen=True)
class Outcome:
    tour: Tour
    """The given tour, or a better one."""
    bound: float
    """No rival takes fewer minutes."""
    complete: bool
    """Nothing was dropped, so no tour is better."""


def run_programme(
    problem: Problem, tour: Tour, scope: Scope, guide: Guide, width: int, watch: Watch, *, lateness_first: bool
) -> Outcome:
    """Looks for a tour that ranks above `tour`; without `lateness_first`, for the quickest within `scope`."""
    run = _Run(problem, scope, guide, watch, lateness_first)
    labels, trail, room = new_labels(1), [], room_for(_STORED_BYTES, percent=20)
    labels.left[0] = (1 << problem.size) - 1
    labels.departure[0] = labels.back[0] = scope.start
    for stops_left in range(problem.size, 0, -1):
        labels = run.advance(labels, min(width, MAX_WIDTH, room // min(stops_left, 8)) or 1)
        if not len(labels.left):
            break
        trail.append((labels.place, labels.parent))
        room -= len(labels.left)

    tours = [tour]
    for last in range(len(labels.left)):
        label, backwards = last, []
        for place, parent in reversed(trail):
            backwards.append(int(place[label]))
            label = parent[label]
        tours.append(time_tour(problem, backwards[:0:-1]))
    best = min(tours, key=lambda tour: tour.rank if lateness_first else (0, tour.minutes))
    return Outcome(best, min(best.minutes, run.dropped - scope.start), run.dropped == np.inf)


class _Run:
    def __init__(self, problem: Problem, scope: Scope, guide: Guide, watch: Watch, lateness_first: bool) -> None:
        self.day = (problem.times.curves, scope, guide, _deadlines(problem, scope))
        self.size, self.watch, self.lateness_first = problem.size, watch, lateness_first
        self.dropped = np.inf
        """The earliest return of any label dropped for want of room or time."""

    def advance(self, parents: Labels, width: int) -> Labels:
        """The best `width` children, sorted by the places left."""
        total = len(parents.left)
        children = new_labels(min(total * self.size, width + width // 2 + 1000))
        # For the bound alone, a label is of no use once a better one has been dropped.
        cutoff = np.inf if self.lateness_first else self.dropped
        first = count = 0
        while first < total:
            if not self.watch.left():
                self.dropped = min(self.dropped, parents.back[first:].min(), children.back[:count].min(initial=np.inf))
                return new_labels(0)
            last = min(total, first + _PARENTS_PER_CALL)
            first, count, dropped = extend(
                *self.day, parents, first, last, children, count, cutoff, self.lateness_first
            )
            self.dropped = min(self.dropped, dropped)
            if count > width and (first < last or first == total):
                count, cutoff = width, self._keep_best(children, count, width)
            elif first < last:
                children = Labels._make(np.resize(column, 2 * len(column)) for column in children)
        order = np.argsort(children.left[:count])
        return Labels._make(column[order] for column in children)

    def _keep_best(self, labels: Labels, count: int, width: int) -> float:
        """Moves the best to the front, and gives the priority at which dropping begins."""
        ranked: Ints = np.argpartition(labels.priority[:count], width)
        cutoff = float(labels.priority[ranked[width]])
        self.dropped = min(self.dropped, labels.back[ranked[width:]].min())
        for column in labels:
            column[:width] = column[ranked[:width]]
        return cutoff


def _deadlines(problem: Problem, scope: Scope) -> Deadlines:
    places = 1 + np.argsort(scope.closes[1:])[: np.isfinite(scope.closes[1:]).sum()]
    if not len(places):
        return Deadlines(places, np.zeros((0, 0)), np.zeros(0), places)
    # Later departures need no look: they are past every deadline by more than the lateness allowed.
    reach = problem.times.least(scope.start, max(scope.start, scope.closes[places[-1]] + scope.as_late))
    np.fill_diagonal(reach, np.inf)
    spacing = scope.service + reach.min(axis=1)
    for via in range(1, problem.size):
        reach = np.minimum(reach, reach[:, via, None] + scope.service[via] + reach[via])
    return Deadlines(places, reach, spacing, places[np.argsort(spacing[places])])
