"""CSV and XLSX, in which users' text never becomes a formula."""

import csv
from collections.abc import Iterable, Sequence
from io import BytesIO, StringIO
from typing import TYPE_CHECKING

from routing.engine.clock import clock_with_seconds
from routing.formats.tour_json import StopJson, TourJson

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

    from routing.engine.experiment import DayResult

Cell = str | float | None
_FORMULA_STARTS = ("=", "+", "-", "@")
_TIMETABLE = (
    "tour stop id name address lat lon arrival wait_minutes service_minutes departure late_minutes "
    "window_start window_end driving_minutes driving_km estimated_leg travel_times"
)
_EXPERIMENT = "day customers method bk_minutes bound_minutes dev_percent dev_minutes late_minutes seconds verdict"


def tours_csv(tours: Sequence[TourJson], traffic: str) -> bytes:
    return _csv(_timetable(tours, traffic))


def tours_xlsx(tours: Sequence[TourJson], traffic: str) -> bytes:
    from xlsxwriter import Workbook

    buffer = BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet("Tour"), book.add_format({"bold": True})
        for row, cells in enumerate(_timetable(tours, traffic)):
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
    return _csv(rows)


def _write_text(sheet: "Worksheet", row: int, column: int, text: str, style: object) -> None:
    # XlsxWriter takes text of this form for its own markup and writes it unescaped; in pieces it is escaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text, style)


def _timetable(tours: Sequence[TourJson], traffic: str) -> list[Sequence[Cell]]:
    extras = list(dict.fromkeys(heading for tour in tours for stop in tour["stops"] for heading, _ in stop["extra"]))
    rows: list[Sequence[Cell]] = [[*_TIMETABLE.split(), *extras]]
    for number, tour in enumerate(tours, 1):
        for position, stop in enumerate(tour["stops"]):
            rows.append([number, position, *_cells(stop), traffic, *map(dict(stop["extra"]).get, extras)])
    return rows


def _cells(stop: StopJson) -> list[Cell]:
    leg = stop["leg"]
    return [
        stop["id"],
        stop["name"],
        stop["address"],
        stop["lat"],
        stop["lon"],
        stop["arrival"],
        round(stop["wait_minutes"], 2),
        stop["service_minutes"],
        stop["departure"],
        round(stop["late_minutes"], 2),
        *(None if time is None else clock_with_seconds(time) for time in (stop["window_start"], stop["window_end"])),
        round(leg["minutes"], 2) if leg else None,
        round(leg["metres"] / 1000, 3) if leg and leg["metres"] is not None else None,
        "yes" if leg and leg["estimated"] else None,
    ]


def _csv(rows: Iterable[Sequence[Cell]]) -> bytes:
    text = StringIO()
    # Text is always quoted, so that a spreadsheet that splits at semicolons cannot find a formula inside it.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_inert(cell) for cell in row] for row in rows)
    # Excel needs the byte-order mark to see UTF-8.
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: Cell) -> Cell:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS) else cell
