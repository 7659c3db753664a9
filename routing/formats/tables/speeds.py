"""Measured speeds by OpenStreetMap way and hour, long (`way_id,hour,kmh`) or wide (`way_id,0,1,…,23`)."""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from routing.engine.errors import InputError
from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.progress import Progress, quiet
from routing.formats.columns.headings import Vocabulary
from routing.formats.findings import FileError, Finding, located, quoted, refusal, settle
from routing.formats.limits import SPEED_LIMITS
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.sheets.sheet import Rows
from routing.formats.tables.report import Report
from routing.formats.tables.shape.layout import Layout, find_layout, heading_times
from routing.formats.values.clock_cell import parse_clock
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import is_dash, plain, says_no_value

SPEEDS = Vocabulary(
    {
        "way_id": "way id, osm way id, way, osm way, osm id, osmid, id?",
        "hour": "hour, hour of day, heure, stunde, hora, ora, time of day, time?, uhrzeit?",
        "kmh": """kmh, speed, mph, kph, speed mean, mean speed, average speed, avg speed, speed avg, vitesse,
            vitesse moyenne, geschwindigkeit, velocidad, velocita""",
    },
    lambda fields: "way_id" in fields,
)

_KMH_IN = {"kmh": 1.0, "mph": 1.609344, "m/s": 3.6}
_FASTEST = 250


def read_speeds(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, progress: Progress = quiet
) -> tuple[WaySpeeds, list[str]]:
    """Km/h by way and hour, and the warnings, or `FileError`."""
    try:
        grid = Grid(options, SPEED_LIMITS)
        grid.open(data, SPEEDS)
        layout = find_layout(grid, SPEEDS, options, ("way_id",), "kmh")
        report = Report(grid, layout)
        speeds = _speeds(grid, layout, report, _with_progress(grid, data, progress))
        settle(report.findings, filename)
        if not speeds:
            raise refusal("The file has no speeds.")
    except FileError as error:
        raise FileError(error.findings, filename) from None
    return speeds, [located(warning, filename) for warning in report.findings]


def _with_progress(grid: Grid, data: bytes, progress: Progress) -> Rows:
    # A workbook has no lines to count, and packs a row into about 20 bytes.
    rows = 1 + (data.count(b"\n") if grid.encoding else len(data) // 20)
    for count, (number, cells) in enumerate(grid.rows(), 1):
        if not count % 20_000:
            progress(min(number / rows, 1.0), f"Reading row {number:,}")
        yield number, cells


def _speeds(grid: Grid, layout: Layout, report: Report, rows: Rows) -> WaySpeeds:
    hours = heading_times(grid, layout, _hour)
    way_column, hour_column = layout.fields["way_id"], None if hours else layout.fields.get("hour")
    if not hours and hour_column is None:
        raise FileError([Finding('No column is "hour". The headings should be way_id,hour,kmh.', option="columns")])
    columns = list(hours) or [layout.fields["kmh"]]
    # In a wide table, one heading that says mph speaks for all.
    units = [*(grid.units[k] for k in [*columns, way_column]), grid.header.title_unit]
    scale = next((_KMH_IN[unit] for unit in units if unit in _KMH_IN), 1.0)
    speed, hour = lru_cache(100_000)(lambda cell: _speed(cell, scale)), lru_cache(10_000)(_hour)
    parsers: dict[int, Callable[[str], object]] = {way_column: _way}
    parsers |= ({} if hour_column is None else {hour_column: hour}) | dict.fromkeys(columns, speed)
    speeds: dict[int, dict[int, float]] = {}
    repeats: Counter[tuple[int, int]] = Counter()
    for number, cells in rows:
        if not report.fits(number, cells):
            continue
        try:
            way = _way(cells[way_column])
            read = [
                (k, hours[k] if hour_column is None else hour(cells[hour_column]), speed(cells[k])) for k in columns
            ]
        except InputError:
            report.look_closely(number, cells, parsers)
            continue
        for k, at, kmh in read:
            if kmh is None:
                report.blank(number, k)
            elif at in (by_hour := speeds.setdefault(way, {})):
                # The harmonic mean, which keeps the mean travel time.
                repeats[way, at] += 1
                by_hour[at] = (repeats[way, at] + 1) / (repeats[way, at] / by_hour[at] + 1 / kmh)
            else:
                by_hour[at] = kmh
    report.note_blanks("speed")
    if repeats:
        way, at = next(iter(repeats))
        others = f", and so do {len(repeats) - 1:,} more ways and hours" if len(repeats) > 1 else ""
        report.warn(f"Way {way} has several speeds for hour {at}{others}. Their harmonic mean is used.")
    return speeds


def _way(cell: str) -> int:
    if not (match := re.fullmatch(r"(?:way[/ ]?|w)?([1-9]\d{0,17})(?:\.0)?", plain(cell), re.ASCII)):
        raise InputError(f"{quoted(cell)} is not the id of an OpenStreetMap way.")
    return int(match[1])


def _hour(cell: str) -> int:
    try:
        hour = int(parse_clock(cell) // 60)
    except InputError:
        hour = -1
    if not 0 <= hour < 24:
        raise InputError(f"{quoted(cell)} is not an hour from 0 to 23.")
    return hour


def _speed(cell: str, scale: float) -> float | None:
    if is_dash(cell) or says_no_value(cell):
        return None
    if (value := simple_number(cell)) is None or not 0.01 <= value * scale <= _FASTEST:
        raise InputError(f"{quoted(cell)} is not a speed above 0 and up to {_FASTEST} km/h.")
    return value * scale
