"""Asking the evaluator whether one more customer fits into a plan."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.costs import rates_in_minutes, rates_in_money
from routing.engine.route.evaluation import Evaluation, evaluate
from routing.engine.route.rules import able_vans, fits, trip_for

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
        """The tour of only this customer and those linked to it. Vans alike share that of the first one."""
        key = stop, self._likeness[van.id]
        if key not in self._alone:
            self._alone[key] = evaluate(self.problem, self._on_its_own(stop, van), van)
        return self._alone[key]

    def too_much(self, stop: int, van: Vehicle) -> list[tuple[str, float]]:
        """The kinds and amounts of the customer's goods that the van has no room for, wherever it serves them."""
        if van.reload_minutes is not None or stop in self.problem.sources:
            return []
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
        tried = [evaluate(self.problem, self._on_its_own(stop, van), van) for van in reversed(idle.values())]
        gaps = [(cost, k, way) for k, van in enumerate(out) for cost, way in self._ways(stop, van)]
        # Estimating a tour costs far less than timing it.
        effort = _EFFORT_PER_TOUR * len(tried) + (_EFFORT_PER_TOUR * len(out) + len(gaps)) // 5
        for number, (_, k, (gap, added)) in enumerate(sorted(gaps)):
            if effort > (self._effort_each if number >= _LEAST_GAPS_TRIED else self._effort_left):
                break
            order = self.tours[out[k].id].tour.order.tolist()
            tried.append(evaluate(self.problem, [*order[:gap], *added, *order[gap:]], out[k]))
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

    def with_changed_van(self, stop: int, van: Vehicle) -> Evaluation | None:
        """A tour with `stop` that keeps the rules, if the van of this id were as given."""
        if self._effort_left <= 0:
            return None
        order = self.tours[van.id].tour.order.tolist() if van.id in self.tours else []
        ways = [way for _, way in sorted(self._ways(stop, van))] if order else [(0, self._on_its_own(stop, van))]
        if order and van.reload_minutes is not None:
            ways.sort(key=lambda way: self.problem.depot_of(van) not in way[1])
        for gap, added in ways[:_LEAST_GAPS_TRIED]:
            self._effort_left -= _EFFORT_PER_TOUR + len(order)
            if not (trial := evaluate(self.problem, [*order[:gap], *added, *order[gap:]], van)).broken:
                return trial
        return None

    def _on_its_own(self, stop: int, van: Vehicle) -> list[int]:
        stops = self.problem.linked(stop)
        fetches = van.reloads_at and any(trip_for(self.problem.places[each]) == "later" for each in stops)
        return [self.problem.depot_of(van), *stops] if fetches else stops

    def _ways(self, stop: int, van: Vehicle) -> list[tuple[float, tuple[int, list[int]]]]:
        """Estimates, each with a gap and the stops to put there: within a trip, or as a trip of their own."""
        stops, tour, depot = self.problem.linked(stop), self.tours[van.id].tour, self.problem.depot_of(van)
        estimates = self.estimates(stops[0], van)
        ways = [(cost, (gap, stops)) for gap, cost in enumerate(estimates)]
        if van.reload_minutes is not None:
            there_and_back = van.reload_minutes + self._minutes[depot, stop] + self._minutes[stop, depot]
            ways += [(there_and_back, (gap, [*stops, depot])) for gap in (0, *tour.reloads)]
            ways.append((there_and_back, (len(tour.order), [depot, *stops])))
        return ways

    def _added(self, trial: Evaluation) -> tuple[float, float]:
        late, cost = self._figures(trial)
        late_before, cost_before = self._figures(self.tours[trial.van.id]) if trial.van.id in self.tours else (0, 0)
        return late - late_before, cost - cost_before

    def _figures(self, found: Evaluation) -> tuple[float, float]:
        problem, tour = self.problem, found.tour
        rates = (rates_in_money if problem.is_priced else rates_in_minutes)(problem, found.van)
        strangers = sum(problem.is_stranger(stop, found.van) for stop in tour.customers.tolist())
        return tour.late_minutes, rates.of(tour.minutes, tour.kilometres, strangers)


def with_all_that_fit(
    problem: Problem, orders: Mapping[str, list[int]], vans: Sequence[Vehicle], customers: Sequence[int]
) -> dict[str, list[int]]:
    """The orders of these vans, with each of the `customers` that the evaluator finds a gap for, by priority."""
    if not customers:
        return dict(orders)
    tours = [evaluate(problem, orders[van.id], van) for van in vans if van.id in orders]
    insertions = Insertions(problem, tours, len(customers))
    waiting = [stop for stop in customers if stop not in problem.sources]
    # One more stop can be a short cut for a customer who did not fit before.
    while True:
        left_out = []
        for stop in sorted(waiting, key=lambda stop: -max(problem.places[k].priority for k in problem.linked(stop))):
            tried = insertions.tried(stop, able_vans(problem, problem.linked(stop), vans))
            if best := next((trial for trial in tried if not trial.broken), None):
                insertions.tours[best.van.id] = best
            else:
                left_out.append(stop)
        if len(left_out) == len(waiting):
            return {van: each.tour.order.tolist() for van, each in insertions.tours.items()}
        waiting = left_out
