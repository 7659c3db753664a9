"""Somewhere to start from."""

import numpy as np

from routing.engine.arrays import Floats, Ints
from routing.engine.problem import Problem
from routing.engine.timing import Tour, time_tour


def first_tour(problem: Problem) -> Tour:
    """The better of always driving to the nearest customer and serving them in the order of their windows."""
    nearest = _nearest_first(problem.times.sample([problem.start])[:, :, 0])
    orders = [nearest]
    if problem.has_windows:
        orders.append(nearest[np.lexsort((problem.window_start[nearest], problem.window_end[nearest]))])
    return min((time_tour(problem, order) for order in orders), key=lambda tour: tour.rank)


def _nearest_first(minutes: Floats) -> Ints:
    order, here = np.zeros(len(minutes) - 1, np.int64), 0
    for k in range(len(order)):
        minutes[:, here] = np.inf
        order[k] = here = int(minutes[here].argmin())
    return order
