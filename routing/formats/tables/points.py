"""Gathers each pair's points from the rows, and packs them as the engine's curves."""

from array import array
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routing.engine.arrays import Floats, Ints
from routing.engine.clock import DAY
from routing.engine.curves import Curves

Pair = tuple[int, int]


class Points(NamedTuple):
    departures: "array[float]"
    """Shared between the complete rows of a wide table, so never changed in place there."""
    minutes: "array[float]"


class _Grid(NamedTuple):
    offset: int
    order: Ints | None
    """Which of a pair's values to take, in the order of their departures. None for all as they are."""
    repeats: list[tuple[int, int, float]]
    """The positions of two values for one departure, and that departure."""


@dataclass
class Packed:
    curves: Curves
    conflicts: list[tuple[Pair, float]]
    """Departures for which a pair has different values."""
    wrapped: bool
    """Some departures were read as the next day's."""


def pack(size: int, pairs: dict[Pair, Points], deferred: Floats) -> Packed:
    """Empties `pairs` on the way, so that a large table is not held twice."""
    minutes = np.empty(sum(len(points.minutes) for points in pairs.values()))
    counts, departure_offsets = np.zeros(size * size + 1, np.int64), np.zeros(size * size, np.int64)
    grids: dict[bytes, _Grid] = {}
    departures, conflicts, used, wrapped = array("d"), [], 0, False
    for pair in sorted(pairs):
        points = pairs.pop(pair)
        if (key := points.departures.tobytes()) not in grids:
            times = np.array(points.departures)
            times[times < 0] = deferred[(-1 - times[times < 0]).astype(np.int64)]
            wrapped |= unwrap(times)
            grids[key] = _grid(times, departures)
        grid, values = grids[key], np.frombuffer(points.minutes)
        conflicts += [(pair, time) for one, other, time in grid.repeats if values[one] != values[other]][:1]
        if grid.order is not None:
            values = values[grid.order]
        minutes[used : used + len(values)] = values
        used += len(values)
        counts[pair[0] * size + pair[1] + 1] = len(values)
        departure_offsets[pair[0] * size + pair[1]] = grid.offset
    curves = Curves(size, np.cumsum(counts), minutes[:used], departure_offsets, np.array(departures))
    return Packed(curves, conflicts, wrapped)


def unwrap(times: Floats) -> bool:
    """Moves the end of 22:00, 23:00, 00:00, 01:00 to the next day. 22:00, 23:00, 7:00, 8:00 is only out of order."""
    steps = np.diff(times)
    if len(drops := np.flatnonzero(steps < 0)) != 1 or len(times) < 3 or times.max() >= DAY or times[-1] > times[0]:
        return False
    if steps[drops[0]] + DAY > min(2 * steps.max(), 6 * 60):
        return False
    times[drops[0] + 1 :] += DAY
    return True


def splits_a_night(times: Floats) -> bool:
    """00:00, 01:00, 22:00, 23:00: perhaps one night sorted by the clock, but then nothing says so."""
    times = np.unique(times)
    return bool(len(times) > 2 and np.diff(times).max() > DAY / 2 and 0 < times[0] + DAY - times[-1] <= 120)


def _grid(times: Floats, departures: "array[float]") -> _Grid:
    """Adds the distinct `times` to `departures`."""
    offset = len(departures)
    if (np.diff(times) > 0).all():
        departures.frombytes(times.tobytes())
        return _Grid(offset, None, [])
    distinct, order = np.unique(times, return_index=True)
    departures.frombytes(distinct.tobytes())
    ranked = np.argsort(times, kind="stable").tolist()
    return _Grid(offset, order, [(a, b, float(times[a])) for a, b in pairwise(ranked) if times[a] == times[b]])
