"""A problem as the compiled search reads it."""

from typing import NamedTuple

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.compiling import inlined
from routing.engine.numerics.curves import Curves
from routing.engine.numerics.pieces import PIECE, arrival_on

NEIGHBOURS = 64


class TourDay(NamedTuple):
    curves: Curves
    pieces: Records
    """For each pair, the straight piece of its curve that was last used. The next look-up mostly needs the same."""
    places: Records
    usual: Floats
    """Mean minutes by origin and target over the tour's span."""
    neighbours: Ints
    """For each place, the others that fit best just before or after it, best first."""
    start: float
    has_windows: bool


def prepare(problem: Problem, usual: Floats) -> TourDay:
    pieces = np.zeros(problem.size**2, PIECE)
    neighbours = nearest(problem, usual, problem.start, np.arange(problem.size), NEIGHBOURS)
    return TourDay(problem.times.curves, pieces, problem.hours, usual, neighbours, problem.start, problem.has_windows)


def nearest(problem: Problem, usual: Floats, start: float, among: Ints, most: int) -> Ints:
    """For each place, those of `among` that fit best just before or after it on a day from `start`, best first."""
    apart = usual.copy()
    if problem.has_windows:
        opens = np.maximum(problem.window_start, start)
        closes = np.maximum(problem.window_end, start)
        opens[0], closes[0] = start, np.inf
        onward = usual + problem.service[:, None]
        forced_wait = np.maximum(opens - closes[:, None] - onward, 0)
        forced_lateness = np.maximum(opens[:, None] + onward - closes, 0)
        apart += 0.2 * forced_wait + forced_lateness
    index = np.arange(problem.size)
    # Ties are broken differently for each place, or customers at one address would all have the same neighbours.
    apart = np.minimum(apart, apart.T) + 1e-9 * np.abs(index - index[:, None])
    np.fill_diagonal(apart, np.inf)
    return np.ascontiguousarray(among[np.argsort(apart[:, among], axis=1)[:, : min(most, max(len(among) - 1, 0))]])


@inlined
def drive(day: TourDay, origin: int, target: int, departure: float) -> tuple[float, float]:
    """The arrival time, and how much later it gets for each minute of leaving later."""
    pair = origin * day.curves.size + target
    piece = day.pieces[np.uint64(pair)]
    return arrival_on(day.curves, pair, departure, piece), piece["rate"]
