"""Excel workbooks since 2007."""

from functools import cache
from io import BytesIO
from itertools import chain, repeat
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from routing.formats.limits import Limits
from routing.formats.sheets.sheet import Rows, Sheet, cell_text, check_extent, padded
from routing.formats.sheets.xlsx_survey import Survey, check_string_count, padding_styles, sheet_parts


def xlsx_sheets(data: bytes, archive: ZipFile, limits: Limits) -> list[Sheet]:
    check_string_count(archive)
    parts, styles = sheet_parts(archive), padding_styles(archive)
    workbook = CalamineWorkbook.from_filelike(BytesIO(data))

    @cache
    def load(name: str) -> tuple[Survey, CalamineSheet]:
        survey = Survey(archive, parts[name], name, styles, limits)
        return survey, workbook.get_sheet_by_name(name, load_merged_cells=True)

    def lazy_sheet(name: str, hidden: bool) -> Sheet:
        return Sheet(name, lambda: _rows(*load(name), limits), hidden, hidden_rows=lambda: load(name)[0].hidden_rows)

    worksheets = (sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    return [lazy_sheet(sheet.name, sheet.visible != SheetVisibleEnum.Visible) for sheet in worksheets]


def _rows(survey: Survey, sheet: CalamineSheet, limits: Limits) -> Rows:
    if sheet.start is None or sheet.end is None:
        return
    height = max([sheet.end[0] + 1, *survey.faults])
    width = max([sheet.end[1] + 1, *map(max, survey.faults.values())])
    check_extent(sheet.name, height, width, limits)
    merges = {
        (top + 1, left): bottom + 1 for (top, left), (bottom, _) in sheet.merged_cell_ranges or () if bottom > top
    }
    merged_columns = {left for _, left in merges if left < width}
    carried: dict[int, tuple[int, str]] = {}
    for number, values in zip(range(1, height + 1), chain(sheet.iter_rows(), repeat([])), strict=False):
        # calamine leaves out the empty columns on the left, but not the empty rows above.
        cells = [""] * sheet.start[1] + [cell_text(value) for value in values]
        cells += [""] * (width - len(cells))
        for column, digits in survey.widths.get(number, {}).items():
            if column <= width:
                cells[column - 1] = padded(cells[column - 1], digits)
        for column, fault in survey.faults.get(number, {}).items():
            cells[column - 1] = fault
        for column in merged_columns:
            if (number, column) in merges:
                carried[column] = merges[number, column], cells[column]
            elif column in carried and number <= carried[column][0]:
                cells[column] = carried[column][1]
        yield number, cells
