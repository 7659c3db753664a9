"""A day's outcomes as a spreadsheet, with a row for each order."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

from routing.formats.exports.sheets import csv_bytes, xlsx_bytes
from routing.formats.exports.timetable import Cell


@dataclass(frozen=True)
class OutcomeRow:
    """Each field is a column, and each of the user's own follows. Times are text, such as `08:12`."""

    date: str
    id: str
    name: str
    address: str
    result: str
    note: str
    vehicle: str
    planned_vehicle: str
    window: str
    planned: str
    arrived: str
    ended: str
    late_minutes: float | None
    ticked_by: str
    ticked_in_one_go: str
    failed_tries: int
    carried_over: str
    received_by: str
    signature: str
    photos: str
    proof_note: str
    travel_times: str
    """Behind the planned times."""
    extra: dict[str, str] = field(default_factory=dict)


def export_outcomes(kind: str, rows: Sequence[OutcomeRow]) -> bytes:
    """`kind` is `csv` or `xlsx`."""
    ours = [each.name for each in fields(OutcomeRow) if each.name != "extra"]
    theirs = list(dict.fromkeys(heading for row in rows for heading in row.extra))
    spelled = {name.replace("_", " ") for name in ours}
    headings = [f"{each} (list)" if each.lower().replace("_", " ") in spelled else each for each in theirs]
    table: list[Sequence[Cell]] = [[*ours, *headings]]
    table += [[*(getattr(row, name) for name in ours), *(row.extra.get(each, "") for each in theirs)] for row in rows]
    return csv_bytes(table) if kind == "csv" else xlsx_bytes(table, "Outcomes")
