"""CSV and XLSX, in which users' text never becomes a formula."""

import csv
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO
from typing import TYPE_CHECKING

from routing.engine.model.place import Place
from routing.formats.exports.timetable import Cell, timetable
from routing.formats.results.tour_json import TourJson, UnservedJson

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

    from routing.engine.experiment import DayResult

_FORMULA_STARTS = ("=", "+", "-", "@")
_EXPERIMENT = "day customers method bk_minutes bound_minutes dev_percent dev_minutes late_minutes seconds verdict"


def tours_csv(
    tours: Sequence[TourJson], traffic: str, unserved: Sequence[UnservedJson] = (), places: Sequence[Place] = ()
) -> bytes:
    return csv_bytes(timetable(tours, traffic, unserved, places))


def tours_xlsx(
    tours: Sequence[TourJson], traffic: str, unserved: Sequence[UnservedJson] = (), places: Sequence[Place] = ()
) -> bytes:
    return xlsx_bytes(timetable(tours, traffic, unserved, places), "Tour")


def xlsx_bytes(rows: Iterable[Sequence[Cell]], title: str) -> bytes:
    from xlsxwriter import Workbook

    buffer = BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(title), book.add_format({"bold": True})
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, int | float):
                    sheet.write_number(row, column, cell)
                elif cell:
                    _write_text(sheet, row, column, cell, None if row else bold)
        sheet.freeze_panes(1, 0)
        sheet.autofit(300)
    return buffer.getvalue()


def experiment_csv(results: Sequence["DayResult"], traffic: str = "") -> bytes:
    rows: list[Sequence[Cell]] = [[*_EXPERIMENT.split(), "travel_times"]]
    for day in results:
        for trial in day["trials"]:
            minutes = (day["best_minutes"], trial["minutes"], trial["dev_percent"], trial["dev_minutes"])
            figures = [round(value, 4) + 0.0 for value in (*minutes, trial["late_minutes"], trial["seconds"])]
            rows.append([day["name"], day["customers"], trial["method"], *figures, trial["verdict"], traffic])
    return csv_bytes(rows)


def _write_text(sheet: "Worksheet", row: int, column: int, text: str, style: object) -> None:
    # XlsxWriter takes text of this form for its own markup and writes it unescaped; in pieces it is escaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text, style)


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    text = StringIO()
    # Text is always quoted, so that a spreadsheet that splits at semicolons cannot find a formula inside it.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_inert(cell) for cell in row] for row in rows)
    # Excel needs the byte-order mark to see UTF-8.
    return text.getvalue().encode("utf-8-sig")


def as_written(cell: str) -> str:
    """A cell of one of our files without the apostrophe that kept it from being a formula."""
    return cell[1:] if cell[:1] == "'" and _inert(cell[1:]) == cell else cell


def _inert(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS) else cell
