"""Tours to start from."""

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.route.timing import Tour, time_tour


def first_tour(problem: Problem) -> Tour:
    """The better of always driving to the nearest customer and serving them in the order of their windows."""
    nearest = nearest_first(problem.times.sample([problem.start])[:, :, 0], 0)
    orders = [nearest]
    if problem.has_windows:
        orders.append(nearest[np.lexsort((problem.window_start[nearest], problem.window_end[nearest]))])
    return min((time_tour(problem, order) for order in orders), key=lambda tour: tour.rank)


def varied_order(problem: Problem, usual: Floats, minutes: float, random: np.random.Generator) -> Ints:
    """Nearest first from a random place. Customers whom an even pace over `minutes` would miss move to their window."""
    order = nearest_first(usual, int(random.integers(problem.size)))
    paced = problem.start + np.linspace(0, minutes, len(order))
    return order[np.argsort(np.clip(paced, problem.window_start[order], problem.window_end[order]), kind="stable")]


def nearest_first(minutes: Floats, here: int) -> Ints:
    """The customers, from the depot on, of the ring that begins at `here` and always takes the nearest place."""
    ring, barred = np.zeros(len(minutes), np.int64), np.zeros(len(minutes))
    for k in range(len(ring)):
        ring[k], barred[here] = here, np.inf
        here = int((minutes[here] + barred).argmin())
    return np.roll(ring, -int(ring.argmin()))[1:]
