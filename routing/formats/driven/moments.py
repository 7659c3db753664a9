"""The times of day in a column that may span months."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, tzinfo

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.formats.driven.zones import offsets_in
from routing.formats.findings import Finding, quoted
from routing.formats.options import ReadOptions
from routing.formats.values.clock_cell import Moment, parse_moment
from routing.formats.values.clock_column import Clocks, read_clocks
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import Typed

# Mon 1 Jul 2013 08:06, July 1, 2013 at 8:06 AM
_AFTER_A_DATE_IN_WORDS = re.compile(r".{0,30}[^\W\d]{3}.{0,20}? (\d\d?:\d\d.*)")
_SPREADSHEET_DAYS = (36_526, 73_051)  # 2000 to 2100
_UNIX_SECONDS = (1e9, 4e9)
_SPREADSHEET_DAY_ZERO, _UNIX_DAY_ZERO = date(1899, 12, 30).toordinal(), date(1970, 1, 1).toordinal()
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SAYS_UTC = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z]| ?[+\-\u2212])", re.I)


@dataclass
class TimesOfDay(Clocks):
    offsets: dict[str, float] = field(default_factory=dict)
    """By cell, where it is known: how many minutes its time of day is ahead of UTC."""


def read_times_of_day(
    cells: Iterable[str], options: ReadOptions, column: str, unit: str | None, zone: tzinfo | None = None
) -> TimesOfDay:
    """Times in UTC move to the clock of the city's `zone`. One with another offset is the city's own already."""
    texts, moments, faults = set(cells), {}, {}
    numbers = {cell: number for cell in texts if (number := simple_number(cell)) is not None}
    for cell in texts - numbers.keys():
        try:
            moments[cell] = _moment(cell)
        except InputError as error:
            faults[cell] = str(error)
    if unit not in ("minutes", "seconds") and not options.clock_numbers and numbers:
        moments |= _dated_numbers(numbers)
    if _SAYS_UTC.search(column):
        moments = {cell: moment._replace(zone=moment.zone or 0) for cell, moment in moments.items()}
    plain = read_clocks(sorted(numbers.keys() - moments.keys()), options, column, unit)
    clocks = TimesOfDay(plain.minutes, plain.faults | faults, plain.findings)
    clocks.offsets, warnings = _city_offsets(moments, options, column, zone)
    clocks.findings += warnings
    timed = any(moment.minutes is not None for moment in moments.values())
    for cell, moment in moments.items():
        # A workbook cannot tell midnight from a date alone.
        if moment.minutes is None and not (timed and isinstance(cell, Typed)):
            clocks.faults[cell] = f"{quoted(cell)} is a date with no time of day."
        else:
            shift = 0 if moment.zone is None else clocks.offsets[cell] - moment.zone
            clocks.minutes[cell] = ((moment.minutes or 0) + shift) % DAY
    return clocks


def _city_offsets(
    moments: dict[str, Moment], options: ReadOptions, column: str, zone: tzinfo | None
) -> tuple[dict[str, float], list[Finding]]:
    """For the cells that name an offset: the city's own at that moment."""
    named = {cell: moment.zone for cell, moment in moments.items() if moment.zone is not None}
    if options.utc_offset is not None:
        return dict.fromkeys(named, 60 * options.utc_offset), []
    if set(named.values()) != {0}:
        return named, []
    if zone is None or str(zone).removeprefix("Etc/") == "UTC":
        message = (
            "The times are in UTC, and were read as the city's own. If its clock differs, set TDTSP_TIME_ZONE "
            "to its time zone, such as Europe/Lisbon, and give the file again."
        )
        return named, [Finding(message, None, column, "warning")]
    offsets, warning = offsets_in(zone, {cell: moments[cell] for cell in named}, column)
    return offsets, [warning]


def _moment(cell: str) -> Moment:
    if not (in_words := _AFTER_A_DATE_IN_WORDS.fullmatch(cell)):
        return parse_moment(cell)
    time = parse_moment(in_words[1])
    return time._replace(days=_date_in_words(cell[: in_words.start(1)]))


def _date_in_words(text: str) -> tuple[int, int] | None:
    """Only English months are known."""
    month = next((k for k, name in enumerate(_MONTHS, 1) if name in text.lower()), 0)
    try:
        day, year = sorted(map(int, re.findall(r"[0-9]+", text)))
        return (date(year, month, day).toordinal(),) * 2
    except ValueError, OverflowError:
        return None


def _dated_numbers(numbers: dict[str, float]) -> dict[str, Moment]:
    """Unix time in seconds or milliseconds, or a spreadsheet's count of days, if all the numbers are that."""
    least, most = min(numbers.values()), max(numbers.values())
    if _SPREADSHEET_DAYS[0] <= least and most < _SPREADSHEET_DAYS[1] and any(each % 1 for each in numbers.values()):
        return {cell: _after(_SPREADSHEET_DAY_ZERO, round(days * DAY * 60)) for cell, days in numbers.items()}
    for per_second in (1, 1000):
        if _UNIX_SECONDS[0] <= least / per_second and most / per_second < _UNIX_SECONDS[1]:
            return {cell: _after(_UNIX_DAY_ZERO, count / per_second, zone=0) for cell, count in numbers.items()}
    return {}


def _after(day_zero: int, seconds: float, zone: float | None = None) -> Moment:
    days, rest = divmod(seconds, DAY * 60)
    return Moment(rest / 60, (day_zero + int(days),) * 2, zone)
