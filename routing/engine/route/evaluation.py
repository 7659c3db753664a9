"""The one evaluator: all that is true of a van's tour. Each figure is worked out when it is first asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Floats
from routing.engine.route.rules import BrokenRule, check_tour
from routing.engine.route.timing import Tour, time_tour
from routing.engine.route.trips import Trip, on_board, trips_of


@dataclass(frozen=True)
class Evaluation:
    problem: Problem
    tour: Tour
    """With its activities and times."""

    @property
    def van(self) -> Vehicle:
        return self.tour.vehicle or self.problem.vans[0]

    @cached_property
    def broken(self) -> list[BrokenRule]:
        return list(check_tour(self.problem, self.tour))

    @cached_property
    def loads(self) -> dict[str, Floats]:
        return on_board(self.problem, self.tour)

    @cached_property
    def trips(self) -> list[Trip]:
        return trips_of(self.problem, self.tour)

    @property
    def cost(self) -> float:
        """In money."""
        return self.tour.cost

    @cached_property
    def kilometres(self) -> float | None:
        """None if the length of any leg is not known."""
        if self.tour.kilometres is not None or self.problem.distances is None:
            return self.tour.kilometres
        legs = self.problem.distances([self.problem.places[k] for k in self.tour.stops], self.tour.departure.tolist())
        known = [metres for metres in legs if metres is not None]
        return sum(known) / 1000 if len(known) == len(legs) else None


def evaluate(problem: Problem, order: Sequence[int], van: Vehicle | None, departure: float | None = None) -> Evaluation:
    return Evaluation(problem, time_tour(problem, order, van, departure))
