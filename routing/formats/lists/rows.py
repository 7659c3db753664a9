"""The cells of each row as values."""

import math
import re
from collections.abc import Sequence

from routing.engine.errors import InputError
from routing.engine.model.place import SITE_ID
from routing.formats.columns.headings import EXTRA, IGNORED
from routing.formats.fields.places import PLAIN_OF_PLACE
from routing.formats.findings import Finding, choices, listed, quoted, read_as_empty
from routing.formats.lists.ends import stop_type
from routing.formats.lists.entry import Entry, Point
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.sheets.sheet import NO_RESULT
from routing.formats.values.coordinates import parse_degrees, parse_point, shape_in
from routing.formats.values.ids import parse_id
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import clean, is_dash, says_no_value

_TEXT = ("id", "name", "address")
_AS_TEXT_AT_FIRST: tuple[str, ...] = (EXTRA, "stop_type", "related_order", "load", "pickup", "skill")
_AS_TEXT_AT_FIRST += tuple(field.name for field in PLAIN_OF_PLACE)
_POINT_AS_ADDRESS = re.compile(r"-?\d{1,3}\.\d{2,20}, ?-?\d{1,3}\.\d{2,20}", re.ASCII)

Row = tuple[int, list[str]]


def list_rows(grid: Grid, options: ReadOptions = NO_OPTIONS) -> tuple[list[Row], list[Finding]]:
    """The rows that are places, cleaned and exactly as long as the headings."""
    rows, findings, width = [], [], len(grid.headings)
    raw = [(number, cells) for number, cells in grid.rows() if not grid.filler(cells)]
    findings += grid.unmet_rows()
    if hidden := {number for number, _ in raw}.intersection(grid.header.sheet.hidden_rows()):
        findings += _about_hidden(sorted(hidden), options.hidden_rows)
        raw = [row for row in raw if row[0] not in hidden or options.hidden_rows != "skip"]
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


def _about_hidden(rows: list[int], answer: str | None) -> list[Finding]:
    which = f"Row {rows[0]} is" if len(rows) == 1 else f"{len(rows):,} rows, {listed(rows)}, are"
    if answer == "skip":
        return [Finding(f"{which} hidden and left out, as you chose.", severity="warning")]
    if answer:
        return []
    answers = choices("hidden_rows", [("skip", "Leave hidden rows out"), ("read", "Plan hidden rows too")])
    message = f"{which} hidden in the workbook, as by a filter, but planned all the same."
    return [Finding(message, None, None, "warning", "hidden_rows", answers)]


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
            if cell == NO_RESULT and field in ("name", "address", "skills", "vehicle", EXTRA):
                message = "The formula was saved without its result, so the cell is read as empty."
                findings.append(Finding(message, number, heading, "warning"))
                continue
            if field in _AS_TEXT_AT_FIRST and cell:
                entry.extra[heading] = cell
            if field in (EXTRA, IGNORED) or is_dash(cell):
                continue
            if field in _TEXT or not says_no_value(cell):
                entry.cells[field] = cell
            elif field not in _AS_TEXT_AT_FIRST:
                findings.append(read_as_empty(cell, number, heading))
        if shape := shape_in(entry.cells.get("lat_lon") or entry.cells.get("lon_lat", "")):
            message = f"{quoted(entry.cells.get('name', 'The row'))} is {shape} and no stop, so it is left out."
            findings.append(Finding(message, number, severity="warning"))
            continue
        entry.stop_type = stop_type(entry.cells.get("stop_type", ""))
        entry.name, entry.address = (" ".join(entry.cells.get(field, "").split()) for field in ("name", "address"))
        try:
            entry.id = str(parse_id(entry.cells.get("id", "")))
            if "site_id" in entry.cells:
                entry.extra[SITE_ID] = str(parse_id(entry.cells["site_id"]))
                entry.id = entry.id or entry.extra[SITE_ID]
        except InputError as error:
            entry.cells.pop("site_id", None)
            entry.faulty.add("id")
            findings.append(Finding(str(error), number, named.get("id")))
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
