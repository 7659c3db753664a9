"""A file of driven legs as `DrivenLeg`s, one for each row."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from itertools import pairwise
from math import isnan, nan
from typing import TypeVar

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.driven_leg import DrivenLeg, DrivenVisit
from routing.engine.model.place import DEPOT, Place
from routing.formats.columns.headings import EXTRA
from routing.formats.driven.columns import DRIVEN, ENDS, find_columns
from routing.formats.driven.ends import A_POINT, End, places_of
from routing.formats.driven.moments import read_times_of_day
from routing.formats.findings import Answer, FileError, Finding, refusal, settle
from routing.formats.folding import fold
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.preview import Column, Reading, columns_of
from routing.formats.lists.rows import Row, list_rows
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.values.coordinates import parse_degrees, parse_point
from routing.formats.values.durations import Durations
from routing.formats.values.ids import parse_id
from routing.formats.values.text import is_dash, says_no_value

Value = TypeVar("Value")
_LONGEST_VISIT_MINUTES = 180


@dataclass(frozen=True)
class DrivenFile(Reading):
    legs: list[DrivenLeg]
    """In the file's order. An empty cell leaves NaN, or a place with no id, and a warning."""
    rows: list[int]
    visits: list[DrivenVisit]
    """Where a row ends at a known site and the next one leaves it."""
    columns: list[Column]
    findings: list[Finding]


def read_legs(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    zone: tzinfo | None = None,
) -> DrivenFile:
    """`known` are the sites that rows may name, and `zone` is the city's. Raises `FileError` with every error."""
    grid = Grid(options, LIST_LIMITS)
    try:
        grid.open(data, DRIVEN)
        fields = find_columns(grid, options)
        rows, findings = list_rows(grid, options)
        # A report's total of durations such as 1:05:00 does not add up as numbers.
        if rows and says_total(rows[-1][1]) and not rows[-1][1][fields["departure"]]:
            findings.append(Finding("The row of totals is left out.", rows.pop()[0], severity="warning"))
        if not rows:
            raise refusal("There are no rows below the headings.")
    except FileError as error:
        raise FileError(error.findings, filename) from None
    cells = _Cells(grid, fields, rows, options)
    origins, targets = ([cells.end(row, end) for row in rows] for end in ENDS)
    departures, left_offsets = cells.times_of_day("departure", zone)
    if "minutes" in fields:
        minutes = cells.durations()
    else:
        arrivals, arrived_offsets = cells.times_of_day("arrival", zone)
        # The clocks may change during a leg.
        changes = np.nan_to_num(np.subtract(arrived_offsets, left_offsets))
        minutes = ((np.subtract(arrivals, departures) - changes) % DAY).tolist()
    findings = sorted(grid.findings + findings + cells.findings, key=lambda finding: finding.row or 0)
    warnings, places = settle(fold(findings), filename), places_of(origins + targets, known)
    starts, ends = map(places.__getitem__, origins), map(places.__getitem__, targets)
    legs = list(map(DrivenLeg, starts, ends, departures, minutes, strict=True))
    used = {k: field for field, k in fields.items()}
    by_column = list(zip(*(row for _, row in rows), strict=True))
    columns = columns_of(
        grid.headings, grid.header.cells, [used.get(k, EXTRA) for k in range(len(by_column))], by_column
    )
    return DrivenFile(legs, [number for number, _ in rows], _visits(legs, known), columns, warnings)


class _Cells:
    """Reads cells by field, and notes what is wrong with them."""

    def __init__(self, grid: Grid, fields: dict[str, int], rows: list[Row], options: ReadOptions) -> None:
        self._grid, self._fields, self._rows, self._options = grid, fields, rows, options
        self.findings: list[Finding] = []

    def end(self, row: Row, end: str) -> End:
        named, point = self._text(row, end), None
        if A_POINT.fullmatch(named):
            named, point = "", self._read(row, end, parse_point)
        lat, lon = (self._read(row, f"{end}_{part}", parse_degrees) for part in ("lat", "lon"))
        point = point or self._read(row, f"{end}_point", parse_point) if lat is None or lon is None else (lat, lon)
        if point and bool(self._options.swap_coordinates) != (row[0] in self._options.swap_rows):
            point = point[1], point[0]
        field = next(field for field in (f"{end}_lat", f"{end}_point", end) if field in self._fields)
        if point and (abs(point[0]) > 90 or abs(point[1]) > 180):
            self._fault(row, field, f"{point[0]:g}, {point[1]:g} is off the Earth: latitudes reach 90, longitudes 180.")
        # 0, 0 is what a tracker writes when it has no fix.
        found = End(named and (self._read(row, end, parse_id) or ""), None if point == (0, 0) else point)
        if not any(found):
            self._lacks(row, field, "position")
        return found

    def times_of_day(self, field: str, zone: tzinfo | None) -> tuple[list[float], list[float]]:
        """For each row, its time on the city's clock, and that clock's offset from UTC. NaN where unknown."""
        k, texts = self._fields[field], [self._text(row, field) for row in self._rows]
        clocks = read_times_of_day(
            filter(None, texts), self._options, self._grid.headings[k], self._grid.units[k], zone
        )
        self.findings += clocks.findings
        for row, text in zip(self._rows, texts, strict=True):
            if text in clocks.faults:
                self._fault(row, field, clocks.faults[text])
            elif not text:
                self._lacks(row, field, "time")
        return [clocks.minutes.get(text, nan) for text in texts], [clocks.offsets.get(text, nan) for text in texts]

    def durations(self) -> list[float]:
        k = self._fields["minutes"]
        durations = Durations(self._grid.units[k] or self._grid.header.title_unit, self._options)
        minutes = [self._read(row, "minutes", durations.__getitem__) for row in self._rows]
        for row in self._rows:
            if not self._text(row, "minutes"):
                self._lacks(row, "minutes", "duration")
        self.findings += durations.questions(self._grid.headings[k], self._grid.header.sheet.delimiter)
        return [nan if each is None else each for each in minutes]

    def _text(self, row: Row, field: str) -> str:
        cell = row[1][self._fields[field]] if field in self._fields else ""
        return "" if is_dash(cell) or says_no_value(cell) else cell

    def _read(self, row: Row, field: str, parse: Callable[[str], Value]) -> Value | None:
        try:
            return parse(text) if (text := self._text(row, field)) else None
        except InputError as error:
            self._fault(row, field, str(error))
            return None

    def _fault(self, row: Row, field: str, message: str) -> None:
        leave_out = Answer("Leave the row out", "leave_out_rows", [row[0]])
        self.findings.append(Finding(message, row[0], self._grid.headings[self._fields[field]], choices=(leave_out,)))

    def _lacks(self, row: Row, field: str, what: str) -> None:
        message = f"There is no {what}, so the leg is not compared."
        self.findings.append(Finding(message, row[0], self._grid.headings[self._fields[field]], "warning"))


def _visits(legs: Sequence[DrivenLeg], known: Sequence[Place]) -> list[DrivenVisit]:
    sites, visits = {site.id: site for site in known if site.id != DEPOT}, []
    for came, left in pairwise(legs):
        if came.target.id == left.origin.id and (site := sites.get(came.target.id)) and not isnan(came.minutes):
            arrived = came.departure + came.minutes
            begun = max([arrived, *(opens for opens, _ in site.windows() if opens < left.departure)])
            if 0 < left.departure - arrived <= _LONGEST_VISIT_MINUTES:
                visits.append(DrivenVisit(came.target, left.departure - begun))
    return visits
