"""What a stop asks of its van: room for its loads, and its plain fields, such as skills and priority."""

from collections.abc import Sequence
from dataclasses import replace

from routing.engine.errors import InputError
from routing.formats.columns.headings import EXTRA
from routing.formats.fields.cells import Read, read_column, read_each
from routing.formats.fields.field import Field, as_columns
from routing.formats.fields.places import PLAIN_OF_PLACE
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.lists.entry import Entry
from routing.formats.lists.evidence import TURNS
from routing.formats.lists.preview import PLACE_FIELDS
from routing.formats.lists.priorities import first_by_heading, parse_priority
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.amounts import read_amounts
from routing.formats.values.flags import SKILL, parse_yes_or_no, skill_of
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import is_dash, says_no_value, unaccented

_ANYWHERE = ("any", "anywhere", "auto", "middle", "normal", "no", "egal", "beliebig")
_OF_ANY_DAY = ("ready", "pickup_from", "position")


def _parse_position(cell: str) -> str:
    if (word := unaccented(cell)) not in TURNS and word not in _ANYWHERE:
        raise InputError(f"{quoted(cell)} is neither first nor last.")
    return TURNS.get(word, "")


def read_needs(
    entries: list[Entry],
    grid: Grid,
    fields: Sequence[str],
    options: ReadOptions,
    fleet: bool,
    skills: Sequence[str] = (),
) -> list[Finding]:
    """One van has no use for most of these cells, so only a `fleet` is stopped by those. Unread, one stays as text.

    `skills` are those of the vans.
    """
    findings, plain = [], as_columns(PLAIN_OF_PLACE)
    # A column of yes and no adds to the column of skills, so it is read after it.
    for k, field in sorted(enumerate(fields), key=lambda column: column[1] == SKILL):
        heading = grid.headings[k]
        if field not in ("load", "pickup", SKILL, *plain):
            continue
        texts = {entry.row: entry.extra[heading] for entry in entries if heading in entry.extra}
        if field in plain:
            values, faults = _read_plain(plain[field], entries, grid, k, options)
        elif field == SKILL:
            values, faults = _read_skill(entries, heading, texts, skill_of(heading, options.columns, skills))
        else:
            delimiter = grid.header.sheet.delimiter
            kind, values, faults = read_amounts(heading, texts, options.decimal, delimiter, grid.units[k])
            _add_loads(entries, field, kind, values)
        for entry in entries:
            text = texts.get(entry.row, "")
            if entry.row in values or is_dash(text) or says_no_value(text):
                entry.read.add(heading)
        plans = field not in plain or plain[field].plans
        needed = fleet or field in _OF_ANY_DAY
        findings += [_with_way_out(fault, needed, plans) for fault in faults if needed or fault.severity == "error"]
    return findings


def _read_priorities(heading: str, cells: dict[int, str], first: str | None) -> Read:
    """Where the lowest goes first, the numbers are turned round, and all stay above a blank."""
    values, faults = read_each(heading, cells, parse_priority)
    numbers = {row: value for row, value in values.items() if simple_number(cells[row]) is not None}
    if numbers and (first or first_by_heading(heading)) == "lowest":
        values |= {row: max(numbers.values()) + 1 - number for row, number in numbers.items()}
    return values, faults


def _read_skill(entries: list[Entry], heading: str, texts: dict[int, str], skill: str) -> Read:
    cells = {row: text for row, text in texts.items() if not is_dash(text) and not says_no_value(text)}
    values, faults = read_each(heading, cells, parse_yes_or_no)
    for entry in entries:
        if values.get(entry.row) and skill not in entry.skills:
            entry.skills += (skill,)
    return values, faults


def _add_loads(entries: list[Entry], field: str, kind: str, amounts: dict[int, float]) -> None:
    for entry in entries:
        if value := amounts.get(entry.row):
            carried = entry.pickups if "pickup" in (field, entry.stop_type) else entry.loads
            carried[kind] = max(value, carried.get(kind, 0.0))


def _read_plain(field: Field, entries: list[Entry], grid: Grid, k: int, options: ReadOptions) -> Read:
    cells = {entry.row: entry.cells[field.name] for entry in entries if field.name in entry.cells}
    if field.name == "priority":
        values, faults = _read_priorities(grid.headings[k], cells, options.priority_first)
    elif field.name == "position":
        values, faults = read_each(grid.headings[k], cells, _parse_position)
    else:
        values, faults = read_column(field, cells, grid, k, options)
    for entry in (entry for entry in entries if entry.row in values):
        entry.take(field.name, values[entry.row])
        if field.name == "vehicle":
            entry.take("vehicle_heading", grid.headings[k])
    return values, faults


def _with_way_out(finding: Finding, needed: bool, plans: bool) -> Finding:
    answers = (*finding.choices, Answer(PLACE_FIELDS[EXTRA], "columns", {finding.column: EXTRA}))
    if needed and plans:
        return replace(finding, choices=answers)
    outcome = "A plan for several vans would take no account of it." if plans else "It is kept as text."
    return replace(finding, message=f"{finding.message} {outcome}", severity="warning", choices=answers)
