"""Excel workbooks before 2007. xlrd, unlike calamine, tells an error cell from a blank and gives number formats."""

from datetime import timedelta
from functools import partial
from io import StringIO

import xlrd

from routing.formats.limits import Limits
from routing.formats.sheets.sheet import Rows, Sheet, cell_text, check_extent, padded, zeros_shown


def xls_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=data, logfile=StringIO(), formatting_info=True, ragged_rows=True)
    return [Sheet(sheet.name, partial(_rows, book, sheet, limits), sheet.visibility != 0) for sheet in book.sheets()]


def _rows(book: xlrd.Book, sheet: xlrd.sheet.Sheet, limits: Limits) -> Rows:
    rows = [[_text(book, cell) for cell in sheet.row(index)] for index in range(sheet.nrows)]
    # Formatted blanks are cells too, and may reach far past the values.
    while rows and not any(rows[-1]):
        rows.pop()
    check_extent(sheet.name, len(rows), max(map(len, rows), default=0), limits)
    for top, bottom, left, _ in sheet.merged_cells:
        for cells in rows[top + 1 : bottom]:
            cells += [""] * (left + 1 - len(cells))
            cells[left] = rows[top][left] if left < len(rows[top]) else ""
    return enumerate(rows, 1)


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
