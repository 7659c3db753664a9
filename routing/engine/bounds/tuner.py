"""Moves the prizes towards a higher bound.

The cost of the cheapest walk is replaced by a soft minimum over the core, which is smooth, so that a quasi-Newton
method applies. The soft minimum hardens from step to step. Walks outside the core are kept at bay in two ways: a spring
shortens each step, and the last few cores stay in the minimum, each as its mean walk.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from routing.engine.arrays import Floats
from routing.engine.bounds.core import Core, draw_walks, spread
from routing.engine.bounds.memory import Memory
from routing.engine.bounds.prizes import Prizes

# Temperatures are shares of the mean leg. Steps and margins are in temperatures.
_HOTTEST, _COLDEST, _COOLING = 0.12, 0.004, 0.93
_LEAST_MARGIN, _MOST_MARGIN = 6, 20
_LONGEST_STEP = 1.5
_SOFTEST_SPRING, _AREA_STIFFNESS = 0.2, 0.1
_EVALUATIONS, _CORES_KEPT, _WALKS_DRAWN = 20, 5, 100
_OVERFLOW = 1e9


class _MeanWalk(NamedTuple):
    flow: Floats
    minutes: float
    log_weight: float


class Tuner:
    def __init__(self, prizes: Prizes, usual: Floats, leg: float) -> None:
        """`usual` has each arc's mean minutes, and `leg` is the mean leg of a tour."""
        self.prizes, self.memory, self.leg = prizes, Memory(usual), leg
        self.margin = leg / 2
        """How much dearer than the cheapest the core's walks may be."""
        self.past: deque[_MeanWalk] = deque(maxlen=_CORES_KEPT)
        self._heat, self._spring = _HOTTEST, 1.0
        self._last_step = np.zeros(len(usual))
        # Raising a whole area's prizes together draws walks into it, so the spring is stiffer that way.
        nearness = np.where(np.eye(len(usual)), -1, usual + usual.T).argsort(axis=1).argsort(axis=1)
        areas = [(nearness < count) / np.sqrt(count) for count in (8, 1 + len(usual) // 3)]
        self._area_stiffness = _AREA_STIFFNESS * sum(area.T @ area for area in areas)

    def step(self, core: Core, bound: float, most_states: int) -> None:
        """Changes the prizes, groups and memory, given the core and the bound that they had."""
        from scipy.optimize import minimize

        prizes, size = self.prizes, len(self._last_step)
        temperature = min(self._heat * self.leg, self.margin / _LEAST_MARGIN)
        weights = np.exp(-core.regret / temperature)
        onward, flow = np.empty(core.target.max() + 1), np.empty((size, size))
        stiffness = np.eye(len(prizes.amounts))
        stiffness[:size, :size] += self._area_stiffness
        dearer = [walk.minutes - (walk.flow * prizes.by_arc).sum() + prizes.due - bound for walk in self.past]
        past_weights = np.array([walk.log_weight for walk in self.past]) - np.array(dearer) / temperature
        past_slopes = np.array([prizes.slope(walk.flow) for walk in self.past]).reshape(-1, len(stiffness))

        def loss(step: Floats) -> tuple[float, Floats]:
            change = Prizes(prizes.groups, step)
            total = spread(core, weights, np.exp(change.by_arc).ravel(), onward, flow.ravel())
            if not (0 < total < np.inf and np.isfinite(flow).all()):
                return _OVERFLOW, step
            logs = np.append(np.log(total) - change.due, past_weights - past_slopes @ step)
            whole, pull = np.logaddexp.reduce(logs), self._spring * stiffness @ step
            return whole + pull @ step / 2, pull - np.exp(logs - whole) @ np.vstack([change.slope(flow), past_slopes])

        step = np.zeros(len(stiffness))
        if loss(step)[0] < _OVERFLOW:
            self.past.append(
                _MeanWalk(flow.copy(), bound - prizes.due + (flow * prizes.by_arc).sum(), np.log(onward[0]))
            )
            lowest = np.maximum(-_LONGEST_STEP, np.append(np.full(size, -np.inf), -prizes.tolls / temperature))
            limits, options = [(low, _LONGEST_STEP) for low in lowest], {"maxfun": _EVALUATIONS, "maxcor": _EVALUATIONS}
            step = minimize(loss, step, jac=True, method="L-BFGS-B", bounds=limits, options=options).x
        if loss(step)[0] < _OVERFLOW:
            chances = weights * np.exp(Prizes(prizes.groups, step).by_arc).ravel()[core.arc] * onward[core.target]
            chances /= onward[core.source] + 1e-300
            self.memory.forbid(draw_walks(core, chances, size, _WALKS_DRAWN), most_states)
            amounts = prizes.amounts + temperature * step
            amounts[size:][amounts[size:] < 1e-9 * temperature] = 0.0
            self.prizes = Prizes(prizes.groups, amounts).regrouped(flow, max(15, size // 4))
        self._adapt(step[:size])

    def _adapt(self, step: Floats) -> None:
        """Steps that go to and fro stiffen the spring, and steps that keep their direction soften it."""
        cosine = step @ self._last_step / (np.linalg.norm(step) * np.linalg.norm(self._last_step) + 1e-12)
        self._spring, self._last_step = max(_SOFTEST_SPRING, self._spring * 2.25**-cosine), step
        self._heat = max(_COLDEST, self._heat * _COOLING)
        self.margin = min(self.margin, _MOST_MARGIN * self._heat * self.leg)
