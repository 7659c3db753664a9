"""Moves the prizes and tolls towards a higher bound. Nothing here bears on validity.

The cost of the cheapest walk has corners, so each step maximises a smooth stand-in by L-BFGS-B: the soft minimum
`-temperature * log(sum(exp(-cost / temperature)))` over the walks of the core. The temperature falls from step to step,
which brings the soft minimum nearer to the true one.

A long step could make some walk outside the core the cheapest. Two things guard against that: a penalty on the step's
square, as in a proximal bundle method, and the mean walk of each of the last few cores, which stays in the sum.
"""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routing.engine.bounds.core import Core, draw_walks, spread
from routing.engine.bounds.memory import Memory
from routing.engine.bounds.prizes import Prizes
from routing.engine.bounds.timed_tolls import TimedTolls
from routing.engine.numerics.arrays import Floats, Ints

# The temperature, as a share of a tour's mean leg, and the factor by which each step lowers it.
_HOTTEST, _COLDEST, _COOLING = 0.12, 0.004, 0.93
# The core's margin, and the most that one step changes a prize or toll, as multiples of the temperature.
_LEAST_MARGIN, _MOST_MARGIN = 6, 20
_LONGEST_STEP = 1.5
_LEAST_PENALTY, _AREA_PENALTY, _PENALTY_GROWTH = 0.2, 0.1, 2.25
# A day of 200 has about a thousand prizes and tolls, and a step with far fewer evaluations leaves much of its gain.
_EVALUATIONS = 60
_CORES_KEPT, _WALKS_DRAWN = 5, 100
_NEGLIGIBLE_FLOW = 1e-5
_OVERFLOW = 1e9


class _MeanWalk(NamedTuple):
    arcs: Ints
    """Timed arcs, in order."""
    flow: Floats
    cost: float
    """Before prizes and tolls."""
    log_weight: float


class Tuner:
    def __init__(self, prizes: Prizes, usual: Floats, leg: float, periods: int = 1) -> None:
        """`usual` has each arc's mean minutes, and `leg` is the mean leg of a tour. One period has no timed tolls."""
        self.prizes, self.memory, self.leg = prizes, Memory(usual), leg
        self.timed = TimedTolls.none(periods, len(usual))
        self.margin = leg / 2
        """How much dearer than the cheapest the core's walks may be."""
        self.past: deque[_MeanWalk] = deque(maxlen=_CORES_KEPT)
        self._size, self._heat, self._penalty = len(usual), _HOTTEST, 1.0
        self._last_step = np.zeros(len(usual))
        # Raising the prizes of a whole area together draws walks into it, so such steps are penalised more.
        nearness = np.where(np.eye(len(usual)), -1, usual + usual.T).argsort(axis=1).argsort(axis=1)
        areas = [(nearness < count) / np.sqrt(count) for count in (8, 1 + len(usual) // 3)]
        self._area_penalty = _AREA_PENALTY * sum(area.T @ area for area in areas)

    def step(self, core: Core, bound: float, most_states: int) -> None:
        """Changes the prizes, tolls, groups and memory, given the core and the bound that they had."""
        from scipy.optimize import Bounds, minimize

        prizes, timed, size = self.prizes, self.timed, self._size
        # A step holds the prizes, the tolls and then the timed tolls, in temperatures.
        amounts, split = np.append(prizes.amounts, timed.amounts), len(prizes.amounts)
        temperature = min(self._heat * self.leg, self.margin / _LEAST_MARGIN)
        soft = _SoftMinimum(core, temperature, prizes, timed)
        past_slopes = np.array([self._slope(walk.arcs, walk.flow) for walk in self.past]).reshape(-1, len(amounts))
        dearer = np.array([walk.cost for walk in self.past]) + past_slopes @ amounts - bound
        past_weights = np.array([walk.log_weight for walk in self.past]) - dearer / temperature

        def loss(step: Floats) -> tuple[float, Floats]:
            """How far the step lowers the soft minimum, plus its penalty; and the gradient."""
            if (log_weight := soft.weigh(step)) is None:
                return _OVERFLOW, step
            logs = np.append(log_weight, past_weights - past_slopes @ step)
            whole, penalty = np.logaddexp.reduce(logs), self._penalty * step
            penalty[:size] += self._penalty * (self._area_penalty @ step[:size])
            return whole + penalty @ step / 2, penalty - np.exp(logs - whole) @ np.vstack([soft.slope(), past_slopes])

        step = np.zeros(len(amounts))
        if (log_weight := soft.weigh(step)) is not None:
            used = soft.flow > _NEGLIGIBLE_FLOW
            arcs, flow = soft.arcs[used], soft.flow[used]
            self.past.append(_MeanWalk(arcs, flow, bound - float(self._slope(arcs, flow) @ amounts), log_weight))
            # A prize may go below 0, but a toll may not.
            lowest = np.maximum(-_LONGEST_STEP, np.append(np.full(size, -np.inf), -amounts[size:] / temperature))
            limits, options = Bounds(lowest, _LONGEST_STEP), {"maxfun": _EVALUATIONS, "maxcor": _EVALUATIONS}
            step = minimize(loss, step, jac=True, method="L-BFGS-B", bounds=limits, options=options).x
        if soft.weigh(step) is not None:
            self.memory.forbid(draw_walks(core, soft.chances(), size, _WALKS_DRAWN), most_states)
            amounts = amounts + temperature * step
            amounts[size:][amounts[size:] < 1e-9 * temperature] = 0.0
            all_day = _all_day(soft.arcs, soft.flow, size)
            self.prizes = Prizes(prizes.groups, amounts[:split]).regrouped(all_day, max(15, size // 4))
            timed = replace(timed, amounts=amounts[split:])
            self.timed = timed.recut(soft.arcs, soft.flow, soft.slope()[split:], size // 2)
        self._adapt(step[:size])

    def _slope(self, arcs: Ints, flow: Floats) -> Floats:
        return np.append(self.prizes.slope(_all_day(arcs, flow, self._size)), self.timed.excess(arcs) @ flow)

    def _adapt(self, step: Floats) -> None:
        """A step that undoes the last one raises the penalty, and one that keeps its direction lowers it."""
        cosine = float(step @ self._last_step / (np.linalg.norm(step) * np.linalg.norm(self._last_step) + 1e-12))
        self._penalty, self._last_step = max(_LEAST_PENALTY, self._penalty * _PENALTY_GROWTH**-cosine), step
        self._heat = max(_COLDEST, self._heat * _COOLING)
        self.margin = min(self.margin, _MOST_MARGIN * self._heat * self.leg)


class _SoftMinimum:
    """The core's walks, each weighted by `exp(-cost / temperature)` after a step."""

    def __init__(self, core: Core, temperature: float, prizes: Prizes, timed: TimedTolls) -> None:
        used = np.bincount(core.arc) > 0
        self.arcs = np.flatnonzero(used)
        self.flow = np.empty(len(self.arcs))
        """The mean use of each of the timed `arcs`, as last weighed."""
        self._core = core._replace(arc=(np.cumsum(used) - 1).astype(np.uint32)[core.arc])
        self._weights, self._onward = np.exp(-core.regret / temperature), np.empty(core.target.max() + 1)
        self._prizes, self._excess, self._size = prizes, timed.excess(self.arcs), len(prizes.visits)

    def weigh(self, step: Floats) -> float | None:
        """The logarithm of the walks' whole weight, or None if it overflows."""
        split = len(self._prizes.amounts)
        change = Prizes(self._prizes.groups, step[:split])
        self._boosts = np.exp(change.by_arc.ravel()[self.arcs % self._size**2] - step[split:] @ self._excess)
        total = spread(self._core, self._weights, self._boosts, self._onward, self.flow)
        return np.log(total) - change.due if 0 < total < np.inf and np.isfinite(self.flow).all() else None

    def slope(self) -> Floats:
        """How the bound changes with each prize and toll."""
        return np.append(self._prizes.slope(_all_day(self.arcs, self.flow, self._size)), self._excess @ self.flow)

    def chances(self) -> Floats:
        """For each edge, the share of the walks at its source that take it."""
        core = self._core
        return self._weights * self._boosts[core.arc] * self._onward[core.target] / (self._onward[core.source] + 1e-300)


def _all_day(arcs: Ints, flow: Floats, size: int) -> Floats:
    """The flow on timed arcs, added up by origin and target."""
    return np.bincount(arcs % size**2, flow, size**2).astype(np.float64).reshape(size, size)
