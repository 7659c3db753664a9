"""A lower bound on the rest of any part-driven tour, in the form that the dynamic programme reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.bounds.scope import Scope
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints


class Guide(NamedTuple):
    """Driving on from a place takes at least its value, plus the prizes of the places and groups left to visit.

    It holds for tours that are back by `end`.
    """

    end: float
    step: float
    """Minutes in a time bucket."""
    values: NDArray[np.float32]
    """By bucket and state. A place's states begin at `first_state`, one for each subset of those it `remembers`."""
    first_state: Ints
    remembers: Ints
    """Each place's row ends at its first -1."""
    prizes: Floats
    groups: Ints
    """Sets of customers, as bits."""
    group_prizes: Floats
    own_prizes: Floats
    """What to take off the prizes left, on reaching each place."""


def plain_guide(problem: Problem, scope: Scope) -> Guide:
    """Each place left costs its service and its shortest way in."""
    size = problem.size
    legs = problem.times.least(scope.start, scope.end) + np.diag(np.full(size, np.inf))
    prizes = legs.min(axis=0) + scope.service
    nobody = np.full((size, 1), -1)
    return Guide(
        scope.end,
        np.inf,
        np.zeros((1, size), np.float32),
        np.arange(size + 1),
        nobody,
        prizes,
        np.arange(0),
        np.zeros(0),
        prizes,
    )
