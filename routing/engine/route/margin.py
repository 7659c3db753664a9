"""How much slower the driving can go before a window is missed."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Bools
from routing.engine.route.timing import Tour, time_tour

TIGHT_PERCENT = 10
MOST_PERCENT = 100
"""A margin is not told apart beyond this."""


@dataclass(frozen=True)
class Margin:
    percent: int | None
    """Rounded down. None for a tour without a window to miss, and 0 for one that is late as it is."""
    tight: Bools
    """By stop: on time now, but late if the driving is `TIGHT_PERCENT` slower."""


def margin_of(problem: Problem, tour: Tour) -> Margin:
    def late_at(percent: float) -> Bools:
        return time_tour(problem, tour.order, tour.vehicle, float(tour.departure[0]), slower=percent).late > 0

    if not np.isfinite(problem.window_end[tour.stops[1:]]).any():
        return Margin(None, np.zeros(len(tour.stops), np.bool_))
    safe = bisect_left(range(1, MOST_PERCENT + 1), True, key=lambda percent: any(late_at(percent)))
    return Margin(safe, late_at(TIGHT_PERCENT) & (tour.late == 0))
