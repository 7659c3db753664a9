"""Each pair's points by themselves, which takes far more memory than the rows that `LegReader` keeps."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Floats
from routing.formats.options import NO_OPTIONS
from routing.formats.sheets.grid import Grid
from routing.formats.tables import labels
from routing.formats.tables.report import Report
from routing.formats.tables.rows.keys import Sites
from routing.formats.tables.rows.leg_reader import LegReader
from routing.formats.tables.rows.matrix_rows import read_matrix
from routing.formats.tables.rows.points import Packed, Pair, PointRows, pack_rows
from routing.formats.tables.shape.layout import Layout
from routing.formats.values.durations import Durations


class SharingLegReader(LegReader):
    @classmethod
    def sharing(cls, grid: Grid, layout: Layout, durations: Durations, report: Report) -> LegReader:
        """One that reads with the caller's `durations` and writes to the caller's `report`."""
        reader = cls(grid, layout, durations.unit, NO_OPTIONS, lambda row: None)
        reader.durations, reader.report = durations, report
        return reader


def same_sites(ids: Sequence[str], pairs: Iterable[tuple[int, int]]) -> tuple[list[int], list[str]]:
    linked = np.zeros((len(ids), len(ids)), bool)
    for origin, target in pairs:
        linked[origin, target] = origin != target
    return labels.same_sites(ids, linked)


class Points(NamedTuple):
    """One pair's values."""

    departures: array[float]
    minutes: array[float]


def by_pair(rows: PointRows, by_row: bool) -> dict[Pair, Points]:
    pairs: dict[Pair, Points] = {}
    for row, column in np.argwhere(~np.isnan(rows.values())).tolist():
        points = pairs.setdefault((rows.ends[2 * row], rows.ends[2 * row + 1]), Points(array("d"), array("d")))
        points.departures.append(rows.departures[row if by_row else column])
        points.minutes.append(rows.minutes[row * rows.width + column])
    return pairs


def pack(size: int, pairs: dict[Pair, Points], deferred: Floats) -> Packed:
    """Empties `pairs`. A departure of -1 - k stands for `deferred[k]`."""
    rows = PointRows()
    while pairs:
        pair, points = pairs.popitem()
        rows.ends.extend(pair * len(points.minutes))
        rows.minutes.extend(points.minutes)
        rows.departures.extend(deferred[int(-1 - time)] if time < 0 else time for time in points.departures)
    return pack_rows(size, rows, by_row=True)


def read_square(grid: Grid, layout: Layout, sites: Sites, durations: Durations, report: Report) -> dict[Pair, Points]:
    sites_on_top = layout.labels or tuple(grid.header.cells[k] for k in layout.targets)
    legs = SharingLegReader.sharing(grid, replace(layout, labels=sites_on_top), durations, report)
    legs.sites = sites
    read_matrix(legs)
    # Of a row that is given twice, the first counts.
    return {pair: Points(each.departures[:1], each.minutes[:1]) for pair, each in by_pair(legs.points, False).items()}


class Legs:
    def __init__(self, grid: Grid, layout: Layout, durations: Durations, report: Report) -> None:
        self._reader = SharingLegReader.sharing(grid, layout, durations, report)
        self.sites, self.departures = self._reader.sites, self._reader.departures
        self.pairs: dict[Pair, Points] = {}
        self.heading_times: list[float] = []

    def read(self) -> None:
        reader = self._reader
        if reader.layout.targets:
            self.pairs = read_square(reader.grid, reader.layout, self.sites, reader.durations, reader.report)
            return
        reader.read_rows()
        if reader.layout.times:
            self.heading_times = list(reader.points.departures)
            # Positions stand in for the times: `pack` is given `heading_times` to look them up in.
            reader.points.departures = array("d", range(-1, -1 - reader.points.width, -1))
        self.pairs = by_pair(reader.points, reader.by_row)

    def rows_of(self, pairs: set[Pair], same: dict[int, int]) -> dict[Pair, list[tuple[int, float | None]]]:
        return self._reader.rows_of(pairs, [same.get(site, -1) for site in range(len(self.sites.ids))])
