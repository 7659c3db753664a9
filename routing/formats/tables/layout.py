"""The columns of a table that is long (one value a row) or wide (one column for each time)."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from routing.formats.columns.headings import Vocabulary, chosen
from routing.formats.findings import Answer, FileError, Finding, quoted
from routing.formats.lists.preview import EXTRA
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid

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
    picked, findings = chosen(grid.headings, options.columns), vocabulary.check(grid.headings, options.columns)
    claims, times = [(-1, k, field) for k, field in picked.items() if field != EXTRA], {}
    for k, cell in enumerate(grid.header.cells):
        if k in picked:
            continue
        if match := _TIME_HEADING.fullmatch(cell):
            times[k] = cell if match[1] == cell else match[1]
        elif meaning := vocabulary.meaning(cell):
            claims.append((meaning.rank + 1000 * meaning.weak, k, meaning.field))
    fields: dict[str, int] = {}
    ranks: dict[str, int] = {}
    for rank, k, field in sorted(claims):
        if field not in fields:
            fields[field], ranks[field] = k, rank
        elif rank == ranks[field] or (ranks[field] > 0 and rank < 1000):
            rivals = grid.headings[fields[field]], grid.headings[k]
            answers = tuple(Answer(f"Use {a}", "columns", {a: field, b: EXTRA}) for a, b in (rivals, rivals[::-1]))
            message = f"This column and {quoted(rivals[0])} could both be {field}."
            findings.append(Finding(message, None, rivals[1], option="columns", choices=answers))
    if not times and value not in fields:
        # As in `AM peak (7-10)`. Beside plain times such a column is more likely their mean.
        named = {k: _NAMED_PERIOD.fullmatch(cell) for k, cell in enumerate(grid.header.cells) if k not in picked}
        times = {k: match[1] for k, match in named.items() if match}
    if len(times) > 1 and ranks.get(value, -1) >= 0 and len(fields) <= len(keys) + 1:
        fields.pop(value, None)
    spare = [heading for k, heading in enumerate(grid.headings[:8]) if k not in fields.values() and k not in times]
    for field in [*keys, *[value] * (not times)]:
        if field not in fields:
            answers = tuple(Answer(f"It is {heading}", "columns", {heading: field}) for heading in spare)
            long, wide = ",".join(vocabulary.fields[:-1]), ",".join([*keys, "07:00", "08:00", "…"])
            message = f"No column is {quoted(field)}. The headings should be {long} or {wide}"
            findings.append(Finding(message, grid.header.row or None, option="columns", choices=answers))
    if findings:
        raise FileError(findings)
    if value in fields:
        return Layout(fields, {})
    used = {*times, *picked, *(fields[key] for key in keys)}
    return Layout(
        fields, times, tuple(grid.headings[k] for k, cell in enumerate(grid.header.cells) if cell and k not in used)
    )
