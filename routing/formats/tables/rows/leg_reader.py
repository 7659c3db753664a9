"""Reads the rows of a long or wide travel-time table into points."""

from collections.abc import Callable, Iterable
from functools import partial
from math import isnan

import numpy as np

from routing.engine.errors import InputError
from routing.engine.numerics.arrays import Floats, Ints
from routing.formats.findings import FileError, Finding, refusal
from routing.formats.limits import MAX_TABLE_VALUES
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.distances import Lengths
from routing.formats.tables.report import Report
from routing.formats.tables.rows.blocks import Block, Bytes, IrregularError, blocks, clocks, decimals
from routing.formats.tables.rows.keys import Days, Departures, Sites, site_id
from routing.formats.tables.rows.no_route import says_no_route
from routing.formats.tables.rows.points import Pair, PointRows
from routing.formats.tables.rows.units import UnitColumn
from routing.formats.tables.shape.layout import Layout, heading_times
from routing.formats.tables.shape.notes import is_note
from routing.formats.values.durations import LONGEST, Durations

_VALUES_PER_REPORT = 50_000


class LegReader:
    """What one reading of a table has found."""

    def __init__(
        self, grid: Grid, layout: Layout, unit: str | None, options: ReadOptions, reached: Callable[[int], None]
    ) -> None:
        self.reached = reached
        """Is told a row's number now and then."""
        self.grid, self.layout, self.report = grid, layout, Report(grid, layout)
        self.sites, self.departures, self.days = Sites(), Departures(), Days(options.day)
        self.durations, self._units = Durations(unit, options), UnitColumn(options)
        self.points = PointRows(len(layout.times) or 1)
        self.lengths = Lengths(options.decimal) if "km" in layout.fields else None
        self._mark = ord(options.decimal or ".")
        self.no_route: set[Pair] = set()
        self.no_route_marks: set[str] = set()
        self.footnotes: list[tuple[int, list[str]]] = []
        self._when = None if layout.times else layout.fields.get("departure")
        self._values = list(layout.times) or [layout.fields.get("minutes", 0)]
        self.by_row = self._when is not None
        if not self.by_row:
            self.points.departures.extend(heading_times(grid, layout, self.departures.__getitem__).values() or [0.0])

    @property
    def scale(self) -> float:
        """The minutes in a plain 1, which with a column of units is the first row's."""
        return next(iter(self._units.values()), self.durations).scale

    def mark_no_route(self, pairs: Iterable[Pair], marks: Iterable[str]) -> None:
        self.no_route.update(pairs)
        self.no_route_marks.update(mark.strip() for mark in marks)

    def read_rows(self) -> None:
        grid, report, points, when, columns = self.grid, self.report, self.points, self._when, self._values
        fields, width, durations = self.layout.fields, len(grid.headings), self.durations
        origin, target, day, unit = fields["from"], fields["to"], fields.get("day"), fields.get("unit")
        wide, stride = bool(self.layout.times), max(_VALUES_PER_REPORT // len(columns), 1)
        for number, cells in grid.rows():
            if number % stride == 0:
                self.reached(number)
            if len(cells) > width and not is_note(cells) and not report.fits(number, cells):
                continue
            # Repeated headings and rules would pass for a leg.
            if wide and cells[origin].strip(" -") in ("", grid.header.cells[origin]) and grid.filler(cells):
                continue
            try:
                if unit is not None:
                    durations = self._units[cells[unit]] if cells[unit].strip() else self.durations
                values = durations.row([cells[k] for k in columns]) if wide else [durations[cells[columns[0]]]]
                departure = 0.0 if when is None else self.departures[cells[when]]
                pair = self.sites.pair(cells[origin], cells[target])
            except FileError:
                raise
            except InputError:
                self._explain(number, cells)
                continue
            if self.footnotes or len(cells) > width:
                self._refuse_notes(number, cells)
            if (day is not None and not self.days[cells[day]]) or pair[0] == pair[1]:
                continue
            if isnan(sum(values)):
                blanks = [k for k, minutes in zip(columns, values, strict=True) if isnan(minutes)]
                report.blank(number, blanks[0], len(blanks))
            if self.lengths is not None:
                self.lengths.add(pair, cells[fields["km"]])
            points.ends.extend(pair)
            points.minutes.extend(values)
            if when is not None:
                points.departures.append(departure)
            if wide:
                self._check_count()

    def read_blocks(self, data: bytes) -> None:
        """The same as `read_rows` and far quicker, but `IrregularError` at the first row that is no plain leg."""
        if "unit" in self.layout.fields:
            raise IrregularError
        try:
            for block in blocks(data, self.grid):
                self.reached(block.first_row)
                self._add(block)
        except InputError:
            raise IrregularError from None

    def _add(self, block: Block) -> None:
        fields, points = self.layout.fields, self.points
        pairs = block.read([fields["from"], fields["to"]], self.sites.__getitem__)
        if self.grid.header.cells[fields["from"]] in self.sites:
            raise IrregularError
        values = block.read(self._values, self.durations.__getitem__, self._plain_minutes)
        times = None if self._when is None else block.read([self._when], self.departures.__getitem__, self._clocks)
        kept = pairs[:, 0] != pairs[:, 1]
        if "day" in fields:
            kept &= block.read([fields["day"]], self.days.__getitem__)[:, 0] > 0
        if len(blanks := np.argwhere(np.isnan(values) & kept[:, None])):
            self.report.blank(block.first_row + int(blanks[0, 0]), self._values[blanks[0, 1]], len(blanks))
        if self.lengths is not None:
            lengths = block.read([fields["km"]], self.lengths.__getitem__, partial(decimals, mark=self._mark))
            self.lengths.add_many(pairs[kept].astype(np.int64), lengths[kept, 0])
        points.ends.frombytes(pairs[kept].astype(np.int16).tobytes())
        points.minutes.frombytes(values[kept].tobytes())
        if times is not None:
            points.departures.frombytes(times[kept].tobytes())
        self._check_count()

    def _plain_minutes(self, text: Bytes, starts: Ints, ends: Ints) -> Floats:
        if (mark := self.durations.settled_mark) is None:
            return np.full(len(starts), np.nan)
        minutes = decimals(text, starts, ends, ord(mark)) * self.durations.scale
        return np.where(minutes <= LONGEST, minutes, np.nan)

    def _clocks(self, text: Bytes, starts: Ints, ends: Ints) -> Floats:
        times = clocks(text, starts, ends)
        self.departures.any_plain |= not np.isnan(times).all()
        return times

    def _check_count(self) -> None:
        if len(self.points.minutes) > MAX_TABLE_VALUES:
            raise refusal(f"The table has more than {MAX_TABLE_VALUES:,} travel times, which is the limit.")

    def _explain(self, number: int, cells: list[str]) -> None:
        """A row that is no leg with travel times may be one without a route, a footnote, or a fault."""
        fields, marks = self.layout.fields, [cells[k] for k in self._values if cells[k].strip()]
        if marks and all(map(says_no_route, marks)):
            try:
                if self._when is not None and cells[self._when].strip():
                    self.departures[cells[self._when]]
                pair = self.sites.pair(cells[fields["from"]], cells[fields["to"]])
            except InputError:
                pass
            else:
                if pair[0] != pair[1] and ("day" not in fields or self.days[cells[fields["day"]]]):
                    self.mark_no_route([pair], marks[:1])
                return
        if is_note(cells) and cells[0] not in self.sites and not self.grid.filler(cells):
            self.footnotes.append((number, cells))
        else:
            self.report.look_closely(number, cells, self._parsers())

    def _refuse_notes(self, number: int, cells: list[str]) -> None:
        """Called for a leg: text with legs below it is no footnote."""
        self.report.fits(number, cells)
        while self.footnotes:
            self.report.look_closely(*self.footnotes.pop(0), self._parsers())

    def _parsers(self) -> dict[int, Callable[[str], object]]:
        fields = self.layout.fields
        parsers: dict[int, Callable[[str], object]] = {fields["from"]: site_id, fields["to"]: site_id}
        parsers |= dict.fromkeys(self._values, self.durations.__getitem__)
        if "unit" in fields:
            # Apart, so that a value whose unit is at fault raises no question of its own.
            parsers |= dict.fromkeys(self._values, Durations("seconds", NO_OPTIONS).__getitem__)
            parsers[fields["unit"]] = lambda cell: cell.strip() and self._units[cell]
        return parsers | ({} if self._when is None else {self._when: self.departures.__getitem__})

    def questions(self) -> list[Finding]:
        """About how the values are written."""
        value = self.layout.fields.get("minutes")
        column, delimiter = None if value is None else self.grid.headings[value], self.grid.header.sheet.delimiter
        # A wide table has no heading to name its unit in, and is in minutes unless that is past belief.
        usual = 360 if self.layout.times else 120
        return [
            question
            for durations in (self.durations, *self._units.values())
            for question in durations.questions(column, delimiter, usual)
        ]

    def rows_of(self, pairs: set[Pair], same: list[int]) -> dict[Pair, list[tuple[int, float | None]]]:
        """Reads the file again to say where these pairs are: each row, with its departure if it has just one."""
        fields, found = self.layout.fields, {pair: list[tuple[int, float | None]]() for pair in pairs}
        index = {cell: same[site] for cell, site in self.sites.items()}
        for number, cells in self.grid.rows():
            pair = index.get(cells[fields["from"]], -1), index.get(cells[fields["to"]], -1)
            if pair in found and ("day" not in fields or self.days[cells[fields["day"]]]):
                when = "" if self._when is None else cells[self._when].strip() and cells[self._when]
                found[pair].append((number, self.departures[when] if when else None))
        return found
