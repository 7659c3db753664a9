"""What is known of every tour that could rival a given one."""

from typing import NamedTuple

from routing.engine.arrays import Floats
from routing.engine.problem import Problem
from routing.engine.timing import Tour

NOISE = 1e-9
"""Minutes that differ by less are equal."""
SAFETY = 1e-6
"""Minutes taken off a relaxation's value, so that rounding cannot lift it above the optimum."""
# Tours are ranked by their lateness to six decimals.
_HALF_RANK = 5e-7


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
    late = tour.rank[0]
    return Scope(
        problem.start,
        problem.start + tour.minutes,
        late - _HALF_RANK,
        late + _HALF_RANK,
        problem.service,
        problem.window_start,
        problem.window_end,
    )
