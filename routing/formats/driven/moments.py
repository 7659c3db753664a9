"""The times of day in a column that may span months."""

import re
from collections.abc import Iterable

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.formats.findings import quoted
from routing.formats.options import ReadOptions
from routing.formats.values.clock_cell import Moment, parse_moment
from routing.formats.values.clock_column import Clocks, read_clocks, utc_warning
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import Typed

# Mon 1 Jul 2013 08:06, July 1, 2013 at 8:06 AM
_AFTER_A_DATE_IN_WORDS = re.compile(r".{0,30}[^\W\d]{3}.{0,20}? (\d\d?:\d\d.*)")
_SPREADSHEET_DAYS = (36_526, 73_051)  # 2000 to 2100
_UNIX_SECONDS = (1e9, 4e9)


def read_times_of_day(cells: Iterable[str], options: ReadOptions, column: str, unit: str | None) -> Clocks:
    """Dates are dropped. A time with an offset from UTC is the city's own, since summer time changes the offset."""
    texts, moments, faults = set(cells), {}, {}
    numbers = {cell: number for cell in texts if (number := simple_number(cell)) is not None}
    for cell in texts - numbers.keys():
        try:
            moments[cell] = _moment(cell)
        except InputError as error:
            faults[cell] = str(error)
    if unit not in ("minutes", "seconds") and not options.clock_numbers and numbers:
        moments |= _dated_numbers(numbers)
    clocks = read_clocks(sorted(numbers.keys() - moments.keys()), options, column, unit)
    clocks.faults |= faults
    timed = any(moment.minutes is not None for moment in moments.values())
    for cell, moment in moments.items():
        # A workbook cannot tell midnight from a date alone.
        if moment.minutes is None and not (timed and isinstance(cell, Typed)):
            clocks.faults[cell] = f"{quoted(cell)} is a date with no time of day."
        else:
            shift = 0 if moment.zone is None or options.utc_offset is None else 60 * options.utc_offset - moment.zone
            clocks.minutes[cell] = ((moment.minutes or 0) + shift) % DAY
    if options.utc_offset is None and {moment.zone for moment in moments.values()} - {None} == {0}:
        clocks.findings.append(utc_warning("The times are in UTC", column))
    return clocks


def _moment(cell: str) -> Moment:
    in_words = _AFTER_A_DATE_IN_WORDS.fullmatch(cell)
    return parse_moment(in_words[1] if in_words else cell)


def _dated_numbers(numbers: dict[str, float]) -> dict[str, Moment]:
    """Unix time in seconds or milliseconds, or a spreadsheet's count of days, if all the numbers are that."""
    least, most = min(numbers.values()), max(numbers.values())
    if _SPREADSHEET_DAYS[0] <= least and most < _SPREADSHEET_DAYS[1] and any(each % 1 for each in numbers.values()):
        return {cell: Moment(round(days % 1 * DAY * 60) / 60) for cell, days in numbers.items()}
    for per_second in (1, 1000):
        if _UNIX_SECONDS[0] <= least / per_second and most / per_second < _UNIX_SECONDS[1]:
            return {cell: Moment(count / per_second % (DAY * 60) / 60, zone=0) for cell, count in numbers.items()}
    return {}
