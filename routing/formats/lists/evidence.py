"""Whether a column's cells could be of a field, for when its heading leaves doubt."""

import re
from collections.abc import Callable, Sequence

from routing.engine.errors import InputError
from routing.formats.lists.depot import parse_flag
from routing.formats.lists.ends import stop_type
from routing.formats.lists.windows import is_any_time, split_windows
from routing.formats.options import NO_OPTIONS
from routing.formats.values.amounts import split_unit
from routing.formats.values.clock_cell import parse_clock
from routing.formats.values.clock_numbers import number_as_clock
from routing.formats.values.coordinates import parse_degrees, parse_point, shape_in
from routing.formats.values.durations import Durations
from routing.formats.values.numbers import Numbers

_LONGEST_STOP = 12 * 60


def _degrees(cell: str) -> None:
    if abs(parse_degrees(cell)) > 180:
        raise InputError(cell)


def _clock(cell: str) -> None:
    """A plain number may count minutes or seconds, which the column as a whole settles."""
    if all(number_as_clock(cell, form) is None for form in ("minutes", "seconds")):
        parse_clock(cell)


def _whole_window(cell: str) -> list[float]:
    return [parse_clock(end) for window in split_windows(cell) for end in window if end]


def _amount(cell: str) -> None:
    if Numbers(None).read(split_unit(cell)[0]) < 0:
        raise InputError(cell)


def _duration(cell: str) -> None:
    """A Service of 24h or 48h is the carrier's, and no time at the stop."""
    if Durations(None, NO_OPTIONS)[cell] > _LONGEST_STOP and "h" in cell.lower():
        raise InputError(cell)


_PARSERS: dict[str, Callable[[str], object]] = {
    "degrees": _degrees,
    "lat": _degrees,
    "lon": _degrees,
    "lat_lon": parse_point,
    "service_minutes": _duration,
    "service_hours": _duration,
    "window_start": parse_clock,
    "window_end": parse_clock,
    "window": _whole_window,
    "is_depot": parse_flag,
    "setup_minutes": _duration,
    "counted_clock": _clock,
}


def cells_fit(field: str, values: Sequence[str]) -> bool:
    if field == "id":
        return len(set(values)) == len(values) > 0
    if field == "stop_type":
        # Beside B for business, P is private.
        letters = {cell.lower() for cell in values if len(cell) == 1}
        return letters <= {"d", "p", "t"} and any(map(stop_type, set(values)))
    field, sample = field.replace("window2", "window"), values[:50]
    if field.startswith("window"):
        sample = [cell for cell in values if not is_any_time(cell)][:50]
    if field == "lat_lon":
        sample = [cell for cell in values if not shape_in(cell)][:50]
    # Widths, lengths and grid positions go by the same headings as coordinates, with fewer decimals.
    if field in ("lat", "lon") and not (has_fine_decimals(sample) or 2 * _with_decimals(sample, 3) > len(sample)):
        return False
    if field == "degrees" and not _with_decimals(sample, 1):
        return False
    # A column that says which depot serves each row does not mark one.
    if field == "is_depot" and sample.count("1") > 2:
        return False
    # Better a load with faulty cells, which are named, than a van that seems to carry nothing.
    if field in ("load", "pickup"):
        return 3 * sum(_parses(_amount, cell) for cell in sample) > len(sample)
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
