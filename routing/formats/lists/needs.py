"""What a stop asks of its van: room for loads, skills, one van in particular, and priority."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from routing.engine.errors import InputError
from routing.formats.columns.headings import by_word
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.lists.entry import Entry
from routing.formats.lists.preview import EXTRA, PLACE_FIELDS
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.amounts import read_amounts
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import is_dash, says_no_value, unaccented

# The usual level is 0, as a blank is.
_PRIORITIES = by_word(
    {
        -2: "lowest",
        -1: "l low basse faible niedrig gering baja bassa",
        0: "m medium regular normal normale standard moyenne mittel media no false non nein",
        1: "h high haute elevee hoch alta yes true x oui ja si",
        2: "c critical highest urgent urgente critique kritisch dringend critica",
    }
)


@lru_cache(maxsize=2000)
def parse_priority(cell: str) -> float:
    number = simple_number(cell)
    if number is None and (number := _PRIORITIES.get(unaccented(cell).removesuffix(" priority"))) is None:
        raise InputError(f"{quoted(cell)} is not a priority: a number, or low, medium, high or critical.")
    return float(number)


@lru_cache(maxsize=2000)
def split_skills(cell: str) -> tuple[str, ...]:
    """Full-width letters and a closing full stop would keep a van's skill from matching a customer's."""
    parts = re.split(r"[;,|\n]", unicodedata.normalize("NFKC", cell))
    skills = (" ".join(part.split()).rstrip(".") for part in parts if not says_no_value(part))
    return tuple(dict.fromkeys(skill for skill in skills if not is_dash(skill)))


def read_needs(
    entries: list[Entry], grid: Grid, fields: Sequence[str], options: ReadOptions, fleet: bool
) -> list[Finding]:
    """One van has no use for these cells, so only a `fleet` is stopped by them."""
    findings = []
    for heading, field, unit in zip(grid.headings, fields, grid.units, strict=True):
        if field in ("load", "pickup"):
            cells = {entry.row: entry.extra[heading] for entry in entries if heading in entry.extra}
            kind, amounts, faults = read_amounts(heading, cells, options.decimal, grid.header.sheet.delimiter, unit)
            findings += faults
            for entry in entries:
                if value := amounts.get(entry.row):
                    carried = entry.pickups if "pickup" in (field, entry.stop_type) else entry.loads
                    carried[kind] = max(value, carried.get(kind, 0.0))
    for entry in entries:
        entry.skills = split_skills(entry.cells.get("skills", ""))
        entry.vehicle = " ".join(entry.cells.get("vehicle", "").split())
        try:
            entry.priority = parse_priority(entry.cells.get("priority", "0"))
        except InputError as error:
            findings.append(Finding(str(error), entry.row, grid.headings[fields.index("priority")]))
    return [_with_way_out(finding, fleet) for finding in findings if fleet or finding.severity == "error"]


def _with_way_out(finding: Finding, fleet: bool) -> Finding:
    answers = (*finding.choices, Answer(PLACE_FIELDS[EXTRA], "columns", {finding.column: EXTRA}))
    if fleet:
        return replace(finding, choices=answers)
    message = f"{finding.message} A plan for several vans would take no account of it."
    return replace(finding, message=message, severity="warning", choices=answers)
