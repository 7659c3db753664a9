"""The one function that times a tour. Every figure shown comes from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routing.engine.arrays import Floats, Ints
from routing.engine.errors import InputError
from routing.engine.problem import Problem


@dataclass(frozen=True)
class Tour:
    """A timed tour. Each array has one entry for each stop, with the depot first and last."""

    stops: Ints
    arrival: Floats
    wait: Floats
    late: Floats
    departure: Floats

    @property
    def order(self) -> Ints:
        """The customers, as visited."""
        return self.stops[1:-1]

    @property
    def minutes(self) -> float:
        return float(self.departure[-1] - self.departure[0])

    @property
    def late_minutes(self) -> float:
        return float(self.late.sum())

    @property
    def rank(self) -> tuple[float, float]:
        """Smaller is better: least lateness, then earliest return."""
        return round(self.late_minutes, 6), self.minutes


def time_tour(problem: Problem, order: Sequence[int] | Ints) -> Tour:
    """Drive from the depot to each customer in `order` and back."""
    if sorted(order) != list(range(1, problem.size)):
        raise InputError("A tour must visit every customer exactly once.")
    stops = np.array([0, *order, 0], np.int64)
    arrival, departure = np.full(len(stops), problem.start), np.full(len(stops), problem.start)
    wait, late = np.zeros(len(stops)), np.zeros(len(stops))
    # With nobody to visit, the van stays at the depot.
    for k in range(1, len(stops) if problem.customers else 0):
        stop = stops[k]
        arrival[k] = departure[k - 1] + problem.times.minutes(stops[k - 1], stop, departure[k - 1])
        begin = max(arrival[k], problem.window_start[stop])
        wait[k] = begin - arrival[k]
        late[k] = max(0.0, begin - problem.window_end[stop])
        departure[k] = begin + problem.service[stop]
    return Tour(stops, arrival, wait, late, departure)
