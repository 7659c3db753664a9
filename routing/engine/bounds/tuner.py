"""Moves the prizes towards a higher bound.

The cost of the cheapest walk is replaced by a soft minimum over the core, which is smooth, so that a quasi-Newton
method applies. The soft minimum hardens from step to step, and a spring keeps each step within the core's reach.
"""

import numpy as np

from routing.engine.arrays import Floats
from routing.engine.bounds.core import Core, draw_walks, spread
from routing.engine.bounds.memory import Memory
from routing.engine.bounds.prizes import Prizes

# Temperatures are shares of the mean leg; steps are in temperatures.
_HOTTEST, _COLDEST, _COOLING = 0.12, 0.004, 0.93
_LEAST_MARGIN, _MOST_MARGIN = 6, 20
_LONGEST_STEP = 1.5
_SOFTEST_SPRING = 0.2
_EVALUATIONS = 20
_WALKS_DRAWN = 100


class Tuner:
    def __init__(self, prizes: Prizes, memory: Memory, leg: float) -> None:
        self.prizes, self.memory, self.leg = prizes, memory, leg
        self.margin = leg / 2
        """How much dearer than the cheapest the core's walks may be."""
        self._heat, self._spring = _HOTTEST, 1.0
        self._last_step = np.zeros(len(prizes.visits))

    def step(self, core: Core, most_states: int) -> None:
        from scipy.optimize import minimize

        size, groups = len(self._last_step), self.prizes.groups
        temperature = min(self._heat * self.leg, self.margin / _LEAST_MARGIN)
        weights = np.exp(-core.regret / temperature)
        onward, flow = np.empty(core.source[-1] + 2), np.empty((size, size))

        def loss(step: Floats) -> tuple[float, Floats]:
            change = Prizes(groups, step)
            total = spread(core, weights, np.exp(change.by_arc).ravel(), onward, flow.ravel())
            if not (0 < total < np.inf and np.isfinite(flow).all()):
                flow.fill(0.0)
                return 1e9, step
            return np.log(total) - change.due + self._spring * step @ step / 2, self._spring * step - change.slope(flow)

        lowest = np.maximum(-_LONGEST_STEP, np.append(np.full(size, -np.inf), -self.prizes.tolls / temperature))
        limits = [(low, _LONGEST_STEP) for low in lowest]
        options = {"maxfun": _EVALUATIONS, "maxcor": _EVALUATIONS}
        step = minimize(loss, np.zeros(len(lowest)), jac=True, method="L-BFGS-B", bounds=limits, options=options).x
        if loss(step)[0] < 1e9:
            chances = weights * np.exp(Prizes(groups, step).by_arc).ravel()[core.arc] * onward[core.target]
            self.memory.forbid(
                draw_walks(core, chances / (onward[core.source] + 1e-300), size, _WALKS_DRAWN), most_states
            )
            amounts = self.prizes.amounts + temperature * step
            amounts[size:][amounts[size:] < 1e-9 * temperature] = 0.0
            self.prizes = Prizes(groups, amounts).regrouped(flow, max(15, size // 4))
        self._adapt(step[:size])

    def _adapt(self, step: Floats) -> None:
        """Steps that go to and fro stiffen the spring, and steps that keep their direction soften it."""
        cosine = step @ self._last_step / (np.linalg.norm(step) * np.linalg.norm(self._last_step) + 1e-12)
        self._spring, self._last_step = max(_SOFTEST_SPRING, self._spring * 2.25**-cosine), step
        self._heat = max(_COLDEST, self._heat * _COOLING)
        self.margin = min(self.margin, _MOST_MARGIN * self._heat * self.leg)
