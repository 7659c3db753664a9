"""A file of any kind as headings and rows."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name

from routing.formats.columns.headings import Vocabulary, heading_words, is_unit, unit_in
from routing.formats.findings import FileError, Finding, choices, listed, quoted, refusal, rows_named
from routing.formats.limits import MEGABYTE, Limits
from routing.formats.options import ReadOptions
from routing.formats.sheets.decoding import find_encoding
from routing.formats.sheets.delimited import readings
from routing.formats.sheets.header import Header, find_header
from routing.formats.sheets.sheet import Rows, Sheet
from routing.formats.sheets.workbooks import workbook_sheets
from routing.formats.values.amounts import load_unit
from routing.formats.values.lengths import length_unit
from routing.formats.values.money import is_money_unit
from routing.formats.values.text import clean, is_dash, unaccented

_TOTALS = {"total", "totals", "grand total", "total general", "sum", "summe", "gesamt", "somme", "totale", "suma"}
_SHEETS_SEARCHED = 40
_BLANK_LINES = 2_000_000


class Grid:
    """Call `open`, then `rows`. What is known by then stays available if `open` refuses the file."""

    def __init__(self, options: ReadOptions, limits: Limits) -> None:
        self._options, self._limits = options, limits
        self.sheets: list[str] = []
        self.encoding: str | None = None
        self.findings: list[Finding] = []
        self._unmet = set(options.leave_out_rows)

    def open(self, data: bytes, vocabulary: Vocabulary) -> None:
        if len(data) > self._limits.file_bytes:
            limit = self._limits.file_bytes // MEGABYTE
            raise refusal(f"The file is {len(data) / MEGABYTE:,.1f} MB. The limit is {limit:,} MB.")
        sheets = workbook_sheets(data, self._limits)
        header = self._text_header(data, vocabulary) if sheets is None else self._workbook_header(sheets, vocabulary)
        if header is None:
            row = self._options.header_row
            raise refusal(f"There are no headings in row {row}." if row else "The file is empty.")
        self.header = header
        self.headings = _distinct(header.cells)
        self.units = [unit_in(cell) for cell in header.cells]
        self._last_heading_row = header.row
        self._take_units_row()
        message = f"The row is above the headings in row {header.row}, so it is not read."
        self.findings += [Finding(message, row, severity="warning", option="header_row") for row in header.above]

    def _text_header(self, data: bytes, vocabulary: Vocabulary) -> Header | None:
        # Lines are not rows, since a cell may hold line breaks and a spreadsheet may add a million blank ones.
        if data.count(b"\n") > max(self._limits.rows, _BLANK_LINES):
            raise self._too_many_rows()
        self.encoding, self.findings = find_encoding(data, self._options.encoding)
        headers, errors = self._headers(readings(data, self.encoding, self._options.delimiter), vocabulary)
        best = max(headers, key=lambda header: header.merit, default=None)
        if errors and not (best and best.fields):
            raise errors[0]
        return best

    def _workbook_header(self, sheets: list[Sheet], vocabulary: Vocabulary) -> Header | None:
        self.sheets = [sheet.name or "" for sheet in sheets]
        if wanted := self._options.sheet:
            named = [sheet for sheet in sheets if unaccented(sheet.name or "") == unaccented(wanted)]
            if not named:
                raise _which_sheet(f"The workbook has no sheet {quoted(wanted)}.", self.sheets)
            sheets = [max(named, key=lambda sheet: sheet.name == wanted)]
        sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
        if len(sheets) > _SHEETS_SEARCHED:
            raise _which_sheet(f"The workbook has {len(sheets)} sheets.", self.sheets)
        headers, errors = self._headers(sheets, vocabulary)
        fitting = [header for header in headers if vocabulary.enough(header.fields)]
        if errors and not fitting:
            raise errors[0]
        if errors or len(fitting or headers) > 1:
            names = [header.sheet.name or "" for header in fitting or headers]
            raise _which_sheet(str(errors[0]) if errors else f"The rows could be in the sheets {listed(names)}.", names)
        return next(iter(fitting or headers), None)

    def _headers(self, sheets: list[Sheet], vocabulary: Vocabulary) -> tuple[list[Header], list[FileError]]:
        headers, errors = [], []
        for sheet in sheets:
            try:
                if header := find_header(sheet, vocabulary, self._options, self._limits):
                    headers.append(header)
            except FileError as error:
                errors.append(error)
        return headers, errors

    def _take_units_row(self) -> None:
        number, cells = next(((n, cells) for n, cells in self.header.sheet.rows() if n > self.header.row), (0, []))
        units = [cell for cell in map(clean, cells) if not is_dash(cell)]
        # S or H alone may be an id.
        if units and all(map(_unit_of, units)) and (is_dash(cells[0]) or len(units) > 1):
            self._last_heading_row = number
            for k, cell in enumerate(cells[: len(self.units)]):
                self.units[k] = unit_in(cell) or _unit_of(cell) or self.units[k]

    def rows(self) -> Rows:
        """The rows below the headings, uncleaned and at least as long as they are. Some may be `filler`."""
        width, most, first = len(self.headings), self._limits.rows, self._last_heading_row
        left_out = set(self._options.leave_out_rows)
        for number, cells in self.header.sheet.rows():
            if number - first > most and (any(cells) or number > most + _BLANK_LINES):
                raise self._too_many_rows()
            if number <= first or not any(cells):
                continue
            if number in left_out:
                self._unmet.discard(number)
            else:
                yield number, cells if len(cells) >= width else cells + [""] * (width - len(cells))

    def unmet_rows(self) -> list[Finding]:
        """Once all the rows have been read: a warning if a row to leave out was not among them."""
        message = f"There is nothing to leave out in {rows_named(sorted(self._unmet))}."
        return [Finding(message, severity="warning")] if self._unmet else []

    def _too_many_rows(self) -> FileError:
        return refusal(f"The file has more than {self._limits.rows:,} rows, which is the limit.")

    def filler(self, cells: Sequence[str]) -> bool:
        """Whether a row is only spaces, a rule, a code fence, or the headings again."""
        texts = [clean(cell) for cell in cells]
        if all(is_dash(text.strip(":=")) or text.startswith("```") or text == "\x1a" for text in texts):
            return True
        return texts[: len(self.headings)] == self.header.cells

    def overflow(self, number: int, cells: Sequence[str]) -> Finding | None:
        if not (beyond := [text for cell in cells[len(self.headings) :] if cell and (text := clean(cell))]):
            return None
        message = f"The row has more cells than there are headings: {quoted(beyond[0])} is left over."
        if delimiter := self.header.sheet.delimiter:
            message += f" Put quotation marks around any cell that holds {quoted(delimiter)}."
        return Finding(message, number)


def says_total(cells: Sequence[str]) -> bool:
    return next((unaccented(cell).rstrip(": ") for cell in cells if clean(cell)), "") in _TOTALS


def _distinct(cells: Sequence[str]) -> list[str]:
    headings: dict[str, None] = {}
    for k, cell in enumerate(cells):
        heading = base = " ".join(cell.split()) or f"Column {xl_col_to_name(k)}"
        count = 1
        while heading in headings:
            count += 1
            heading = f"{base} ({count})"
        headings[heading] = None
    return list(headings)


def _which_sheet(message: str, names: Sequence[str]) -> FileError:
    answers = choices("sheet", [(name, f"Read the sheet {name}") for name in names])
    return FileError([Finding(message, option="sheet", choices=answers)])


def _unit_of(cell: str) -> str | None:
    """Of a cell that holds a unit and nothing else."""
    is_length = len(heading_words(cell)) == 1 and length_unit(cell)
    return load_unit(cell) or (cell if is_unit(cell) or is_length or is_money_unit(cell) else None)
