"""A column's cells as the values of its field."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from routing.engine.errors import InputError
from routing.formats.fields.field import Field, Kind
from routing.formats.findings import Finding, quoted
from routing.formats.limits import MAX_SKILL_CHARACTERS, MAX_SKILLS_IN_A_CELL, MAX_SKILLS_IN_A_FILE
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.clock_column import read_clocks
from routing.formats.values.durations import Durations
from routing.formats.values.ids import parse_id
from routing.formats.values.numbers import Numbers
from routing.formats.values.text import is_dash, says_no_value

Read = tuple[dict[int, Any], list[Finding]]
"""The values by row, and what is wrong with the other cells."""


@lru_cache(maxsize=2000)
def split_skills(cell: str) -> tuple[str, ...]:
    """Full-width letters and a closing full stop would keep a van's skill from matching a customer's."""
    parts = re.split(r"[;,|\n]", unicodedata.normalize("NFKC", cell))
    skills = (" ".join(part.split()).rstrip(".") for part in parts if not says_no_value(part))
    return tuple(dict.fromkeys(skill for skill in skills if not is_dash(skill)))


def _parse_skills(cell: str) -> tuple[str, ...]:
    """Each van of a count gets a copy, and each is compared with each customer's."""
    skills = split_skills(cell)
    if len(skills) > MAX_SKILLS_IN_A_CELL:
        raise InputError(f"There are {len(skills):,} skills. The limit is {MAX_SKILLS_IN_A_CELL}.")
    if len(longest := max(skills, key=len, default="")) > MAX_SKILL_CHARACTERS:
        raise InputError(f"The skill {quoted(longest)} is longer than {MAX_SKILL_CHARACTERS} characters.")
    return skills


def read_each(heading: str, cells: Mapping[int, str], parse: Callable[[str], object]) -> Read:
    values, findings = {}, []
    for row, cell in cells.items():
        try:
            values[row] = parse(cell)
        except InputError as error:
            findings.append(Finding(str(error), row, heading))
    return values, findings


def read_column(field: Field, cells: Mapping[int, str], grid: Grid, k: int, options: ReadOptions) -> Read:
    """`cells` are those of column `k` that are not blank. No number is taken while a question about them is open."""
    heading, delimiter = grid.headings[k], grid.header.sheet.delimiter
    if field.kind is Kind.CLOCK:
        clocks = read_clocks(cells.values(), options, heading, grid.units[k])
        faults = [Finding(clocks.faults[cell], row, heading) for row, cell in cells.items() if cell in clocks.faults]
        times = {row: time for row, cell in cells.items() if (time := clocks.minutes.get(cell)) is not None}
        return times, faults + clocks.findings
    numbers, durations = Numbers(options.decimal), Durations(grid.units[k], options)
    parsers: dict[Kind, Callable[[str], Any]] = {
        Kind.TEXT: lambda cell: " ".join(cell.split()),
        Kind.ID: parse_id,
        Kind.NUMBER: numbers.read,
        Kind.COUNT: numbers.read,
        Kind.MINUTES: durations.__getitem__,
        Kind.WORDS: _parse_skills,
    }
    values, findings = read_each(heading, cells, lambda cell: _checked(field, cell, parsers[field.kind](cell)))
    if field.kind is Kind.WORDS and (count := len(set().union(*values.values()))) > MAX_SKILLS_IN_A_FILE:
        return {}, [
            Finding(f"There are {count:,} different skills. The limit is {MAX_SKILLS_IN_A_FILE}.", None, heading)
        ]
    questions = numbers.question(heading, "." if delimiter == ";" else ",") + durations.questions(heading, delimiter)
    return {} if questions else values, findings + questions


def _checked(field: Field, cell: str, value: Any) -> Any:
    if field.choices and (value := value.casefold()) not in field.choices:
        raise InputError(f"{quoted(cell)} is not one of {', '.join(field.choices)}.")
    if field.least is not None and value < field.least:
        raise InputError(f"{quoted(cell)} is less than {field.least:g}.")
    if field.most is not None and value > field.most:
        raise InputError(f"{quoted(cell)} is more than {field.most:g}.")
    if field.kind is Kind.COUNT and value % 1:
        raise InputError(f"{quoted(cell)} is not a whole number.")
    return int(value) if field.kind is Kind.COUNT else value
