"""The day cut into time buckets. Every rounding favours the driver, so each rival tour is a walk through the grid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from routing.engine.bounds.odometer import Odometer, least_distance, steady_odometer
from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import LEAN, kernel
from routing.engine.numerics.curves import Curves
from routing.engine.numerics.pieces import PIECE, arrival_on

# Scaling by this before storing in single precision makes sure that the rounding goes down.
SINGLE_SLACK = 2.0**-22
# Multiples of these irrational numbers have evenly spread fractions.
_BUCKET_DITHER, _PLACE_DITHER = 0.618034, 0.754878


class BucketLegs(NamedTuple):
    """By bucket, origin and target: the least cost until leaving the target, and the buckets where that may be."""

    minutes: NDArray[np.float32]
    soonest: NDArray[np.int16]
    latest: NDArray[np.int16]
    """Under `soonest` for a leg that no rival drives."""


class TimeGrid:
    def __init__(self, problem: Problem, scope: Scope, buckets: int, odometer: Odometer | None = None) -> None:
        """With an `odometer`, legs cost their distance on it in place of their minutes."""
        self.odometer = odometer or steady_odometer(scope)
        self.curves, self.scope, self.size = problem.times.curves, scope, problem.size
        self.buckets, self.step = buckets, (scope.end - scope.start) / buckets
        least = problem.times.least(scope.start, scope.end)
        self.lead = _leads(np.floor((least + scope.service) / self.step - SAFETY))
        self.rows = buckets + int(self.lead.max()) + 2

    def periods(self, count: int) -> Ints:
        """Each bucket's period, when the day has `count` of them."""
        return np.minimum(np.arange(self.rows) * count // self.buckets, count - 1)

    def new_legs(self, buckets: int) -> BucketLegs:
        shape = (buckets, self.size, self.size)
        return BucketLegs(np.zeros(shape, np.float32), np.ones(shape, np.int16), np.zeros(shape, np.int16))

    def fill(self, legs: BucketLegs, first: int, *, sampled: bool = False) -> None:
        """Fills new `legs` for the buckets from `first` on.

        A `sampled` leg is driven from the middle of its bucket and ends in one bucket. That gives no bound, but a
        coarse grid then acts much like a fine one, where walks cannot hurry through some hours and linger in others.
        """
        piece = np.zeros(1, PIECE)[0]
        _fill(self.curves, self.scope, self.odometer, self.step, self.lead, self.rows, first, sampled, legs, piece)


def _leads(steps: Floats) -> Ints:
    """How many buckets a tour's walk can be ahead of its true time at each place.

    A walk moves on by a bucket at every leg, also at one shorter than that, and falls back in line on longer legs.
    `steps` has the fewest whole buckets that each leg takes.
    """
    np.fill_diagonal(steps, np.inf)
    steps[:, 0] = np.inf
    gains = (steps < 1).any(axis=0)
    steps[0] = np.inf
    lead = np.zeros(len(steps))
    # Each short leg within a cluster can put the walk one more bucket ahead. Clusters are merged until every leg
    # out of one takes enough buckets for the true time to catch up.
    while True:
        cluster = connected_components(steps - 1 < lead[:, None], directed=False)[1]
        lead, before = np.bincount(cluster, gains)[cluster], lead
        if (lead == before).all():
            break
    for _ in range(3):
        lead = np.minimum(lead, np.maximum(gains, (lead[:, None] + 1 - steps).max(axis=0)))
    return lead.astype(np.int64)


@kernel("pieces", **LEAN)
def _fill(
    curves: Curves,
    scope: Scope,
    odometer: Odometer,
    step: float,
    lead: Ints,
    rows: int,
    first: int,
    sampled: bool,
    legs: BucketLegs,
    piece: np.void,
) -> None:
    steady, speed = len(odometer.clock) == 2, odometer.distance[1] / (odometer.clock[1] - odometer.clock[0])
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
        piece["end"] = -np.inf
        for bucket in range(first, min(first + len(legs.minutes), rows - 1 if origin else 1)):
            begin = max(earliest, scope.start + (bucket - lead[origin]) * step) - SAFETY
            end = min(latest, scope.start + (bucket + 1) * step) + SAFETY
            if begin > end:
                continue
            cell = (bucket - first, origin, target)
            if sampled:
                now = min(max(begin, scope.start + (bucket + 0.5) * step), end)
                arrival = max(arrival_on(curves, pair, now, piece), opens)
                if arrival - (now - begin) > deadline:
                    break
                minutes = arrival + service - now
                # Rounding up or down by turns keeps a walk's clock right on average.
                after = bucket + minutes / step + (bucket * _BUCKET_DITHER + origin * _PLACE_DITHER) % 1
                legs.minutes[cell] = least_distance(odometer, now, now, minutes)
                legs.soonest[cell] = legs.latest[cell] = min(rows - 1, max(bucket + 1, int(after)))
                continue
            arrival = arrival_on(curves, pair, begin, piece)
            soonest, least, now = max(arrival, opens) - SAFETY, arrival - begin, begin
            if soonest > deadline:
                break
            while now < end:
                now = min(piece["end"], end)
                arrival = arrival_on(curves, pair, now, piece)
                least = min(least, arrival - now)
            last, minutes = min(deadline, max(arrival, opens) + SAFETY), max(least, opens - end, 0.0) + service
            cost = minutes * speed if steady else least_distance(odometer, begin, end, minutes)
            legs.minutes[cell] = cost * (1 - SINGLE_SLACK)
            legs.soonest[cell] = max(bucket + 1, int((soonest + service - scope.start) / step))
            legs.latest[cell] = min(rows - 1, max(bucket + 1, int((last + service - scope.start) / step)))
