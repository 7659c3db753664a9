"""The cells of each row as a vehicle."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import median_low
from typing import Any

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY, clock
from routing.engine.model.vehicle import Vehicle
from routing.formats.columns.headings import EXTRA, heading_words
from routing.formats.fields.cells import Read, read_column, read_each
from routing.formats.fields.field import as_columns
from routing.formats.fields.vehicles import DECLARED_FOR_VEHICLE
from routing.formats.findings import Answer, Finding, choices, quoted, read_as_empty
from routing.formats.lists.depot import position_in
from routing.formats.lists.rows import Row
from routing.formats.lists.windows import split_window
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.amounts import read_amounts
from routing.formats.values.clock_column import read_clocks
from routing.formats.values.coordinates import parse_degrees
from routing.formats.values.durations import Durations
from routing.formats.values.flags import SKILL, parse_yes_or_no, skill_of
from routing.formats.values.ids import parse_id
from routing.formats.values.lengths import KM_IN, length_unit, split_length
from routing.formats.values.money import Money, mixed_currencies
from routing.formats.values.numbers import Numbers, simple_number
from routing.formats.values.text import is_dash, says_no_value, unaccented

_COLUMNS = as_columns(DECLARED_FOR_VEHICLE)
_CLOCKS = ("shift_start", "latest_start", "shift_end", "break_start", "break_end")
_SPANS = ("shift", "break_window")
# From so many minutes on, a number without a unit is more likely to be seconds.
_DURATIONS = {
    "max_minutes": 3000,
    "break_after_minutes": 3000,
    "break_minutes": 300,
    "reload_minutes": 300,
    "fixed_minutes": float("inf"),
}
_COSTS_PER = {"fixed_cost": None, "cost_per_km": "km", "cost_per_hour": "hour"}
_PLACES = ("depot", "start", "end")
_DEGREES = [f"{place}_{half}" for place in _PLACES for half in ("lat", "lon")]
_OPEN_ENDS = {"none", "open", "anywhere", "last stop", "aucun", "keine", "offen", "ninguno", "nessuno"}
_NO = ("no", "false", "never", "non", "nein")
_LONGEST_RANGE_KM = 5000
_LONGEST_NIGHT = 12 * 60

Values = dict[int, dict[str, Any]]
"""By row, the arguments of its `Vehicle`."""


def read_rows(
    rows: list[Row], grid: Grid, fields: Sequence[str], options: ReadOptions, start: float | None
) -> tuple[list[tuple[int, Vehicle, int]], list[Finding]]:
    """For each row its number, its vehicle and how many there are of it."""
    values: Values = {number: {"capacities": {}} for number, _ in rows}
    headings, findings = dict(zip(fields, grid.headings, strict=True)), []
    clock_cells: dict[str, dict[int, str]] = {}
    currencies: set[str] = set()
    flagged: dict[int, list[str]] = defaultdict(list)
    for k, (heading, field) in enumerate(zip(grid.headings, fields, strict=True)):
        cells = {number: row[k] for number, row in rows if field != EXTRA and not _is_blank(row[k], field)}
        for number in [number for number, cell in cells.items() if field not in ("id", "end") and says_no_value(cell)]:
            findings.append(read_as_empty(cells.pop(number), number, heading))
        read: dict[int, Any] = {}
        faults: list[Finding] = []
        if field == "capacity":
            delimiter = grid.header.sheet.delimiter
            kind, amounts, faults = read_amounts(heading, cells, options.decimal, delimiter, grid.units[k])
            for number, amount in amounts.items():
                values[number]["capacities"][kind] = amount
        elif field == SKILL:
            flags, faults = read_each(heading, cells, parse_yes_or_no)
            skill = skill_of(heading, options.columns)
            for number in (number for number, has_it in flags.items() if has_it):
                flagged[number].append(skill)
        elif field in _CLOCKS:
            clock_cells.setdefault(field, {}).update(cells)
        elif field in _SPANS:
            spans, faults = read_each(heading, cells, split_window)
            for side, end in enumerate(_COLUMNS[field].fills):
                headings.setdefault(end, heading)
                clock_cells.setdefault(end, {}).update({row: span[side] for row, span in spans.items() if span[side]})
        elif field in _DURATIONS:
            read, faults = _read_durations(field, heading, cells, grid.units[k], options)
        elif field in _COSTS_PER:
            money = Money(heading, _COSTS_PER[field], options.decimal, grid.units[k])
            read, faults = read_each(heading, cells, money.read)
            faults, currencies = faults + money.questions(grid.header.sheet.delimiter), currencies | money.currencies
        elif field == "max_km":
            read, faults = _read_lengths(heading, cells, grid.units[k], options)
        elif field in _DEGREES:
            read, faults = read_each(heading, cells, parse_degrees)
        elif field in ("count", *_PLACES):
            read, faults = read_each(heading, cells, {"count": _count, "end": _end}.get(field, _place))
        elif field in _COLUMNS:
            read, faults = read_column(_COLUMNS[field], cells, grid, k, options)
        findings += faults
        for number, value in read.items():
            values[number][field] = value
    for number, skills in flagged.items():
        values[number]["skills"] = tuple(dict.fromkeys([*values[number].get("skills", ()), *skills]))
    unit = next((unit for unit, field in zip(grid.units, fields, strict=True) if unit and field in _CLOCKS), None)
    findings += _read_clocks(values, clock_cells, headings, unit, options)
    findings += _settle_places(values, headings) + mixed_currencies(currencies) + _about_fixed_cost(values, headings)

    unsound = {finding.row for finding in findings if finding.severity == "error"}
    kinds = []
    for position, (number, given) in enumerate(values.items(), 1):
        count, name = given.pop("count", 1), given.pop("id", "") or ("van" if len(rows) == 1 else f"van{position}")
        van, notes = _completed(Vehicle(name, **given), start)
        findings += [Finding(message, number, headings.get(field), "warning") for field, message in notes]
        if not count:
            findings.append(Finding(f"{van.id} is left out, as its count is 0.", number, headings["count"], "warning"))
            continue
        if not unsound & {number, None}:
            leave_out = (Answer(f"Leave row {number} out", "leave_out_rows", [number]),)
            findings += [Finding(text, number, headings.get(at), choices=leave_out) for at, text in van.faults(start)]
        kinds.append((number, van, count))
    return kinds, findings if kinds else [*findings, Finding("The file has no van to plan with.")]


def _is_blank(cell: str, field: str) -> bool:
    if field == "reload_minutes" and unaccented(cell) in _NO:
        return True
    return is_dash(cell) or (field not in ("id", "end") and unaccented(cell) in ("none", "unlimited", "no limit"))


def _count(cell: str) -> int:
    number = simple_number(cell)
    if number is None or number < 0 or number % 1:
        raise InputError(f"{quoted(cell)} is not a whole number of vans.")
    return int(number)


def _end(cell: str) -> str | None:
    return None if unaccented(cell) in _OPEN_ENDS else _place(cell)


def _place(cell: str) -> str:
    """An id, a name, an address or a position."""
    if (point := position_in(cell)) and (abs(point[0]) > 90 or abs(point[1]) > 180):
        raise InputError(f"{quoted(cell)} is off the Earth: latitudes reach 90 and longitudes 180.")
    return parse_id(cell)


def _settle_places(values: Values, headings: dict[str, str]) -> list[Finding]:
    """Two coordinates become a position, unless an id names the place. A depot is the start and the end."""
    findings = []
    for number, given in values.items():
        for place in _PLACES:
            halves = {half: given.pop(half) for half in (f"{place}_lat", f"{place}_lon") if half in given}
            if len(halves) == 1:
                message = f"The {place} has only one of its two coordinates."
                findings.append(Finding(message, number, headings[halves.popitem()[0]]))
            elif halves and (place not in given or "address" in heading_words(headings[place])):
                position = {number: "{:.6f},{:.6f}".format(*halves.values())}
                read, faults = read_each(headings[f"{place}_lat"], position, _place)
                given |= dict.fromkeys([place] if read else [], position[number])
                findings += faults
        if depot := given.pop("depot", None):
            values[number] = {"start": depot, "end": depot} | given
    return findings


def _about_fixed_cost(values: Values, headings: dict[str, str]) -> list[Finding]:
    costs = [given["fixed_cost"] for given in values.values() if given.get("fixed_cost")]
    if not costs or any(given.get("cost_per_km") or given.get("cost_per_hour") for given in values.values()):
        return []
    message = f"The cost counts as minutes: a van goes out only if it saves more than {median_low(costs):g} of them."
    return [Finding(f"{message} With a cost per km or per hour, it is money.", None, headings["fixed_cost"], "warning")]


def _read_lengths(heading: str, cells: dict[int, str], below: str | None, options: ReadOptions) -> Read:
    numbers, stated = Numbers(options.decimal), length_unit(f"{heading} {below or ''}")

    def kilometres(cell: str) -> float:
        number, unit = split_length(cell)
        return numbers.read(number) * KM_IN[unit or stated or "kilometres"]

    values, findings = read_each(heading, cells, kilometres)
    if not stated and (most := max(values.values(), default=0)) > _LONGEST_RANGE_KM:
        message = f"The heading names no unit, so {most:g} is read as kilometres. For metres, add (m) to it."
        findings.append(Finding(message, None, heading, "warning"))
    return values, findings + numbers.question(heading, ".,")


def _read_durations(field: str, heading: str, cells: dict[int, str], unit: str | None, options: ReadOptions) -> Read:
    durations = Durations(unit, replace(options, colon_durations=options.colon_durations or "h:mm"))
    values, findings = read_each(heading, cells, durations.__getitem__)
    typical = durations.typical()
    if typical and field == "fixed_minutes":
        message = f"The cost counts as minutes: a van goes out only if it saves more than {typical:g} of them."
        return values, [*findings, Finding(message, None, heading, "warning")]
    if typical and field in ("max_minutes", "break_after_minutes") and typical <= 24:
        answers = choices("duration_unit", [(unit, f"They are {unit}") for unit in ("hours", "minutes")])
        message = f"The heading names no unit, and {typical:g} minutes is a short day."
        return values, [*findings, Finding(message, None, heading, option="duration_unit", choices=answers)]
    return values, findings + durations.questions(heading, None, _DURATIONS[field])


def _read_clocks(
    values: Values, cells: dict[str, dict[int, str]], headings: dict[str, str], unit: str | None, options: ReadOptions
) -> list[Finding]:
    every = [(field, number, cell) for field, column in cells.items() for number, cell in column.items()]
    clocks = read_clocks((cell for *_, cell in every), options, headings[every[0][0]] if every else None, unit)
    for field, number, cell in every:
        values[number][field] = clocks.minutes.get(cell)
    faults = [Finding(clocks.faults[cell], row, headings[field]) for field, row, cell in every if cell in clocks.faults]
    return faults + clocks.findings


def _completed(van: Vehicle, start: float | None) -> tuple[Vehicle, list[tuple[str, str]]]:
    """With a night's times on the next day and a break that is whole, and a note by field on what was assumed."""
    leaves, notes = start if van.shift_start is None else van.shift_start, []
    if van.shift_end == 0:
        van = replace(van, shift_end=DAY)
    if leaves is not None:
        times = {field: getattr(van, field) for field in _CLOCKS[1:]}
        night: dict[str, Any] = {
            field: time + DAY
            for field, time in times.items()
            if time is not None and time + DAY - leaves <= _LONGEST_NIGHT and time < leaves
        }
        van = replace(van, **night)
        if "shift_end" in night:
            notes.append(("shift_end", f"The shift of {van.id} is read as ending on the next day."))
    if van.break_minutes and van.break_start is not None and van.break_end is None:
        notes.append(("break_start", f"With no latest time, the break of {van.id} begins at {clock(van.break_start)}."))
        van = replace(van, break_end=van.break_start)
    elif not van.break_minutes and van.break_start is not None:
        notes.append(("break_start", f"The break of {van.id} has no length, so it takes none."))
    return van, notes
