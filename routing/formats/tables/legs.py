"""Streams the rows of a travel-time table into each pair's points."""

from array import array
from collections.abc import Callable
from math import isnan

from routing.engine.errors import InputError
from routing.formats.durations import Durations
from routing.formats.findings import FileError, Finding, refusal
from routing.formats.limits import MAX_TABLE_VALUES
from routing.formats.sheets.grid import Grid
from routing.formats.tables.keys import Departures, Sites, site_id
from routing.formats.tables.layout import Layout
from routing.formats.tables.points import Pair, Points
from routing.formats.tables.report import Report
from routing.formats.tables.square import read_square


class Legs:
    def __init__(self, grid: Grid, layout: Layout, durations: Durations, report: Report) -> None:
        self._grid, self._layout, self._durations, self._report = grid, layout, durations, report
        self.sites, self.departures = Sites(), Departures()
        self.pairs: dict[Pair, Points] = {}
        self.heading_times: list[float] = []

    def read(self) -> None:
        if self._layout.targets:
            self.pairs = read_square(self._grid, self._layout, self.sites, self._durations, self._report)
        elif self._layout.times:
            self._read_wide()
        else:
            self._read_long()

    def _read_long(self) -> None:
        sites, departures, durations, pairs, report = (
            self.sites,
            self.departures,
            self._durations,
            self.pairs,
            self._report,
        )
        fields, width = self._layout.fields, len(self._grid.headings)
        origin, target, when, value = fields["from"], fields["to"], fields.get("departure"), fields["minutes"]
        parsers = self._parsers([value]) | ({} if when is None else {when: departures.__getitem__})
        for number, cells in self._grid.rows():
            if len(cells) > width and not report.fits(number, cells):
                continue
            try:
                minutes, departure = durations[cells[value]], 0.0 if when is None else departures[cells[when]]
                pair = sites.pair(cells[origin], cells[target])
            except FileError:
                raise
            except InputError:
                report.look_closely(number, cells, parsers)
                continue
            if pair[0] == pair[1]:
                continue
            if isnan(minutes):
                report.blank(number, value)
            else:
                points = pairs.get(pair) or pairs.setdefault(pair, Points(array("d"), array("d")))
                points[0].append(departure)
                points[1].append(minutes)

    def _read_wide(self) -> None:
        sites, report, columns, width = self.sites, self._report, list(self._layout.times), len(self._grid.headings)
        origin, target, parsers = self._layout.fields["from"], self._layout.fields["to"], self._parsers(columns)
        self.heading_times, total = self._heading_times(), 0
        # Positions stand in for the times, so that a row with blanks passes midnight where the headings do.
        whole = array("d", range(-1, -1 - len(columns), -1))
        for number, cells in self._grid.rows():
            if len(cells) > width and not report.fits(number, cells):
                continue
            # Repeated headings and rules would pass for a leg.
            if cells[origin].strip(" -") in ("", self._grid.header.cells[origin]) and self._grid.filler(cells):
                continue
            try:
                values = self._durations.row([cells[k] for k in columns])
                pair = sites.pair(cells[origin], cells[target])
            except FileError:
                raise
            except InputError:
                report.look_closely(number, cells, parsers)
                continue
            if (total := total + len(values)) > MAX_TABLE_VALUES:
                raise refusal(f"The table has more than {MAX_TABLE_VALUES:,} travel times, which is the limit.")
            if pair[0] == pair[1]:
                continue
            points = self._without_blanks(number, values, columns) if isnan(sum(values)) else Points(whole, values)
            if earlier := self.pairs.get(pair):
                earlier.minutes.extend(points.minutes)
                times = whole[:] if earlier.departures is whole else earlier.departures
                times.extend(points.departures)
                self.pairs[pair] = Points(times, earlier.minutes)
            elif points.minutes:
                self.pairs[pair] = points

    def _without_blanks(self, number: int, values: "array[float]", columns: list[int]) -> Points:
        points = Points(array("d"), array("d"))
        for k, minutes in enumerate(values):
            if isnan(minutes):
                self._report.blank(number, columns[k])
            else:
                points.departures.append(-1 - k)
                points.minutes.append(minutes)
        return points

    def _heading_times(self) -> list[float]:
        times, faults = [], []
        for k, text in self._layout.times.items():
            try:
                times.append(self.departures[text])
            except InputError as error:
                faults.append(Finding(str(error), self._grid.header.row, self._grid.headings[k], option="columns"))
        if faults:
            raise FileError(faults)
        return times

    def _parsers(self, values: list[int]) -> dict[int, Callable[[str], object]]:
        parsers: dict[int, Callable[[str], object]] = {self._layout.fields[end]: site_id for end in ("from", "to")}
        return parsers | dict.fromkeys(values, self._durations.__getitem__)

    def rows_of(self, pairs: set[Pair], same: dict[int, int]) -> dict[Pair, list[tuple[int, float | None]]]:
        """Reads the file again to say where these pairs are: each row, with its departure if it has just one."""
        fields, found = self._layout.fields, {pair: list[tuple[int, float | None]]() for pair in pairs}
        when = None if self._layout.times else fields.get("departure")
        for number, cells in self._grid.rows():
            origin, target = (same.get(self.sites.get(cells[fields[end]], -1), -1) for end in ("from", "to"))
            if (origin, target) in found:
                found[origin, target].append((number, None if when is None else self.departures.get(cells[when])))
        return found
