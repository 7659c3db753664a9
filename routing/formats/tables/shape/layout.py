"""The columns of a table that is long (one value a row) or wide (one column for each time)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from routing.engine.errors import InputError
from routing.formats.columns.headings import Meaning, Value, Vocabulary, chosen, heading_key
from routing.formats.columns.matcher import Basis, Claim, Rules, file_columns, match_columns, which_is, which_of
from routing.formats.findings import Finding, listed, quoted, settle
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.shape.notes import holds_distances, says_distance, time_unit
from routing.formats.tables.shape.vocabulary import BY_WORDS, DAY_HEADINGS, PERIOD_HEADINGS, UNIT_HEADINGS
from routing.formats.values.text import is_dash

_BEFORE_A_TIME = r"(?:(?:[thx]|at|time|hour|dep|departure|min|minutes|sec|seconds|speed|kmh|kph|mph)[ _@]{0,2})"
_TIME_HEADING = re.compile(rf"{_BEFORE_A_TIME}?(\d.*?)(?:[ _]?[(\[]?(?:mph|km/?h)[)\]]?| ?[(\[].*)?", re.I)
_NAMED_PERIOD = re.compile(r"\D+?[ (\[](\d\d?(?::\d\d)? ?[-–] ?\d\d?(?::\d\d)?)[)\]]?")
_NOT_DRIVEN = re.compile("straight|crow|haversine|euclid|geodesic|luftlinie|oiseau|unit|cost|price|perkm|kmh|snap")
_ROWS_JUDGED = 30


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
    meanings = [None if _TIME_HEADING.fullmatch(cell) else vocabulary.meaning(cell) for cell in cells]
    rules = Rules(vocabulary, lambda column: meanings[column.position], basis=_basis, rivalry=_rivalry)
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


def heading_times(grid: Grid, layout: Layout, parse: Callable[[str], Value]) -> dict[int, Value]:
    """The time of each column of a wide table, or `FileError`."""
    times, faults = {}, []
    for k, text in layout.times.items():
        try:
            times[k] = parse(text)
        except InputError as error:
            faults.append(Finding(str(error), grid.header.row, grid.headings[k], option="columns"))
    settle(faults, "")
    return times


def _times(headings: dict[int, str], pattern: re.Pattern[str]) -> dict[int, str]:
    """A heading that is only a time is kept itself, since a workbook's cell is marked as `Typed`."""
    matches = {k: match for k, heading in headings.items() if (match := pattern.fullmatch(heading))}
    return {k: headings[k] if match[1] == headings[k] else match[1] for k, match in matches.items()}


def _basis(column: object, meaning: Meaning) -> Basis:
    return Basis.WEAK_HEADING if meaning.rank >= BY_WORDS else Basis.of(meaning)


def _rivalry(holder: Claim, rival: Claim) -> list[Finding]:
    """Between two headings of other programs, the order of the vocabulary is too little to go by."""
    equals = holder.basis == rival.basis and (holder.rank == rival.rank or holder.basis == Basis.OTHER_HEADING)
    return [which_of(holder, rival)] if equals else []


def with_qualifiers(grid: Grid, layout: Layout, options: ReadOptions) -> Layout:
    """Adds the fields `day`, `unit` and `km`. Their headings are vague, so a column of units must start with one."""
    picked, fields = chosen(grid.headings, options.columns), dict(layout.fields)
    spare = {heading_key(grid.headings[k]): k for k in _unused(grid, layout) if k not in picked}
    rows = [cells for _, cells in islice(grid.rows(), _ROWS_JUDGED) if not grid.filler(cells)]
    first = {k: next((cells[k] for cells in rows if not is_dash(cells[k])), "") for k in spare.values()}
    if days := [spare[key] for key in DAY_HEADINGS if key in spare]:
        fields["day"] = days[0]
    periods = [spare[key] for key in PERIOD_HEADINGS if key in spare and ":" in first[spare[key]]]
    if periods and not layout.times:
        fields.setdefault("departure", periods[0])
    for k in (spare[key] for key in UNIT_HEADINGS if key in spare):
        if time_unit(first[k]):
            fields.setdefault("unit", k)
        elif says_distance(first[k]) and not any(map(says_distance, grid.headings)):
            raise holds_distances(first[k])
    if (length := distance_column(grid, list(spare.values()))) is not None:
        fields["km"] = length
    read = {grid.headings[k] for k in fields.values()}
    return replace(layout, fields=fields, ignored=tuple(name for name in layout.ignored if name not in read))


def distance_column(grid: Grid, among: Sequence[int]) -> int | None:
    """The straight line is not what a van drives."""
    lengths = (k for k in among if says_distance(grid.headings[k]))
    return next((k for k in lengths if not _NOT_DRIVEN.search(heading_key(grid.headings[k]))), None)


def columns_used(grid: Grid, layout: Layout) -> str:
    """One line on what each column was read as. A matrix has nothing to tell apart."""
    if layout.targets:
        return ""
    names = {"minutes": "travel time", "km": "distance"}
    used = [
        heading if (heading := grid.headings[k]) == field else f"{heading} as {names.get(field, field)}"
        for field, k in sorted(layout.fields.items(), key=lambda item: item[1])
    ]
    if times := [grid.headings[k] for k in layout.times]:
        used.append(f"{' to '.join(dict.fromkeys([times[0], times[-1]]))} as departures")
    unused = [grid.headings[k] for k in _unused(grid, layout)]
    line = f"Columns used: {', '.join(used)}."
    return f"{line} Not used: {listed(unused)}." if unused else line


def unused_warnings(grid: Grid, layout: Layout, options: ReadOptions) -> list[str]:
    """Any unused column of a long table may change what its values mean, but for a distance."""
    picked = chosen(grid.headings, options.columns)
    unused = [grid.headings[k] for k in _unused(grid, layout) if k not in picked]
    doubtful = [quoted(heading) for heading in unused if not says_distance(heading)]
    if layout.times or layout.targets or not doubtful:
        return []
    names = listed(doubtful)
    return [f"The columns {names} are not read." if len(doubtful) > 1 else f"The column {names} is not read."]


def _unused(grid: Grid, layout: Layout) -> list[int]:
    used = {*layout.fields.values(), *layout.times}
    return [k for k, cell in enumerate(grid.header.cells) if cell and k not in used]
