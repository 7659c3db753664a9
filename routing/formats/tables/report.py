"""What is wrong in a table, found while its rows stream past."""

from collections.abc import Callable

from routing.formats.findings import FileError, Finding
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.tables.shape.layout import Layout
from routing.formats.values.text import clean

_MOST_ERRORS = 100


class Report:
    """Collects a table's findings, and gives up once there are more errors than anyone would read."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        self._grid = grid
        self.findings = list(grid.findings)
        self._errors = 0
        self._blanks = 0
        self._first_blank = (0, 0)
        for heading in layout.ignored:
            self.add(Finding("The heading is not a time, so the column is not read.", None, heading, "warning"))

    def add(self, finding: Finding) -> None:
        self.findings.append(finding)
        self._errors += finding.severity == "error"
        if self._errors >= _MOST_ERRORS:
            errors = [finding for finding in self.findings if finding.severity == "error"]
            raise FileError([*errors, Finding(f"Reading stopped after {_MOST_ERRORS} errors.")])

    def warn(self, message: str) -> None:
        self.add(Finding(message, severity="warning"))

    def blank(self, row: int, column: int, count: int = 1) -> None:
        self._first_blank = self._first_blank if self._blanks else (row, column)
        self._blanks += count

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
            others = f" So are {self._blanks - 1:,} more like it." if self._blanks > 1 else ""
            message = f"The cell has no {what} and is passed over.{others}"
            self.add(Finding(message, row, self._grid.headings[column], "warning"))
