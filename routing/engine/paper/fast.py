"""The fitting LP by Mehrotra's interior-point method, with everything but the speeds eliminated.

Each arc's x_max and x_min appear in that arc's rows alone, so a Newton step needs only a dense system with one
equation for each speed. Speeds are counted in units of ρ here.
"""

from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.solvers import Watch
from routing.engine.paper.lengths import LengthMatrix
from routing.engine.paper.trips import Trips

# It stops when the duality gap is this share of ζ, or, for a perfect fit, of the arcs' total length.
GAP = 1e-5
PERFECT = 1e-10
MAX_STEPS = 500
TO_BOUNDARY = 0.99


class _Step(NamedTuple):
    slack: Floats
    dual: Floats
    slack_room: float
    dual_room: float


def fast_fit(trips: Trips, watch: Watch) -> tuple[Floats, bool]:
    """The speeds, and whether they are optimal. Out of time, they are the best so far."""
    best = np.ones(len(trips.times))
    best_zeta, negligible = trips.zeta(best), PERFECT * trips.mean_lengths(best).sum()
    proven = best_zeta <= negligible
    if not proven:
        with threadpool_limits(1):
            point = _Point(trips)
            for _ in range(MAX_STEPS):
                proven = point.gap() <= GAP * point.zeta() + negligible
                if proven or not watch.left():
                    break
                point.advance()
        # The LP leaves a period's speed free if no arc with two or more trips touches it. Such a speed is set to ρ.
        speeds = np.where(point.weighed, point.speeds / point.speeds[point.weighed].min(), 1.0)
        best = speeds if trips.zeta(speeds) < best_zeta else best
    return best * trips.least_speed, bool(proven)


class _Point:
    """Slacks and their duals, in three parts: x_max - x for each trip, x - x_min for each trip, and y - ρ."""

    def __init__(self, trips: Trips) -> None:
        self.matrix = LengthMatrix(trips)
        self.firsts, self.counts = trips.offsets[:-1], np.diff(trips.offsets)
        count = len(trips.end)
        self.most, self.least, self.floor = slice(count), slice(count, 2 * count), slice(2 * count, None)
        self.weighed = self.matrix.transposed_times(self._spread(self.counts > 1).astype(float)) > 1e-7

        speeds = np.full(len(trips.times), 2.0)
        lengths = self.matrix.times(speeds)
        longest, shortest = np.maximum.reduceat(lengths, self.firsts), np.minimum.reduceat(lengths, self.firsts)
        room = longest - shortest + (longest - shortest).mean()
        above, below = self._spread(longest + room) - lengths, lengths - self._spread(shortest - room)
        shares = self._spread(1 / self.counts)
        self.slack = np.concatenate([above, below, speeds - 1])
        self.dual = np.concatenate([shares, shares, np.full(len(speeds), room.sum() / len(speeds))])

    @property
    def speeds(self) -> Floats:
        return 1 + self.slack[self.floor]

    def zeta(self) -> float:
        return float(self.slack[self.most][self.firsts].sum() + self.slack[self.least][self.firsts].sum())

    def gap(self) -> float:
        """The duality gap, with what the duals still miss of feasibility counted against it."""
        residual = self.matrix.transposed_times(self.dual[self.most] - self.dual[self.least]) - self.dual[self.floor]
        return float(self.slack @ self.dual + np.abs(residual) @ self.speeds)

    def advance(self) -> None:
        weights = self.dual / self.slack
        system = self.matrix.scatter(weights[self.most]) + self.matrix.scatter(weights[self.least])
        system += np.diag(weights[self.floor] + 1e-14 * np.abs(system.diagonal()).max())
        guess = self._step(system, weights, np.zeros_like(weights))
        gap = self.slack @ self.dual
        reached = (self.slack + guess.slack_room * guess.slack) @ (self.dual + guess.dual_room * guess.dual)
        aim = (reached / gap) ** 3 * gap / len(weights)
        step = self._step(system, weights, (aim - guess.slack * guess.dual) / self.slack)
        self.slack += TO_BOUNDARY * step.slack_room * step.slack
        self.dual += TO_BOUNDARY * step.dual_room * step.dual

    def _step(self, system: Floats, weights: Floats, aim: Floats) -> _Step:
        """The Newton step after which each dual is `aim - weights * change of slack`, and each arc's sum to 1."""
        pulls, totals = [], []
        for side in (self.most, self.least):
            totals.append(self._sum(weights[side]))
            pulls.append(aim[side] - weights[side] * self._spread((self._sum(aim[side]) - 1) / totals[-1]))
        pull = aim[self.floor] - self.matrix.transposed_times(pulls[0] - pulls[1])
        speeds = np.asarray(np.linalg.solve(system, pull), np.float64)
        lengths = self.matrix.times(speeds)
        slack = np.concatenate([-lengths, lengths, speeds])
        for side, total in zip((self.most, self.least), totals, strict=True):
            slack[side] += self._spread((self._sum(aim[side] - weights[side] * slack[side]) - 1) / total)
        dual = aim - weights * slack - self.dual
        return _Step(slack, dual, _room(self.slack, slack), _room(self.dual, dual))

    def _sum(self, by_trip: Floats) -> Floats:
        return np.add.reduceat(by_trip, self.firsts)

    def _spread(self, by_arc: np.ndarray) -> Floats:
        return np.repeat(by_arc, self.counts)


def _room(values: Floats, change: Floats) -> float:
    """The share of `change`, at most all of it, that keeps `values` from going below 0."""
    return 1 / max(1.0, -float((change / values).min()))
