"""The columns of a long or wide table beside its legs: a unit, a day, and those that are not read."""

from dataclasses import replace
from itertools import islice

from routing.formats.columns.headings import chosen, heading_key
from routing.formats.findings import listed, quoted, refusal
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.layout import Layout
from routing.formats.tables.notes import says_distance
from routing.formats.tables.units import time_unit
from routing.formats.tables.vocabulary import DAY_HEADINGS, PERIOD_HEADINGS, UNIT_HEADINGS
from routing.formats.values.text import is_dash

_ROWS_JUDGED = 30


def with_qualifiers(grid: Grid, layout: Layout, options: ReadOptions) -> Layout:
    """Adds the fields `day` and `unit`. Their headings are vague, so their first cell must bear a unit out."""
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
            raise refusal(f"{quoted(first[k])} says that the table holds distances, not travel times.")
    read = {grid.headings[k] for k in fields.values()}
    return replace(layout, fields=fields, ignored=tuple(name for name in layout.ignored if name not in read))


def columns_used(grid: Grid, layout: Layout) -> str:
    """One line on what each column was read as. A matrix has nothing to tell apart."""
    if layout.targets:
        return ""
    names = {"minutes": "travel time"}
    used = [
        heading if (heading := grid.headings[k]) == field else f"{heading} as {names.get(field, field)}"
        for field, k in sorted(layout.fields.items(), key=lambda item: item[1])
    ]
    if times := [grid.headings[k] for k in layout.times]:
        used.append(f"{' to '.join(dict.fromkeys([times[0], times[-1]]))} as departures")
    unused = [grid.headings[k] for k in _unused(grid, layout)]
    return f"Columns used: {', '.join(used)}." + f" Not used: {listed(unused)}." * bool(unused)


def unused_warnings(grid: Grid, layout: Layout, options: ReadOptions) -> list[str]:
    """Any unused column of a long table may change what its values mean, but for a distance."""
    picked = chosen(grid.headings, options.columns)
    unused = [grid.headings[k] for k in _unused(grid, layout) if k not in picked]
    doubtful = [quoted(heading) for heading in unused if not says_distance(heading)]
    if layout.times or layout.targets or not doubtful:
        return []
    return [f"The column{'s' * (len(doubtful) > 1)} {listed(doubtful)} {'are' if doubtful[1:] else 'is'} not read."]


def _unused(grid: Grid, layout: Layout) -> list[int]:
    used = {*layout.fields.values(), *layout.times}
    return [k for k, cell in enumerate(grid.header.cells) if cell and k not in used]
