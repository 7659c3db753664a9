"""A day in the whole numbers that the fixed-matrix peers take."""

from dataclasses import dataclass

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.search import fixed_matrix_day

TICKS_PER_MINUTE = 600


@dataclass(frozen=True)
class FixedDay:
    """Times are ticks from the start. A place without a window's end closes at `horizon`."""

    matrix: Ints
    service: list[int]
    opens: list[int]
    closes: list[int]
    horizon: int
    has_windows: bool

    @property
    def customers(self) -> range:
        return range(1, len(self.matrix))


def fixed_day(problem: Problem) -> FixedDay:
    """Each pair's mean travel time over a good tour's span."""
    matrix = _ticks(fixed_matrix_day(problem).times.sample([problem.start])[:, :, 0])
    np.fill_diagonal(matrix, 0)
    service, opens = _ticks(problem.service), _ticks(np.maximum(problem.window_start - problem.start, 0))
    horizon = int(opens.max() + service.sum() + matrix.max(axis=1).sum())
    closes = _ticks(np.clip(problem.window_end - problem.start, 0, horizon / TICKS_PER_MINUTE))
    return FixedDay(matrix, service.tolist(), opens.tolist(), closes.tolist(), horizon, problem.has_windows)


def _ticks(minutes: Floats) -> Ints:
    return np.rint(minutes * TICKS_PER_MINUTE).astype(np.int64)
