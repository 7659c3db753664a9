"""The clock times of a file, read together: plain numbers, dates and zones only make sense beside each other."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY, clock
from routing.formats.findings import Finding, choices, quoted
from routing.formats.options import ReadOptions
from routing.formats.values.clock_cell import Moment, not_a_time, parse_moment
from routing.formats.values.clock_numbers import FORMS, LATEST, evident_form, number_as_clock
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import Typed

# A time cell past 24:00 comes out of a workbook as a date just after this one.
_DAY_ZERO = date(1899, 12, 31).toordinal()


@dataclass
class Clocks:
    minutes: dict[str, float] = field(default_factory=dict)
    """By cell. One that is neither here nor in `faults` waits for the answer to a question in `findings`."""
    faults: dict[str, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    several_dates: bool = False


def read_clocks(
    cells: Iterable[str], options: ReadOptions, column: str | None, unit: str | None = None, undated: bool = False
) -> Clocks:
    """`unit` is the heading's. `undated` says that the column also has plain times, which are not in `cells`."""
    clocks, numbers, moments = Clocks(), [], {}
    for cell in dict.fromkeys(cells):
        if simple_number(cell) is not None:
            numbers.append(cell)
            continue
        try:
            moments[cell] = parse_moment(cell)
        except InputError as error:
            clocks.faults[cell] = str(error)
    if numbers:
        _add_numbers(clocks, numbers, options.clock_numbers or _form(numbers, unit), column)
    # A workbook cannot tell midnight from a date alone.
    timed = any(moment.days and moment.minutes is not None for moment in moments.values())
    for cell, moment in list(moments.items()):
        if moment.minutes is None and not (isinstance(cell, Typed) and (timed or cell.startswith("1900-"))):
            clocks.faults[cell] = f"{quoted(cell)} is a date with no time of day."
            del moments[cell]
    _add_moments(clocks, moments, options, column, undated or any(not moment.days for moment in moments.values()))
    clocks.findings += _about_zones(moments, options, column)
    return clocks


def _form(numbers: list[str], unit: str | None) -> str | None:
    if unit in ("minutes", "seconds"):
        return unit
    if unit == "h:mm" and all(number.isdigit() and len(number) > 2 for number in numbers):
        return "hhmm"
    return evident_form(numbers)


def _add_numbers(clocks: Clocks, numbers: list[str], form: str | None, column: str | None) -> None:
    for cell in numbers:
        if form and (minutes := number_as_clock(cell, form)) is not None:
            clocks.minutes[cell] = minutes
        elif form or all(number_as_clock(cell, other) is None for other in FORMS):
            clocks.faults[cell] = str(not_a_time(cell))
    if not form and (open_cells := [cell for cell in numbers if cell not in clocks.faults]):
        example = max(open_cells, key=lambda cell: (not cell.isdigit(), number_as_clock(cell, "hhmm") is None))
        readings = [
            (name, f"{label}: {example} is {clock(minutes)}")
            for name, label in FORMS.items()
            if (minutes := number_as_clock(example, name)) is not None
        ]
        message = f"It is not clear which time of day {quoted(example)} is. Write it as 08:30, or say how it counts."
        answers = choices("clock_numbers", readings)
        clocks.findings.append(Finding(message, None, column, option="clock_numbers", choices=answers))


def _add_moments(
    clocks: Clocks, moments: dict[str, Moment], options: ReadOptions, column: str | None, undated: bool
) -> None:
    days = _days(moments)
    since_zero = {}
    for cell, moment in moments.items():
        minutes = moment.minutes or 0.0
        if moment.zone is not None and options.utc_offset is not None:
            minutes += options.utc_offset * 60 - moment.zone
        if cell in days:
            since_zero[cell] = divmod(minutes, DAY)
            days[cell] += int(since_zero[cell][0])
        else:
            clocks.minutes[cell] = minutes % DAY if minutes < 0 else minutes
    if not days:
        return
    usual = Counter(days.values()).most_common(1)[0][0]
    near = {day for day in days.values() if abs(day - usual) * DAY < LATEST / 2}
    first = _DAY_ZERO if undated and 0 < min(near) - _DAY_ZERO < 10 else min(near)
    for cell, day in days.items():
        if day in near:
            clocks.minutes[cell] = (day - first) * DAY + since_zero[cell][1]
        else:
            clocks.faults[cell] = f"{quoted(cell)} is {abs(day - usual):,} days from the other dates."
    clocks.several_dates = len(near) > 1
    times = [clocks.minutes[cell] for cell, day in days.items() if day in near]
    if len(near) > 1 and max(times) - min(times) > 16 * 60 and max(times) > DAY:
        message = f"The times fall on {len(near)} dates. They count from the first, so the last is {clock(max(times))}."
        clocks.findings.append(Finding(message, None, column, "warning"))


def _days(moments: dict[str, Moment]) -> dict[str, int]:
    """Only the days between dates matter, so 01/02 is read in the order that keeps them closest together."""
    dated = {cell: moment.days for cell, moment in moments.items() if moment.days}
    readings = [{cell: days[order] or days[1 - order] or 0 for cell, days in dated.items()} for order in (0, 1)]
    return min(readings, key=lambda days: max(days.values(), default=0) - min(days.values(), default=0))


def _about_zones(moments: dict[str, Moment], options: ReadOptions, column: str | None) -> list[Finding]:
    zones = {moment.zone for moment in moments.values() if moment.zone is not None}
    if options.utc_offset is not None or not zones or (len(zones) == 1 and zones != {0}):
        return []
    if len(zones) > 1:
        answers = choices("utc_offset", [(zone / 60, f"The city is at UTC{zone / 60:+g}") for zone in sorted(zones)])
        return [Finding("The times name different time zones.", None, column, option="utc_offset", choices=answers)]
    return [utc_warning("The times are marked as UTC", column)]


def utc_warning(opening: str, column: str | None) -> Finding:
    answers = choices("utc_offset", [(hours, f"The city is at UTC{hours:+d}") for hours in (0, 1, 2)])
    message = f"{opening}, and were read as the city's own. Give its UTC offset if it has one."
    return Finding(message, None, column, "warning", "utc_offset", answers)
