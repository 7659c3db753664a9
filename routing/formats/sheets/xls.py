"""Excel workbooks before 2007. xlrd, unlike calamine, tells an error cell from a blank and gives number formats."""

from datetime import timedelta
from functools import cache
from io import StringIO

import xlrd
from xlrd.compdoc import CompDoc

from routing.formats.limits import Limits
from routing.formats.sheets.sheet import Sheet, cell_text, check_extent, damaged, padded, zeros_shown
from routing.formats.sheets.xls_formulas import lost_texts


def xls_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    _check_chains(data)
    book = xlrd.open_workbook(
        file_contents=data, logfile=StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
    )

    return [_sheet(book, index, limits) for index in range(book.nsheets)]


def _sheet(book: xlrd.Book, index: int, limits: Limits) -> Sheet:
    @cache
    def load() -> list[list[str]]:
        try:
            return _cells(book, book.sheet_by_index(index), limits, lost_texts(book, index))
        finally:
            book.unload_sheet(index)

    sheet = book.sheet_by_index(index)
    hidden_rows = [row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden]
    book.unload_sheet(index)
    return Sheet(sheet.name, lambda: enumerate(load(), 1), sheet.visibility != 0, hidden_rows=hidden_rows.copy)


def _check_chains(data: bytes) -> None:
    """xlrd would follow a damaged file's circular chain of short sectors for ever."""
    document = CompDoc(data, logfile=StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise damaged()
                seen.add(sector)
                sector = document.SSAT[sector]


def _cells(
    book: xlrd.Book, sheet: xlrd.sheet.Sheet, limits: Limits, texts: dict[tuple[int, int], str]
) -> list[list[str]]:
    # Formatted blanks are cells too, and may reach far past the values.
    blank = bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])
    widths = [len(bytes(sheet.row_types(index)).rstrip(blank)) for index in range(sheet.nrows)]
    while widths and not widths[-1]:
        widths.pop()
    check_extent(sheet.name, len(widths), max(widths, default=0), limits)
    rows = [[_text(book, sheet.cell(row, column)) for column in range(width)] for row, width in enumerate(widths)]
    for (row, column), text in texts.items():
        rows[row][column] = text
    for top, bottom, left, _ in sheet.merged_cells:
        if top < len(rows) and left < len(rows[top]):
            for cells in rows[top + 1 : bottom]:
                cells += [""] * (left + 1 - len(cells))
                cells[left] = rows[top][left]
    return rows


def _text(book: xlrd.Book, cell: xlrd.sheet.Cell) -> str:
    value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(value, "#N/A")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return cell_text(bool(value))
    if cell.ctype == xlrd.XL_CELL_DATE and abs(value) < 60:
        return cell_text(timedelta(days=value))
    if cell.ctype == xlrd.XL_CELL_DATE and 0 < value < 1e6:
        moment = xlrd.xldate_as_datetime(value, book.datemode)
        return cell_text(moment if value % 1 else moment.date())
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if number_format and (width := zeros_shown(number_format.format_str or "")):
            return padded(cell_text(value), width)
    return cell_text(value)
