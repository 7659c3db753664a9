"""The columns of a table that is long (one value a row) or wide (one column for each time)."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from routing.formats.columns.headings import Meaning, Vocabulary
from routing.formats.columns.matcher import (
    Basis,
    Claim,
    FileColumn,
    Rules,
    file_columns,
    match_columns,
    which_is,
    which_of,
)
from routing.formats.findings import Finding, settle
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.vocabulary import BY_WORDS

_BEFORE_A_TIME = r"(?:(?:[thx]|at|time|hour|dep|departure|min|minutes|sec|seconds|speed|kmh|kph|mph)[ _@]{0,2})"
_TIME_HEADING = re.compile(rf"{_BEFORE_A_TIME}?(\d.*?)(?:[ _]?[(\[]?(?:mph|km/?h)[)\]]?| ?[(\[].*)?", re.I)
_NAMED_PERIOD = re.compile(r"\D+?[ (\[](\d\d?(?::\d\d)? ?[-–] ?\d\d?(?::\d\d)?)[)\]]?")


@dataclass(frozen=True)
class Layout:
    fields: dict[str, int]
    """Each field's column."""
    times: dict[int, str]
    """The columns of a wide table, with the time in each one's heading."""
    ignored: tuple[str, ...] = ()
    """The headings of a wide table that are no time, as a mistyped one is not."""
    targets: tuple[int, ...] = ()
    """The columns of a square matrix, each for one site."""
    labels: tuple[str, ...] = ()
    """The sites of those columns. Without a `from` column they are those of the rows too."""


def find_layout(grid: Grid, vocabulary: Vocabulary, options: ReadOptions, keys: Sequence[str], value: str) -> Layout:
    """A table is wide when no column is its `value`. Either way it needs its `keys`."""
    cells = grid.header.cells

    def meaning(column: FileColumn) -> Meaning | None:
        return None if _TIME_HEADING.fullmatch(cell := cells[column.position]) else vocabulary.meaning(cell)

    rules = Rules(vocabulary, meaning, basis=_basis, rivalry=_rivalry)
    match = match_columns(rules, file_columns(grid.headings), options)
    fields, free = match.positions(), {k: cell for k, cell in enumerate(cells) if cell and k not in match.picked}
    times = _times(free, _TIME_HEADING)
    if not times and value not in fields:
        # As in `AM peak (7-10)`. Beside plain times such a column is more likely their mean.
        times = _times(free, _NAMED_PERIOD)
    if len(times) > 1 and fields.get(value) in free and len(fields) <= len(keys) + 1:
        del fields[value]
    spare = [heading for k, heading in enumerate(grid.headings[:8]) if k not in fields.values() and k not in times]
    usual = f"{','.join(vocabulary.fields[:-1])} or {','.join(keys)},07:00,08:00,…"
    missing = [field for field in (keys if times else [*keys, value]) if field not in fields]
    settle(match.findings + [which_is(field, spare, usual, grid.header.row) for field in missing], "")
    if value in fields:
        return Layout(fields, {})
    used = {*times, *(fields[key] for key in keys)}
    return Layout(fields, times, tuple(grid.headings[k] for k in free if k not in used))


def _times(headings: dict[int, str], pattern: re.Pattern[str]) -> dict[int, str]:
    """A heading that is only a time is kept itself, since a workbook's cell is marked as `Typed`."""
    matches = {k: match for k, heading in headings.items() if (match := pattern.fullmatch(heading))}
    return {k: headings[k] if match[1] == headings[k] else match[1] for k, match in matches.items()}


def _basis(column: FileColumn, meaning: Meaning) -> Basis:
    return Basis.WEAK_HEADING if meaning.rank >= BY_WORDS else Basis.of(meaning)


def _rivalry(holder: Claim, rival: Claim) -> list[Finding]:
    """Between two headings of other programs, the order of the vocabulary is too little to go by."""
    equals = holder.basis == rival.basis and (holder.rank == rival.rank or holder.basis == Basis.OTHER_HEADING)
    return [which_of(holder, rival)] if equals else []
