"""A table's rows as each pair's points, as released in 0.1.0. `LegReader` holds a large table in far less memory."""

from array import array

from routing.formats.sheets.grid import Grid
from routing.formats.tables.layout import Layout
from routing.formats.tables.leg_reader import LegReader
from routing.formats.tables.points import Pair, Points, by_pair
from routing.formats.tables.report import Report
from routing.formats.tables.square import read_square
from routing.formats.values.durations import Durations


class Legs:
    def __init__(self, grid: Grid, layout: Layout, durations: Durations, report: Report) -> None:
        self._reader = LegReader.sharing(grid, layout, durations, report)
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
