"""The day cut into time buckets. Every rounding favours the driver, so each rival tour is a walk through the grid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.arrays import Floats, Ints
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.compiling import kernel
from routing.engine.curves import Curves
from routing.engine.problem import Problem

# Scaling by this before storing in single precision makes sure that the rounding goes down.
SINGLE_SLACK = 2.0**-22


class Legs(NamedTuple):
    """By bucket, origin and target: the least minutes until leaving the target, and the buckets where that may be."""

    minutes: NDArray[np.float32]
    soonest: NDArray[np.int16]
    latest: NDArray[np.int16]
    """Under `soonest` for a leg that no rival drives."""


class Grid:
    def __init__(self, problem: Problem, scope: Scope, buckets: int) -> None:
        self.curves, self.scope, self.size = problem.times.curves, scope, problem.size
        self.step = (scope.end - scope.start) / buckets
        least = problem.times.least(scope.start, scope.end)
        self.lead = _leads(np.floor((least + scope.service) / self.step - SAFETY))
        self.rows = buckets + int(self.lead.max()) + 2

    def new_legs(self, buckets: int) -> Legs:
        shape = (buckets, self.size, self.size)
        return Legs(np.zeros(shape, np.float32), np.ones(shape, np.int16), np.zeros(shape, np.int16))

    def fill(self, legs: Legs, first: int) -> None:
        """Fills new `legs` for the buckets from `first` on."""
        _fill(self.curves, self.scope, self.step, self.lead, self.rows, first, legs)


def _leads(steps: Floats) -> Ints:
    """How many buckets a tour's walk can be ahead of its true time at each place.

    A walk moves on by a bucket at every leg, also at one shorter than that, and falls back in line on longer legs.
    `steps` has the fewest whole buckets that each leg takes.
    """
    from scipy.sparse.csgraph import connected_components

    np.fill_diagonal(steps, np.inf)
    steps[:, 0] = np.inf
    gains = (steps < 1).any(axis=0)
    steps[0] = np.inf
    lead = np.zeros(len(steps))
    # Grow clusters until every leg out of one is long enough to lose all that can be gained within it.
    while True:
        cluster = connected_components(steps - 1 < lead[:, None], directed=False)[1]
        lead, before = np.bincount(cluster, gains)[cluster], lead
        if (lead == before).all():
            break
    for _ in range(3):
        lead = np.minimum(lead, np.maximum(gains, (lead[:, None] + 1 - steps).max(axis=0)))
    return lead.astype(np.int64)


@kernel(error_model="numpy")
def _fill(curves: Curves, scope: Scope, step: float, lead: Ints, rows: int, first: int, legs: Legs) -> None:
    for pair in range(curves.size**2):
        origin, target = divmod(pair, curves.size)
        if origin == target:
            continue
        earliest, latest = scope.start, scope.start
        if origin:
            earliest = max(earliest, scope.opens[origin]) + scope.service[origin]
            latest = min(scope.end, scope.closes[origin] + scope.as_late + scope.service[origin])
        opens, service = scope.opens[target], scope.service[target]
        deadline = min(scope.end - service, scope.closes[target] + scope.as_late) + SAFETY
        base, offset = curves.departure_offsets[pair], curves.offsets[pair]
        points, passed = curves.offsets[pair + 1] - offset, 0
        for bucket in range(first, min(first + len(legs.minutes), rows - 1 if origin else 1)):
            begin = max(earliest, scope.start + (bucket - lead[origin]) * step) - SAFETY
            end = min(latest, scope.start + (bucket + 1) * step) + SAFETY
            if begin > end:
                continue
            while passed < points and curves.departures[base + passed] <= begin:
                passed += 1
            least, point = np.inf, passed
            while point < points and curves.departures[base + point] < end:
                least = min(least, curves.minutes[offset + point])
                point += 1
            at_begin, at_end = _on_piece(curves, pair, passed, begin), _on_piece(curves, pair, point, end)
            soonest = max(begin + at_begin, opens) - SAFETY
            if soonest > deadline:
                break
            last = min(deadline, max(end + at_end, opens) + SAFETY)
            cell = (bucket - first, origin, target)
            legs.minutes[cell] = (max(min(least, at_begin, at_end), opens - end) + service) * (1 - SINGLE_SLACK)
            legs.soonest[cell] = max(bucket + 1, int((soonest + service - scope.start) / step))
            legs.latest[cell] = min(rows - 1, max(bucket + 1, int((last + service - scope.start) / step)))


@kernel(error_model="numpy")
def _on_piece(curves: Curves, pair: int, passed: int, departure: float) -> float:
    """`travel_minutes` without the search, when it is known how many of the pair's points have passed."""
    offset, base = curves.offsets[pair], curves.departure_offsets[pair]
    before, after = max(passed - 1, 0), min(passed, curves.offsets[pair + 1] - offset - 1)
    span = max(curves.departures[base + after] - curves.departures[base + before], 1e-300)
    rise = curves.minutes[offset + after] - curves.minutes[offset + before]
    return curves.minutes[offset + before] + rise * (departure - curves.departures[base + before]) / span
