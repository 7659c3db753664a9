"""The times at which each place's outgoing arcs are fitted. PL-HTSP and MLPL-HTSP differ in nothing else."""

from math import ceil

import numpy as np

from routing.engine.errors import TooLargeError
from routing.engine.learning import EtaModel
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats
from routing.engine.paper.limits import MAX_TIMES
from routing.engine.paper.trips import STEP_MINUTES
from routing.engine.search import quick_tour

# D runs this much longer than a quick tour, as the tour found may be slower.
MARGIN = 1.05


def time_sets(problem: Problem, model: EtaModel | None) -> list[Floats]:
    """For each place, all of D, or with a model S_i."""
    grid = discretise(problem)
    if model is None:
        return [grid] * problem.size
    return [grid[:1], *(around(grid, eta, epsilon) for eta, epsilon in zip(*model.predict(problem), strict=True))]


def discretise(problem: Problem) -> Floats:
    """D: every 5 minutes from the start to a little past a quick tour's return."""
    minutes = quick_tour(problem).minutes
    steps = ceil(MARGIN * minutes / STEP_MINUTES)
    if steps >= MAX_TIMES:
        raise TooLargeError(
            f"This tour takes about {minutes / 60:,.0f} hours, too long for the paper's LP. Use search or htsp."
        )
    return problem.start + STEP_MINUTES * np.arange(steps + 1)


def around(grid: Floats, eta: float, epsilon: float) -> Floats:
    """The times of `grid` within `epsilon` of `eta`, or else the nearest one."""
    distance = np.abs(grid - eta)
    return grid[distance <= epsilon] if distance.min() <= epsilon else grid[[distance.argmin()]]
