"""The lengths of a table's legs: from a column beside its travel times, or from a second table."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, nan

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.travel_table import TravelTable
from routing.engine.numerics.arrays import Floats, Ints
from routing.formats.findings import quoted
from routing.formats.limits import MAX_TABLE_SITES
from routing.formats.values.lengths import KM_IN, length_unit, split_length
from routing.formats.values.numbers import Numbers
from routing.formats.values.text import is_dash

_BELIEVABLE_KMH = (1.0, 300.0)
_REMEMBERED = 50_000


class Lengths(dict[str, float]):
    """By cell, its number: NaN if it has none. They are added up by pair, as each departure may repeat them."""

    def __init__(self, decimal: str | None) -> None:
        self._numbers = Numbers(decimal)
        # Pages that are never written cost no memory.
        self._sums = np.zeros((MAX_TABLE_SITES, MAX_TABLE_SITES))
        self._counts = np.zeros((MAX_TABLE_SITES, MAX_TABLE_SITES), np.int32)
        self.unit: str | None = None
        """That of the first cell with one, as in `4.2 km`. All others with a unit are brought to it."""

    def __missing__(self, cell: str) -> float:
        number, unit = split_length(cell)
        self.unit = self.unit or unit
        try:
            value = nan if is_dash(cell) else self._numbers.read(number)
        except InputError:
            value = nan
        value = value if value >= 0 else nan
        value *= KM_IN[unit] / KM_IN[self.unit] if unit and self.unit else 1
        if len(self) < _REMEMBERED:
            self[cell] = value
        return value

    def add(self, pair: tuple[int, int], cell: str) -> None:
        if not isnan(value := self[cell]):
            self._sums[pair] += value
            self._counts[pair] += 1

    def add_many(self, pairs: Ints, values: Floats) -> None:
        origins, targets = pairs[~np.isnan(values)].T
        np.add.at(self._sums, (origins, targets), values[~np.isnan(values)])
        np.add.at(self._counts, (origins, targets), np.int32(1))

    def means(self, rows: Sequence[int], size: int) -> Floats:
        """Between `size` sites, of which the one that was added as `k` is `rows[k]`, or none if that is -1."""
        added = np.flatnonzero(np.array(rows, np.int64) >= 0)
        sums, counts, into = np.zeros((size, size)), np.zeros((size, size)), np.array(rows, np.int64)[added]
        np.add.at(sums, np.ix_(into, into), self._sums[np.ix_(added, added)])
        np.add.at(counts, np.ix_(into, into), self._counts[np.ix_(added, added)])
        return np.divide(sums, counts, out=np.full_like(sums, nan), where=counts > 0)


def with_lengths(table: TravelTable, lengths: Floats, unit: str | None, name: str) -> tuple[TravelTable, list[str]]:
    """The table with its kilometres, and warnings. `lengths` is NaN where unknown, and `name` says where it is from."""
    times = table.times
    legs = times.known & ~np.eye(times.size, dtype=bool)
    minutes, given = times.mean(*times.horizon), legs & ~np.isnan(lengths)
    if not given.any():
        return table, [f"{quoted(name)} holds no distance for any leg of the table."]
    timed = given & (minutes > 0)
    per_minute = float(np.median(lengths[timed] / minutes[timed])) if timed.any() else 0.0
    unit, warnings = _settled_unit(unit, 60 * per_minute, name)
    if len(gaps := np.argwhere(legs & ~given)):
        first = " to ".join(table.ids[site] for site in gaps[0])
        pairs = first if len(gaps) == 1 else f"{first} and for {len(gaps) - 1:,} more"
        warnings.append(
            f"{quoted(name)} has no distance from {pairs}. Such a leg is taken to be as long as the way back, "
            "or else to be driven at the table's usual speed."
        )
        lengths = np.where(given, lengths, np.where(given.T, lengths.T, per_minute * minutes))
    kilometres = np.where(legs, lengths * KM_IN[unit], 0).round(6)
    return replace(table, times=times.with_kilometres(kilometres)), warnings


def unit_among(texts: Sequence[str]) -> str | None:
    return next(filter(None, map(length_unit, texts)), None)


def _settled_unit(stated: str | None, per_hour: float, name: str) -> tuple[str, list[str]]:
    unit = stated or ("metres" if per_hour > _BELIEVABLE_KMH[1] else "kilometres")
    warnings = [] if stated else [f"{quoted(name)} names no unit of length, and is read as {unit}."]
    if not _BELIEVABLE_KMH[0] <= (kmh := per_hour * KM_IN[unit]) <= _BELIEVABLE_KMH[1]:
        warnings.append(f"With {quoted(name)} in {unit}, the van would go at {kmh:,.1f} km/h. Check the unit.")
    return unit, warnings
