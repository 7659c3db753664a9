"""Whether a column's cells could be of a field, for when its heading leaves doubt."""

import re
from collections.abc import Callable, Sequence

from routing.engine.errors import InputError
from routing.formats.cells import parse_clock
from routing.formats.coordinates import parse_degrees, parse_point
from routing.formats.durations import Durations
from routing.formats.lists.identity import parse_flag
from routing.formats.lists.windows import split_window
from routing.formats.options import NO_OPTIONS

_LONGEST_STOP = 12 * 60


def _degrees(cell: str) -> None:
    if abs(parse_degrees(cell)) > 180:
        raise InputError(cell)


def _whole_window(cell: str) -> list[float]:
    return [parse_clock(end) for end in split_window(cell) if end]


def _duration(cell: str) -> None:
    """A Service of 24h or 48h is the carrier's, and no time at the stop."""
    if Durations(None, NO_OPTIONS)[cell] > _LONGEST_STOP and "h" in cell.lower():
        raise InputError(cell)


_PARSERS: dict[str, Callable[[str], object]] = {
    "lat": _degrees,
    "lon": _degrees,
    "lat_lon": parse_point,
    "service_minutes": _duration,
    "service_hours": _duration,
    "window_start": parse_clock,
    "window_end": parse_clock,
    "window": _whole_window,
    "is_depot": parse_flag,
}


def bears_out(field: str, values: Sequence[str]) -> bool:
    if field == "id":
        return len(set(values)) == len(values) > 0
    sample = values[:50]
    # Widths, lengths and grid positions go by the same headings as coordinates, with fewer decimals.
    if field in ("lat", "lon") and not (has_fine_decimals(sample) or 2 * _with_decimals(sample, 3) > len(sample)):
        return False
    # A column that says which depot serves each row does not mark one.
    if field == "is_depot" and sample.count("1") > 2:
        return False
    return field not in _PARSERS or 2 * sum(_parses(_PARSERS[field], cell) for cell in sample) > len(sample)


def has_fine_decimals(values: Sequence[str]) -> bool:
    return _with_decimals(values[:50], 4) > 0


def _with_decimals(values: Sequence[str], digits: int) -> int:
    return sum(bool(re.search(rf"[.,]\d{{{digits}}}", cell)) for cell in values)


def _parses(parser: Callable[[str], object], cell: str) -> bool:
    try:
        parser(cell)
    except InputError:
        return False
    return True
