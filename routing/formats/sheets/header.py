"""Finds the row of headings below any titles."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from routing.formats.columns.headings import Vocabulary, unit_in
from routing.formats.findings import FileError, refusal
from routing.formats.limits import Limits
from routing.formats.options import ReadOptions
from routing.formats.sheets.sheet import Sheet
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import clean

_ROWS_SEARCHED = 30
_CELLS_JUDGED = 60
_UNIT_IN_A_TITLE = re.compile(
    r"\bmph\b|(?<=in |en |. \()(?:seconds|secondes|sekunden|segundos|secondi)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    """0 when the rows have no headings."""
    cells: list[str]
    fields: set[str]
    above: tuple[int, ...] = ()
    """Rows above the headings that look like data."""
    title_unit: str | None = None

    @property
    def merit(self) -> tuple[int, int]:
        return len(self.fields), len(self.cells)


def find_header(sheet: Sheet, vocabulary: Vocabulary, options: ReadOptions, limits: Limits) -> Header | None:
    """The row that names the most fields, or None for an empty sheet."""
    if options.header_row:
        cells = next((cells for number, cells in sheet.rows() if number == options.header_row), [])
        rows = [(options.header_row, cells)] if any(cells) else []
    else:
        rows = _first_rows(sheet, limits)
    headers = []
    for number, cells in rows:
        cells = [cell if len(cell) < 200 else cell[:200] for cell in map(clean, cells)]
        fields = vocabulary.named(cells[:_CELLS_JUDGED] + cells[_CELLS_JUDGED:][-10:], options.columns)
        headers.append(Header(sheet, number, cells, fields))
    if not headers or options.header_row:
        return headers[0] if headers else None
    widths = [sum(map(bool, header.cells)) for header in headers]
    usual = Counter(widths).most_common(1)[0][0]
    # A lone known word is as likely to be a title or a customer's name.
    named = [
        header
        for header, width in zip(headers, widths, strict=True)
        if len(header.fields) > 1 or (header.fields and 2 * width > usual and not _numbers(header))
    ]
    first_full = next(header for header, width in zip(headers, widths, strict=True) if 2 * width > usual or not usual)
    best = max(named, key=lambda header: (vocabulary.enough(header.fields), len(header.fields)), default=first_full)
    if options.header_row == 0 or (not named and not best.fields and _numbers(best)):
        return Header(sheet, 0, [""] * max(len(header.cells) for header in headers), set())
    above = [header for header in headers if header.row < best.row and 2 * sum(map(bool, header.cells)) > usual]
    titles = " ".join(cell for header in headers if header.row < best.row for cell in header.cells)
    unit = unit_in(match[0]) if (match := _UNIT_IN_A_TITLE.search(titles)) else None
    return replace(best, title_unit=unit, above=tuple(header.row for header in above if _numbers(header) > 1))


def _first_rows(sheet: Sheet, limits: Limits) -> list[tuple[int, list[str]]]:
    rows: list[tuple[int, list[str]]] = []
    try:
        for number, cells in islice(sheet.rows(), 1000):
            if len(cells) > limits.columns and any(cells[limits.columns :]):
                raise refusal(f"There are {len(cells):,} columns. The limit is {limits.columns:,}.", number)
            if any(cell.strip() for cell in cells):
                rows.append((number, cells[: limits.columns]))
            if len(rows) == _ROWS_SEARCHED:
                break
    except FileError:
        # The same fault is met again when the rows are read, if this is the way to read them.
        if not rows:
            raise
    return rows


def _numbers(header: Header) -> int:
    return sum(simple_number(cell) is not None for cell in header.cells[:_CELLS_JUDGED])
