from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from routing.engine.errors import InputError
from routing.engine.numerics import fifo
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.curves import Curves, gather, have_length, sample, summarise, travel_minutes


class TravelTimes:
    """For each ordered pair of places, minutes of driving as a FIFO function of the departure time.

    A pair may have no points, which means that it is not known; a place is 0 minutes from itself.
    """

    def __init__(self, curves: Curves) -> None:
        # One array type throughout, so that each compiled function is compiled once.
        curves = Curves(
            int(curves.size),
            np.require(curves.offsets, np.int64, ["C", "W"]),
            np.require(curves.minutes, np.float64, ["C", "W"]),
            np.require(curves.departure_offsets, np.int64, ["C", "W"]),
            np.require(curves.departures, np.float64, ["C", "W"]),
            np.require(curves.added, np.float64, ["C", "W"]),
        )
        _check(curves)
        unordered, overtaking = fifo.faults(curves)
        if len(unordered):
            raise InputError("The departure times of a pair must increase.")
        self.curves = fifo.repair(curves, overtaking) if len(overtaking) else curves
        self.size = curves.size
        self.repaired: list[tuple[int, int]] = [divmod(int(pair), self.size) for pair in overtaking]
        """The (origin, target) pairs that broke FIFO as given."""
        self.kilometres: Floats | None = None
        """By origin and target. See `with_kilometres`."""

    @classmethod
    def on_grid(cls, departures: ArrayLike, minutes: ArrayLike) -> Self:
        """From `minutes[origin, target, k]` for leaving at `departures[k]`."""
        grid, values = np.asarray(departures, np.float64), np.asarray(minutes, np.float64)
        size = len(values)
        if values.shape != (size, size, len(grid)):
            raise InputError("Travel times need one value for each origin, target and departure.")
        offsets = np.arange(size * size + 1) * len(grid)
        return cls(Curves(size, offsets, values.reshape(-1), np.zeros(size * size, np.int64), grid))

    @classmethod
    def constant(cls, minutes: ArrayLike) -> Self:
        """From one fixed matrix."""
        return cls.on_grid([0.0], np.asarray(minutes, np.float64)[:, :, None])

    @classmethod
    def from_points(cls, size: int, points: Mapping[tuple[int, int], Sequence[tuple[float, float]]]) -> Self:
        """From each (origin, target) pair's own (departure, minutes) points."""
        by_pair = [sorted(points.get(divmod(pair, size), ())) for pair in range(size * size)]
        offsets = np.cumsum([0, *map(len, by_pair)])
        flat = np.array([point for curve in by_pair for point in curve], np.float64).reshape(-1, 2)
        return cls(Curves(size, offsets, flat[:, 1], offsets[:-1], flat[:, 0]))

    def with_kilometres(self, kilometres: ArrayLike | None) -> Self:
        """The same times, with each leg's length at any hour. A cost or a limit by distance needs them."""
        other = copy(self)
        other.kilometres = None if kilometres is None else np.require(kilometres, np.float64, ["C", "W"])
        if other.kilometres is not None and other.kilometres.shape != (self.size, self.size):
            raise InputError("Distances need one value for each origin and target.")
        if other.kilometres is not None and not 0 <= other.kilometres.min() <= other.kilometres.max() < np.inf:
            raise InputError("Distances must be numbers of 0 or more.")
        return other

    def minutes(self, origin: int, target: int, departure: float) -> float:
        return travel_minutes(self.curves, int(origin), int(target), float(departure))

    def points(self, origin: int, target: int) -> tuple[Floats, Floats]:
        """One pair's departures and minutes."""
        pair = origin * self.size + target
        minutes = self.curves.minutes[self.curves.offsets[pair] : self.curves.offsets[pair + 1]]
        base, added = self.curves.departure_offsets[pair], self.curves.added[pair : pair + 1].sum()
        return self.curves.departures[base : base + len(minutes)], minutes + added

    def sample(self, departures: ArrayLike) -> Floats:
        """Minutes by origin, target and departure."""
        return sample(self.curves, np.array(departures, np.float64))

    def summary(self, begin: float, end: float) -> tuple[Floats, Floats, Floats]:
        """Each pair's least, mean and greatest minutes over these departures."""
        return summarise(self.curves, float(begin), float(end))

    def least(self, begin: float, end: float) -> Floats:
        return self.summary(begin, end)[0]

    def mean(self, begin: float, end: float) -> Floats:
        return self.summary(begin, end)[1]

    def greatest(self, begin: float, end: float) -> Floats:
        return self.summary(begin, end)[2]

    def among(self, places: Sequence[int] | Ints) -> Self:
        """The times between the given places, in their order."""
        return self.between(list(places), list(places))

    def between(self, origins: Sequence[int], targets: Sequence[int | None]) -> Self:
        """Times where place k is `origins[k]` when it is left and `targets[k]` when it is reached, or None at once."""
        rows = np.array(origins, np.int64)
        columns = np.array([-1 if target is None else target for target in targets], np.int64)
        if np.array_equal(rows, columns) and np.array_equal(rows, np.arange(self.size)):
            return self
        pairs = rows[:, None] * self.size + columns
        if not np.array_equal(rows, columns) or len(set(origins)) < len(rows):
            # Legs that go nowhere, or from a place to itself, have no length.
            pairs[(rows[:, None] == columns) | (columns < 0) | np.eye(len(rows), dtype=bool)] = -1

        def picked(by_pair: np.ndarray) -> np.ndarray:
            return np.where(pairs < 0, 0, by_pair.ravel()[pairs]).ravel() if by_pair.size else by_pair

        old, (offsets, minutes) = self.curves, gather(self.curves, pairs.ravel())
        curves = Curves(len(rows), offsets, minutes, picked(old.departure_offsets), old.departures, picked(old.added))
        kilometres = None if self.kilometres is None else picked(self.kilometres).reshape(pairs.shape)
        return type(self)(curves).with_kilometres(kilometres)

    def slowed(self, percent: float) -> Self:
        """Every leg this much longer."""
        curves, factor = self.curves, 1 + percent / 100
        slower = curves._replace(minutes=curves.minutes * factor, added=curves.added * factor)
        return type(self)(slower).with_kilometres(self.kilometres)

    def plus(self, minutes: Floats) -> Self:
        """Every leg longer by `minutes[origin, target]`."""
        added = np.repeat(minutes.reshape(-1), np.diff(self.curves.offsets))
        return type(self)(self.curves._replace(minutes=self.curves.minutes + added)).with_kilometres(self.kilometres)

    def delayed(self, minutes: Floats) -> Self:
        """As `plus`, but with no copy of the points: the minutes go into `Curves.added`."""
        added = minutes.ravel() + self.curves.added if len(self.curves.added) else minutes.ravel()
        return type(self)(self.curves._replace(added=added)).with_kilometres(self.kilometres)

    def fixed(self, begin: float, end: float) -> Self:
        """Each pair's mean over these departures, at every hour."""
        return self.constant(self.mean(begin, end)).with_kilometres(self.kilometres)

    @cached_property
    def has_length(self) -> Bools:
        """Which pairs take any time, at any hour."""
        return have_length(self.curves).reshape(self.size, self.size)

    @cached_property
    def known(self) -> Bools:
        """Which pairs have a travel time."""
        return (np.diff(self.curves.offsets) > 0).reshape(self.size, self.size) | np.eye(self.size, dtype=bool)

    @cached_property
    def horizon(self) -> tuple[float, float]:
        """The first and last departure given for any pair. Outside it nothing changes."""
        counts = np.diff(self.curves.offsets)
        first = self.curves.departure_offsets[counts > 0]
        if not len(first):
            return 0.0, 0.0
        last = first + counts[counts > 0] - 1
        return float(self.curves.departures[first].min()), float(self.curves.departures[last].max())


def _check(curves: Curves) -> None:
    """Compiled code does not check its indices, so stored arrays are checked here."""
    pairs, counts = curves.size**2, np.diff(curves.offsets)
    if (
        curves.offsets.shape != (pairs + 1,)
        or curves.departure_offsets.shape != (pairs,)
        or curves.added.shape not in ((0,), (pairs,))
        or curves.offsets[0] != 0
        or curves.offsets[-1] != len(curves.minutes)
        or (counts < 0).any()
        or (curves.departure_offsets < 0).any()
        or (curves.departure_offsets + counts > len(curves.departures)).any()
    ):
        raise InputError("The travel-time arrays do not fit together.")
    if not np.isfinite(curves.departures).all():
        raise InputError("Departure times must be numbers.")
    if len(curves.minutes) and not 0 <= curves.minutes.min() <= curves.minutes.max() < np.inf:
        raise InputError("Travel times must be numbers of 0 or more.")
