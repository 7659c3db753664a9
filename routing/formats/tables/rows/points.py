"""A table's values as its rows gave them, and their packing as the engine's curves."""

from array import array
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from routing.engine.model.clock import DAY
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves

Pair = tuple[int, int]

_GRIDS_REMEMBERED = 65_521


class PointRows:
    """For each row a pair and `width` minutes, NaN where there is none. Flat, since there may be millions."""

    def __init__(self, width: int = 1) -> None:
        self.width = width
        self.ends = array("h")
        """Origin and target by turns."""
        self.minutes = array("d")
        self.departures = array("d")
        """One for each row, or else one for each of the `width` columns."""

    def values(self) -> Floats:
        """A view of the minutes, by row and column."""
        return np.frombuffer(self.minutes).reshape(-1, self.width)

    def pairs(self) -> NDArray[np.int16]:
        """A view of each row's origin and target."""
        return np.frombuffer(self.ends, np.int16).reshape(-1, 2)

    def linked(self, size: int, rows: Bools | None = None) -> Bools:
        """By origin and target, whether one of `rows` joins them: by default, any row with a value."""
        pairs = self.pairs()[~np.isnan(self.values()).all(axis=1) if rows is None else rows]
        linked = np.zeros((size, size), bool)
        linked[pairs[:, 0], pairs[:, 1]] = True
        return linked


@dataclass
class Packed:
    curves: Curves
    conflicts: list[tuple[Pair, float]]
    """Departures for which a pair has different values."""
    wrapped: bool
    """Some departures were read as the next day's."""


def pack_rows(size: int, points: PointRows, by_row: bool) -> Packed:
    """`by_row` says that each row has a departure of its own."""
    pairs = points.pairs()[:, 0].astype(np.int32) * np.int32(size) + points.pairs()[:, 1]
    offsets, starts = np.zeros(size * size + 1, np.int64), np.zeros(size * size, np.int64)
    # Pages that are never written cost no memory, so there is room for no pair to share its departures.
    minutes, departures = np.empty(len(points.minutes)), np.empty(len(points.minutes))
    curves = Curves(size, offsets, minutes, starts, departures)
    rows = np.argsort(pairs, kind="stable")
    used, disordered = _gather(rows, pairs, points.values(), np.frombuffer(points.departures), by_row, curves)
    del rows, pairs
    curves = curves._replace(minutes=minutes[: offsets[-1]], departures=departures[:used])
    return _in_order(curves, np.flatnonzero(disordered))


@kernel()
def _gather(rows: Ints, pairs: Ints, values: Floats, times: Floats, by_row: bool, curves: Curves) -> tuple[int, Bools]:
    """Fills `curves`, sharing equal departures. Gives how many it kept, and which pairs' do not increase."""
    offsets, minutes, starts, departures = curves[1:5]
    owners, disordered = np.full(_GRIDS_REMEMBERED, -1), np.zeros(len(starts), np.bool_)
    used = at = 0
    for pair in range(len(starts)):
        count = code = 0
        while at < len(rows) and pairs[rows[at]] == pair:
            for column in range(values.shape[1]):
                if not np.isnan(values[rows[at], column]):
                    time = times[rows[at] if by_row else column]
                    disordered[pair] |= count > 0 and time <= departures[used + count - 1]
                    minutes[offsets[pair] + count], departures[used + count] = values[rows[at], column], time
                    code = (code * 31 + int(time * 60) + 1) % _GRIDS_REMEMBERED
                    count += 1
            at += 1
        offsets[pair + 1] = offsets[pair] + count
        if count:
            owner = owners[code]
            shared = owner >= 0 and offsets[owner + 1] - offsets[owner] == count
            for k in range(count):
                shared = shared and departures[starts[owner] + k] == departures[used + k]
            if shared:
                starts[pair] = starts[owner]
            else:
                starts[pair], owners[code] = used, pair
                used += count
    return used, disordered


def _in_order(curves: Curves, disordered: Ints) -> Packed:
    """Sorts these pairs' points and drops their repeats, for all pairs with the same departures at once."""
    size, offsets, minutes, starts, departures = curves[:5]
    counts, conflicts, wrapped = np.diff(offsets), list[tuple[Pair, float]](), False
    disordered = disordered[np.argsort(starts[disordered], kind="stable")]
    for pairs in np.split(disordered, np.flatnonzero(np.diff(starts[disordered])) + 1) if len(disordered) else ():
        times = departures[starts[pairs[0]] :][: counts[pairs[0]]]
        wrapped |= unwrap(times)
        order, cells = np.argsort(times, kind="stable"), offsets[pairs, None] + np.arange(len(times))
        ranked, values = times[order], minutes[cells[:, order]]
        repeats = np.flatnonzero(np.diff(ranked) == 0) + 1
        differ = values[:, repeats] != values[:, repeats - 1]
        for k in np.flatnonzero(differ.any(axis=1)):
            conflicts.append((divmod(int(pairs[k]), size), float(ranked[repeats[differ[k].argmax()]])))
        values[:, repeats] = np.nan
        minutes[cells], counts[pairs] = values, len(times) - len(repeats)
        times[:] = np.concatenate([np.delete(ranked, repeats), ranked[repeats]])
    if counts.sum() < len(minutes):
        curves = curves._replace(offsets=np.concatenate([[0], counts.cumsum()]), minutes=minutes[~np.isnan(minutes)])
    return Packed(curves, sorted(conflicts), wrapped)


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
    if not 0 < times.min() + DAY - times.max() <= 120:
        return False
    times = np.unique(times)
    return bool(len(times) > 2 and np.diff(times).max() > DAY / 2)
