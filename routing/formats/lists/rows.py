"""The cells of each row as values."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from routing.engine.clock import DAY
from routing.engine.errors import InputError
from routing.formats.clock_numbers import LATEST
from routing.formats.coordinates import parse_degrees, parse_point
from routing.formats.durations import Durations
from routing.formats.findings import Choice, Finding
from routing.formats.ids import parse_id
from routing.formats.lists.ends import stop_type
from routing.formats.lists.entry import Entry, Point
from routing.formats.numbers import simple_number
from routing.formats.options import ReadOptions
from routing.formats.preview import EXTRA, IGNORED
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.text import clean, is_dash, says_no_value

_TEXT = ("id", "name", "address")
# Drivers want to see these too.
_ALSO_SHOWN = (EXTRA, "stop_type", "site_id", "load", "pickup", "skills", "vehicle", "priority")
_SERVICE_UNITS = {"service_minutes": None, "service_seconds": "seconds", "service_hours": "hours"}
_LONG_SERVICE = 4 * 60
_POINT_AS_ADDRESS = re.compile(r"-?\d{1,3}\.\d{2,20}, ?-?\d{1,3}\.\d{2,20}", re.ASCII)

Row = tuple[int, list[str]]


def list_rows(grid: Grid) -> tuple[list[Row], list[Finding]]:
    """The rows that are places, cleaned and exactly as long as the headings."""
    rows, findings, width = [], [], len(grid.headings)
    raw = [(number, cells) for number, cells in grid.rows() if not grid.filler(cells)]
    uneven = grid.header.row and len({len(cells) for _, cells in raw}) > 1 and grid.header.sheet.delimiter == ","
    for number, cells in raw:
        if finding := grid.overflow(number, cells):
            findings.append(finding)
        elif uneven and len(cells) > width:
            message = "The row has more commas than the headings. Check that none has split a cell, as in 7,5."
            findings.append(Finding(message, number, severity="warning"))
        rows.append((number, [clean(cell) for cell in cells[:width]]))
    if len(rows) > 1 and _is_total(rows[-1][1], rows[:-1]):
        findings.append(Finding("The row of totals is left out.", rows.pop()[0], severity="warning"))
    return rows, findings


def _is_total(cells: list[str], others: list[Row]) -> bool:
    """Total is also a chain of petrol stations, so the figures must add up."""
    if not says_total(cells):
        return False
    sums = [
        math.isclose(value, sum(simple_number(other[k]) or 0 for _, other in others), rel_tol=1e-4)
        for k, cell in enumerate(cells)
        if (value := simple_number(cell))
    ]
    return sums.count(True) >= len(sums) / 2 if sums else sum(map(bool, cells)) == 1


def make_entries(
    rows: list[Row], headings: Sequence[str], fields: Sequence[str], options: ReadOptions
) -> tuple[list[Entry], list[Finding]]:
    entries, findings, named = [], [], dict(zip(fields, headings, strict=True))
    for number, cells in rows:
        entry = Entry(number, {}, {})
        for heading, field, cell in zip(headings, fields, cells, strict=True):
            if field in _ALSO_SHOWN and cell:
                entry.extra[heading] = cell
            if field in (EXTRA, IGNORED) or is_dash(cell):
                continue
            if field in _TEXT or not says_no_value(cell):
                entry.cells[field] = cell
            elif field not in _ALSO_SHOWN:
                findings.append(Finding(f"{cell} is read as an empty cell.", number, heading, "warning"))
        entry.stop_type = stop_type(entry.cells.get("stop_type", ""))
        entry.name, entry.address = (" ".join(entry.cells.get(field, "").split()) for field in ("name", "address"))
        try:
            entry.id = str(parse_id(entry.cells.get("id", "")))
        except InputError as error:
            entry.faulty.add("id")
            findings.append(Finding(str(error), number, named["id"]))
        findings += _locate(entry, named, options)
        entries.append(entry)
    return entries, findings


def _locate(entry: Entry, headings: dict[str, str], options: ReadOptions) -> list[Finding]:
    if entry.row in options.coordinates:
        entry.point = options.coordinates[entry.row]
        return []
    findings: list[Finding] = []
    point = _point(entry, headings, findings)
    if findings:
        entry.faulty.add("point")
    elif point == (0, 0):
        entry.at_zero = True
    elif point:
        swap = bool(options.swap_coordinates) != (entry.row in options.swap_rows)
        entry.point, entry.own_point = (point[1], point[0]) if swap else point, True
    return findings


def _point(entry: Entry, headings: dict[str, str], findings: list[Finding]) -> Point | None:
    degrees = []
    for field in ("lat_lon", "lon_lat", "lat", "lon"):
        try:
            if field in entry.cells and "_" in field:
                return parse_point(entry.cells[field], field == "lon_lat")
            if field in entry.cells:
                degrees.append(parse_degrees(entry.cells[field]))
        except InputError as error:
            findings.append(Finding(str(error), entry.row, headings[field]))
    # Other products take coordinates in place of an address.
    if not degrees and not findings and _POINT_AS_ADDRESS.fullmatch(entry.address):
        return parse_point(entry.address)
    if len(degrees) == 1 and not findings and {"lat", "lon"} <= headings.keys():
        lacking = "lon" if "lat" in entry.cells else "lat"
        findings.append(Finding("The row has only one of its two coordinates.", entry.row, headings[lacking]))
    return (degrees[0], degrees[1]) if len(degrees) == 2 else None


def read_setup(entries: list[Entry], grid: Grid, fields: Sequence[str], options: ReadOptions) -> list[Finding]:
    if "setup_minutes" not in fields:
        return []
    k = fields.index("setup_minutes")
    durations, findings = Durations(grid.units[k], options), []
    for entry in entries:
        try:
            entry.setup_minutes = durations[entry.cells[fields[k]]] if fields[k] in entry.cells else None
        except InputError as error:
            findings.append(Finding(str(error), entry.row, grid.headings[k]))
    return findings + durations.questions(grid.headings[k], grid.header.sheet.delimiter)


def read_service(entries: list[Entry], grid: Grid, fields: Sequence[str], options: ReadOptions) -> list[Finding]:
    k = next((k for k, field in enumerate(fields) if field in _SERVICE_UNITS), None)
    if k is None:
        return []
    heading, unit = grid.headings[k], _SERVICE_UNITS[fields[k]] or grid.units[k]
    # The planner chose minutes, whatever the heading says.
    if fields[k] == "service_minutes" and unit in ("seconds", "hours"):
        unit = "minutes"
    durations, findings = Durations(unit, options), []
    for entry in entries:
        try:
            entry.service_minutes = durations[entry.cells[fields[k]]] if fields[k] in entry.cells else None
        except InputError as error:
            findings.append(Finding(str(error), entry.row, heading))
    # Seconds and hours are answered as the column's field, which a city remembers and the preview shows.
    in_unit = {
        unit: Choice(f"They are {unit}", "columns", {heading: f"service_{unit}"}) for unit in ("seconds", "hours")
    }
    if questions := durations.questions(heading, grid.header.sheet.delimiter):
        return findings + [
            replace(question, choices=tuple(in_unit.get(choice.value, choice) for choice in question.choices))
            for question in questions
        ]
    answers = () if durations.unit else (in_unit["seconds"],)
    return findings + [
        Finding(
            f"The stop takes {minutes / 60:,.1f} hours, which is long.", entry.row, heading, "warning", None, answers
        )
        if minutes <= LATEST
        else Finding(f"A stop can take at most {LATEST // DAY:g} days.", entry.row, heading, choices=answers)
        for entry in entries
        if (minutes := entry.service_minutes or 0) >= _LONG_SERVICE
    ]
