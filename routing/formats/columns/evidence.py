"""Whether a column's cells could be of a kind of value, for when its heading leaves doubt. Cells here are not blank."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from routing.engine.errors import InputError
from routing.formats.fields.field import Field, Kind, as_columns
from routing.formats.options import NO_OPTIONS
from routing.formats.values.amounts import split_unit
from routing.formats.values.clock_cell import parse_clock
from routing.formats.values.clock_numbers import number_as_clock
from routing.formats.values.coordinates import parse_degrees, parse_point, shape_in
from routing.formats.values.durations import Durations
from routing.formats.values.numbers import Numbers

Evidence = Callable[[Sequence[str]], bool]

CELLS_JUDGED = 50
_LONGEST_STOP = 12 * 60


def _share(cells: Sequence[str], fits: Callable[[str], bool]) -> float:
    """Of the first cells. One that cannot be parsed does not fit."""
    count, sample = 0, cells[:CELLS_JUDGED]
    for cell in sample:
        with suppress(InputError):
            count += fits(cell)
    return count / max(len(sample), 1)


def most_parse(cells: Sequence[str], parse: Callable[[str], object]) -> bool:
    return _share(cells, lambda cell: parse(cell) is not None) > 1 / 2


def are_ids(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells) > 0


def are_numbers(cells: Sequence[str]) -> bool:
    return most_parse(cells, Numbers(None).read)


def are_amounts(cells: Sequence[str]) -> bool:
    """A third will do: better a load with faulty cells, which are named, than a van that seems to carry nothing."""
    return _share(cells, lambda cell: Numbers(None).read(split_unit(cell)[0]) >= 0) > 1 / 3


def are_clock_times(cells: Sequence[str]) -> bool:
    return most_parse(cells, parse_clock)


def are_clock_times_or_counts(cells: Sequence[str]) -> bool:
    """A plain number may count the seconds or minutes since midnight."""
    return most_parse(cells, lambda cell: parse_clock(cell) if number_as_clock(cell, "seconds") is None else cell)


def are_durations(cells: Sequence[str]) -> bool:
    """A Service of 24h or 48h is the carrier's, and no time at the stop."""
    minutes = Durations(None, NO_OPTIONS)
    return _share(cells, lambda cell: not (minutes[cell] > _LONGEST_STOP and "h" in cell.lower())) > 1 / 2


def are_degrees(cells: Sequence[str]) -> bool:
    return _share_with_decimals(cells, 1) > 0 and _share(cells, lambda cell: abs(parse_degrees(cell)) <= 180) > 1 / 2


def are_precise_degrees(cells: Sequence[str]) -> bool:
    """Widths, lengths and grid positions go by the same headings as coordinates, with fewer decimals."""
    return (has_fine_decimals(cells) or _share_with_decimals(cells, 3) > 1 / 2) and are_degrees(cells)


def are_points(cells: Sequence[str]) -> bool:
    return most_parse([cell for cell in cells if not shape_in(cell)], parse_point)


def has_fine_decimals(values: Sequence[str]) -> bool:
    return _share_with_decimals(values, 4) > 0


def _share_with_decimals(cells: Sequence[str], digits: int) -> float:
    return _share(cells, lambda cell: bool(re.search(rf"[.,]\d{{{digits}}}", cell)))


_BY_KIND: dict[Kind, Evidence] = {
    Kind.NUMBER: are_numbers,
    Kind.COUNT: are_numbers,
    Kind.AMOUNTS: are_amounts,
    Kind.CLOCK: are_clock_times,
    Kind.MINUTES: are_durations,
}


def evidence_for(declared: Iterable[Field]) -> dict[str, Evidence]:
    """By column. A field of another kind, such as text, takes any cells, and its reader names those at fault."""
    return {column: _BY_KIND[field.kind] for column, field in as_columns(declared).items() if field.kind in _BY_KIND}
