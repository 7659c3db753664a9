"""The columns of a table that is long (one value a row) or wide (one column for each time)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from routing.formats.findings import Choice, FileError, Finding, quoted
from routing.formats.headings import Vocabulary, chosen
from routing.formats.options import ReadOptions
from routing.formats.preview import EXTRA
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.text import clean

_MOST_ERRORS = 100
_TIME_HEADING = re.compile(r"(?:[^\W\d_]{1,10}[ _@]{0,2})?(\d.*?)(?:[ _]?[(\[]?(?:mph|km/?h)[)\]]?| ?[(\[].*)?", re.I)


@dataclass(frozen=True)
class Layout:
    fields: dict[str, int]
    """Each field's column."""
    times: dict[int, str]
    """The columns of a wide table, with the time in each one's heading."""


def find_layout(grid: Grid, vocabulary: Vocabulary, options: ReadOptions, keys: Sequence[str], value: str) -> Layout:
    """A table is wide when no column is its `value`. Either way it needs its `keys`."""
    picked, findings = chosen(grid.headings, options.columns), vocabulary.check(grid.headings, options.columns)
    claims, times = [(-1, k, field) for k, field in picked.items() if field != EXTRA], {}
    for k, cell in enumerate(grid.header.cells):
        if k in picked:
            continue
        if match := _TIME_HEADING.fullmatch(cell):
            times[k] = cell if match[1] == cell else match[1]
        elif meaning := vocabulary.meaning(cell):
            claims.append((meaning.rank + 1000 * meaning.weak, k, meaning.field))
    fields: dict[str, int] = {}
    ranks: dict[str, int] = {}
    for rank, k, field in sorted(claims):
        if field not in fields:
            fields[field], ranks[field] = k, rank
        elif rank == ranks[field] or (ranks[field] > 0 and rank < 1000):
            rivals = grid.headings[fields[field]], grid.headings[k]
            answers = tuple(Choice(f"Use {a}", "columns", {a: field, b: EXTRA}) for a, b in (rivals, rivals[::-1]))
            message = f"This column and {quoted(rivals[0])} could both be {field}."
            findings.append(Finding(message, None, rivals[1], option="columns", choices=answers))
    if len(times) > 1 and ranks.get(value, -1) >= 0 and len(fields) <= len(keys) + 1:
        fields.pop(value, None)
    spare = [heading for k, heading in enumerate(grid.headings[:8]) if k not in fields.values() and k not in times]
    for field in [*keys, *[value] * (not times)]:
        if field not in fields:
            answers = tuple(Choice(f"It is {heading}", "columns", {heading: field}) for heading in spare)
            long, wide = ",".join(vocabulary.fields[:-1]), ",".join([*keys, "07:00", "08:00", "…"])
            message = f"No column is {quoted(field)}. The headings should be {long} or {wide}"
            findings.append(Finding(message, grid.header.row or None, option="columns", choices=answers))
    if findings:
        raise FileError(findings)
    return Layout(fields, {} if value in fields else times)


class Report:
    """Collects a table's findings, and gives up once there are more errors than anyone would read."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.findings = list(grid.findings)
        self._errors = 0
        self._blanks = 0
        self._first_blank = (0, 0)

    def add(self, finding: Finding) -> None:
        self.findings.append(finding)
        self._errors += finding.severity == "error"
        if self._errors >= _MOST_ERRORS:
            errors = [finding for finding in self.findings if finding.severity == "error"]
            raise FileError([*errors, Finding(f"Reading stopped after {_MOST_ERRORS} errors.")])

    def warn(self, message: str) -> None:
        self.add(Finding(message, severity="warning"))

    def blank(self, row: int, column: int) -> None:
        self._first_blank = self._first_blank if self._blanks else (row, column)
        self._blanks += 1

    def look_closely(self, number: int, cells: list[str], parsers: dict[int, Callable[[str], object]]) -> None:
        """Says what is wrong with a row that could not be read, unless it is no row of the table."""
        if self._grid.filler(cells):
            return
        faults = []
        for k, parser in parsers.items():
            try:
                parser(cells[k])
            except FileError:
                raise
            except ValueError as error:
                faults.append(Finding(str(error), number, self._grid.headings[k]))
        # A site may be called Total, but its rows do not lack the other cells.
        lacking = any(not clean(cells[k]) for k in list(parsers)[:2])
        if lacking and (says_total(cells) or (sum(map(bool, cells)) == 1 and clean(cells[0]).startswith("#"))):
            faults = [Finding("A row of totals or a comment is left out.", number, severity="warning")]
        for fault in faults:
            self.add(fault)

    def fits(self, number: int, cells: list[str]) -> bool:
        if finding := self._grid.overflow(number, cells):
            self.add(finding)
        return finding is None

    def note_blanks(self, what: str) -> None:
        if self._blanks:
            row, column = self._first_blank
            others = f" So are {self._blanks - 1:,} more like it." * (self._blanks > 1)
            message = f"The cell has no {what} and is passed over.{others}"
            self.add(Finding(message, row, self._grid.headings[column], "warning"))
