"""A problem as the compiled search reads it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.arrays import Floats, Ints
from routing.engine.curves import Curves
from routing.engine.problem import Problem
from routing.engine.search.compiled import inlined, inner

NEIGHBOURS = 64

Records = NDArray[np.void]
_PLACE = np.dtype([("opens", "f8"), ("closes", "f8"), ("service", "f8")])
# For departures from `begin` to `end`, arrival = offset + rate * departure.
_PIECE = np.dtype([("begin", "f8"), ("end", "f8"), ("offset", "f8"), ("rate", "f8")])


class Day(NamedTuple):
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


def prepare(problem: Problem, usual: Floats) -> Day:
    places = np.empty(problem.size, _PLACE)
    places["opens"], places["closes"], places["service"] = problem.window_start, problem.window_end, problem.service
    pieces = np.zeros(problem.size**2, _PIECE)
    neighbours = _neighbours(problem, usual)
    return Day(problem.times.curves, pieces, places, usual, neighbours, problem.start, problem.has_windows)


def _neighbours(problem: Problem, usual: Floats) -> Ints:
    apart = usual.copy()
    if problem.has_windows:
        opens = np.maximum(problem.window_start, problem.start)
        closes = np.maximum(problem.window_end, problem.start)
        opens[0], closes[0] = problem.start, np.inf
        onward = usual + problem.service[:, None]
        forced_wait = np.maximum(opens - closes[:, None] - onward, 0)
        forced_lateness = np.maximum(opens[:, None] + onward - closes, 0)
        apart += 0.2 * forced_wait + forced_lateness
    index = np.arange(problem.size)
    # Ties are broken differently for each place, or customers at one address would all have the same neighbours.
    apart = np.minimum(apart, apart.T) + 1e-9 * np.abs(index - index[:, None])
    np.fill_diagonal(apart, np.inf)
    return np.ascontiguousarray(np.argsort(apart, axis=1)[:, : min(NEIGHBOURS, problem.customers)], np.int64)


@inner
def _load_piece(curves: Curves, pair: int, departure: float, piece: np.void) -> None:
    first, base = curves.offsets[pair], curves.departure_offsets[pair]
    last = curves.offsets[pair + 1] - first - 1
    times, minutes = curves.departures, curves.minutes
    begin, end, offset, slope = -np.inf, np.inf, 0.0, 0.0
    if last < 0:
        pass
    elif departure < times[base]:
        end, offset = times[base], minutes[first]
    elif departure >= times[base + last]:
        begin, offset = times[base + last], minutes[first + last]
    else:
        # The guess is right when the points are evenly spaced.
        k = int(last * (departure - times[base]) / (times[base + last] - times[base]))
        while times[base + k] > departure:
            k -= 1
        while times[base + k + 1] <= departure:
            k += 1
        begin, end = times[base + k], times[base + k + 1]
        slope = (minutes[first + k + 1] - minutes[first + k]) / (end - begin)
        offset = minutes[first + k] - slope * begin
    piece["begin"], piece["end"], piece["offset"], piece["rate"] = begin, end, offset, 1 + slope


@inlined
def drive(day: Day, origin: int, target: int, departure: float) -> tuple[float, float]:
    """The arrival time, and how much later it gets for each minute of leaving later."""
    pair = origin * day.curves.size + target
    piece = day.pieces[np.uint64(pair)]
    if (departure < piece["begin"]) | (departure >= piece["end"]):
        _load_piece(day.curves, pair, departure, piece)
    return piece["offset"] + piece["rate"] * departure, piece["rate"]
