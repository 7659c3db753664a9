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


def _fine_degrees(cell: str) -> None:
    """Widths, lengths and grid positions go by the same headings as coordinates, with fewer decimals."""
    if abs(parse_degrees(cell)) > 180 or not re.search(r"[.,]\d{3}", cell):
        raise InputError(cell)


def _whole_window(cell: str) -> list[float]:
    return [parse_clock(end) for end in split_window(cell) if end]


def _duration(cell: str) -> float:
    return Durations(None, NO_OPTIONS)[cell]


_PARSERS: dict[str, Callable[[str], object]] = {
    "lat": _fine_degrees,
    "lon": _fine_degrees,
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
    return field not in _PARSERS or 2 * sum(_parses(_PARSERS[field], cell) for cell in sample) > len(sample)


def _parses(parser: Callable[[str], object], cell: str) -> bool:
    try:
        parser(cell)
    except InputError:
        return False
    return True
