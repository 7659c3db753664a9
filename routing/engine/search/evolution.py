"""Several tours are annealed in turns and crossed, and fewer are kept as they cool."""

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Ints
from routing.engine.progress import Progress
from routing.engine.route.timing import Tour
from routing.engine.search.anneal import anneal
from routing.engine.search.budget import Budget
from routing.engine.search.day import prepare
from routing.engine.search.first_tour import varied_order
from routing.engine.search.population import child, survivors
from routing.engine.search.schedule import POLISH_FROM, AnnealingSchedule
from routing.engine.search.state import Acceptance, new_state

_CHILDREN_PER_TOUR = 0.7
# At first, survivors differ by this share of the day in when they serve the average customer.
_APART = 0.05
_ROUNDING = 1e-6


class Evolution:
    def __init__(self, problem: Problem, first: Tour, budget: Budget, seed: int, progress: Progress) -> None:
        self.improvements = [(budget.elapsed, first.minutes, first.late_minutes)]
        self._problem, self._first, self._budget, self._progress = problem, first, budget, progress
        self._random = np.random.default_rng(seed)
        self._day = prepare(problem, problem.times.mean(problem.start, problem.start + first.minutes))
        self._state = new_state(first, self._random)
        self._schedule = AnnealingSchedule(problem, self._day, first.minutes, budget.expected)

    def run(self) -> Ints:
        """Use up the budget and return the best order."""
        orders = [self._first.order.copy()]
        while len(orders) < self._schedule.tours and self._before(POLISH_FROM):
            orders.append(varied_order(self._problem, self._day.usual, self._first.minutes, self._random))
        while self._before(POLISH_FROM):
            orders = self._next_generation(orders)
        best = self._state.best_order.copy()
        while self._before(1.0):
            self._take_turn(best, self._schedule.polish())
        return self._state.best_order

    def _next_generation(self, orders: list[Ints]) -> list[Ints]:
        share, best = self._budget.share, self._state.best[0]
        acceptance = self._schedule.acceptance_at(share, int(best["late_stops"]))
        costs = []
        for order in orders:
            costs.append(self._take_turn(order, acceptance))
            if not self._before(POLISH_FROM):
                return orders
        cost_of_best = best["departure"] + acceptance.penalty * best["late"] - acceptance.rebate * best["waited"]
        self._schedule.adjust_penalty(lateness_pays=min(costs) < cost_of_best - _ROUNDING)
        ranked = [orders[k] for k in np.argsort(costs, kind="stable")]
        kept = survivors(ranked, self._schedule.tours_at(share), _APART * (1 - share) * self._problem.size)
        children = int(_CHILDREN_PER_TOUR * len(kept) + self._random.random())
        return kept + [child(kept, self._random) for _ in range(children)]

    def _before(self, share: float) -> bool:
        """Report progress, which is also where a run is cancelled, and tell whether `share` is still to come."""
        used = self._budget.share
        self._progress(used, "Searching")
        return used < share

    def _take_turn(self, order: Ints, acceptance: Acceptance) -> float:
        cost = anneal(self._day, self._state, acceptance, order, self._budget.take(self._schedule.turn))
        best = self._state.best[0]
        minutes, late = float(best["departure"]) - self._problem.start, float(best["late"])
        _, last_minutes, last_late = self.improvements[-1]
        if late < last_late - _ROUNDING or minutes < last_minutes - _ROUNDING:
            self.improvements.append((self._budget.elapsed, minutes, late))
        return cost
