"""What is known of every tour that could rival a given one."""

from typing import NamedTuple

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.timing import Tour

NOISE = 1e-9
"""Minutes that differ by less are equal."""
SAFETY = 1e-6
"""Minutes taken off a relaxation's value, so that rounding cannot lift it above the optimum."""


class Scope(NamedTuple):
    """A rival is at most as late as the given tour, and back by `end`."""

    start: float
    end: float
    less_late: float
    """Lateness under this ranks above the given tour's."""
    as_late: float
    """Lateness over this ranks below it."""
    service: Floats
    opens: Floats
    closes: Floats


def scope_of(problem: Problem, tour: Tour) -> Scope:
    # A rank holds the lateness rounded to the tolerance, so half of that on either side ranks the same.
    late = tour.rank[0]
    return Scope(
        problem.start,
        problem.start + tour.minutes,
        late - LATE_TOLERANCE / 2,
        late + LATE_TOLERANCE / 2,
        problem.service,
        problem.window_start,
        problem.window_end,
    )
