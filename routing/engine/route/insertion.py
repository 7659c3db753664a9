"""Asking the evaluator whether one more customer fits into a plan."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.evaluation import Evaluation, evaluate
from routing.engine.route.rules import able_vans, fits

# In stops timed: enough for every gap of a small day, and about a tenth of a second on a large one.
_EFFORT, _EFFORT_PER_TOUR = 12_000, 15
_LEAST_GAPS_TRIED = 3


class Insertions:
    """Tries the likeliest gaps first, and shares a limited effort among so many `customers`."""

    def __init__(self, problem: Problem, tours: Iterable[Evaluation], customers: int) -> None:
        self.problem = problem
        self.tours = {each.van.id: each for each in tours}
        self._likeness = {van.id: van.likeness for van in problem.vans}
        self._minutes = problem.times.sample([problem.start])[:, :, 0]
        self._alone: dict[tuple[int, str], Evaluation] = {}
        self._effort_left, self._effort_each = _EFFORT, _EFFORT / customers

    def alone(self, stop: int, van: Vehicle) -> Evaluation:
        """The tour of this customer only. Vans alike share that of the first one asked about."""
        key = stop, self._likeness[van.id]
        if key not in self._alone:
            self._alone[key] = evaluate(self.problem, [stop], van)
        return self._alone[key]

    def too_much(self, stop: int, van: Vehicle) -> list[tuple[str, float]]:
        """The kinds and amounts of the customer's goods that the van has no room for, wherever it serves them."""
        place, carried = self.problem.places[stop], self.tours[van.id].loads if van.id in self.tours else {}
        return [
            (kind, size)
            for sizes, at in ((place.loads, 0), (place.pickups, -1))
            for kind, size in sizes.items()
            if kind in carried and not fits(carried[kind][at] + size, van.capacities.get(kind, np.inf))
        ]

    def tried(self, stop: int, vans: Sequence[Vehicle]) -> list[Evaluation]:
        """Tours of these vans with `stop` added, whatever rules they break. Those that add least come first."""
        if self._effort_left <= 0:
            return []
        out = [van for van in vans if van.id in self.tours and not self.too_much(stop, van)]
        idle = {self._likeness[van.id]: van for van in reversed(vans) if van.id not in self.tours}
        tried = [evaluate(self.problem, [stop], van) for van in reversed(idle.values())]
        gaps = [(cost, k, gap) for k, van in enumerate(out) for gap, cost in enumerate(self.estimates(stop, van))]
        # Estimating a tour costs far less than timing it.
        effort = _EFFORT_PER_TOUR * len(tried) + (_EFFORT_PER_TOUR * len(out) + len(gaps)) // 5
        for number, (_, k, gap) in enumerate(sorted(gaps)):
            if effort > (self._effort_each if number >= _LEAST_GAPS_TRIED else self._effort_left):
                break
            order = self.tours[out[k].id].tour.order.tolist()
            tried.append(evaluate(self.problem, [*order[:gap], stop, *order[gap:]], out[k]))
            # Choosing a departure grows with the square of the stops.
            effort += _EFFORT_PER_TOUR + len(order) + len(order) ** 2 // 100
        self._effort_left -= effort
        return sorted(tried, key=self._added)

    def estimates(self, stop: int, van: Vehicle) -> list[float]:
        """By gap, the detour and the minutes by which the van would miss the customer's hours."""
        tour, minutes = self.tours[van.id].tour, self._minutes
        gaps, origins, targets = len(tour.order) + 1, tour.stops[:-1], tour.stops[1:]
        detour = minutes[tour.stops[:gaps], stop]
        arrival = tour.departure[:gaps] + detour
        detour[: len(targets)] += minutes[stop, targets] - minutes[origins, targets]
        missed = np.maximum(self.problem.window_start[stop] - arrival, arrival - self.problem.window_end[stop])
        return (detour + np.maximum(missed, 0)).tolist()

    def _added(self, trial: Evaluation) -> tuple[float, float]:
        if trial.van.id not in self.tours:
            return trial.tour.late_minutes, trial.tour.minutes + trial.van.fixed_minutes
        before = self.tours[trial.van.id].tour
        return trial.tour.late_minutes - before.late_minutes, trial.tour.minutes - before.minutes


def with_all_that_fit(
    problem: Problem, orders: Mapping[str, list[int]], vans: Sequence[Vehicle], customers: Sequence[int]
) -> dict[str, list[int]]:
    """The orders of these vans, with each of the `customers` that the evaluator finds a gap for, by priority."""
    if not customers:
        return dict(orders)
    tours = [evaluate(problem, orders[van.id], van) for van in vans if van.id in orders]
    insertions, waiting = Insertions(problem, tours, len(customers)), list(customers)
    # One more stop can be a short cut for a customer who did not fit before.
    while True:
        left_out = []
        for stop in sorted(waiting, key=lambda stop: -problem.places[stop].priority):
            tried = insertions.tried(stop, able_vans(problem.places[stop], vans))
            if best := next((trial for trial in tried if not trial.broken), None):
                insertions.tours[best.van.id] = best
            else:
                left_out.append(stop)
        if len(left_out) == len(waiting):
            return {van: each.tour.order.tolist() for van, each in insertions.tours.items()}
        waiting = left_out
