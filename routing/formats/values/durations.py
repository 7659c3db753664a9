"""Lengths of time: `7.5`, `450` under a heading in seconds, `0:07:30`, `7 min`, `1h30`."""

import math
import re
from array import array
from contextlib import suppress

from routing.engine.errors import InputError
from routing.formats.findings import Finding, choices, quoted
from routing.formats.options import COLON_DURATIONS, ReadOptions
from routing.formats.values.numbers import Numbers
from routing.formats.values.text import is_dash, plain, says_no_value

MINUTES_IN = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0, "days": 1440.0}

LONGEST = 1e6
_REMEMBERED = 50_000
_AMOUNT = r"(\d{1,9}(?:[.,]\d{1,2})?)"
_COLONS = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?: ?(h|min))?", re.ASCII)
# A duration that was saved as a time of day, or by pandas: 12:05:00 AM, 1899-12-30 00:05:00, 0 days 00:05:00.
_AS_CLOCK = re.compile(r"(?:1899-12-3[01][ t]|0 days )?(?:12(?=.*am)|(\d\d?)):([0-5]\d)(?::([0-5]\d))?(?: ?am)?")
_HOURS_MINUTES = re.compile(r"(\d{1,3}) ?h ?([0-5]\d)", re.ASCII)
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:{_AMOUNT} ?(?:h|hrs?|hours?|heures?|std|stunden?|horas?|or[ae])\.? ?)?"
    rf"(?:{_AMOUNT} ?(?:m|mn|mins?|minut[a-z]{{1,2}}|'|’)\.? ?)?"
    rf"(?:{_AMOUNT} ?(?:s|se[ckg]s?|se[ckg][ou]nd[a-z]{{0,2}}|\")\.?)?",
    re.ASCII,
)


class Durations(dict[str, float]):
    """Minutes by cell for one column, NaN for a cell with no value. Ask for `questions` once all are read.

    It is a dictionary so that a table's millions of repeated cells cost one look-up each.
    """

    def __init__(self, heading_unit: str | None, options: ReadOptions) -> None:
        self.unit = heading_unit if heading_unit in MINUTES_IN else options.duration_unit
        self.scale = MINUTES_IN[self.unit or "minutes"]
        self._colons = options.colon_durations or (heading_unit if heading_unit in COLON_DURATIONS else None)
        self._numbers = Numbers(options.decimal)
        self._decimal = options.decimal
        self.settled_mark: str | None = None
        """The decimal mark, once so many cells have shown it that a plain number has nothing more to tell."""
        self._points_are_decimal = False
        self._two_parts: dict[float, str] = {}
        self._plain: list[float] = []

    def __missing__(self, cell: str) -> float:
        try:
            minutes = float(cell) * self.scale if self._points_are_decimal else math.nan
        except ValueError:
            minutes = math.nan
        if not 0 <= minutes <= LONGEST:
            minutes = self._read(cell)
        if minutes > LONGEST:
            raise InputError(f"{quoted(cell)} is too long for a duration.")
        if len(self) < _REMEMBERED:
            self[cell] = minutes
        return minutes

    def row(self, cells: list[str]) -> array[float]:
        """Once there are too many different cells to remember, a row of plain minutes is quicker read whole."""
        if self._points_are_decimal and self.scale == 1 and len(self) >= _REMEMBERED:
            with suppress(ValueError):
                minutes = list(map(float, cells))
                if min(minutes) >= 0 and sum(minutes) <= LONGEST:
                    return array("d", minutes)
        return array("d", map(self.__getitem__, cells))

    def _read(self, cell: str) -> float:
        text = plain(cell)
        if is_dash(text) or says_no_value(text):
            return math.nan
        if match := _COLONS.fullmatch(text):
            return self._with_colons(match)
        # 8:30 AM is an appointment under the wrong heading.
        if (match := _AS_CLOCK.fullmatch(text)) and (int(match[1] or 0) < 4 or "am" not in text):
            return int(match[1] or 0) * 60 + int(match[2]) + int(match[3] or 0) / 60
        if match := _HOURS_MINUTES.fullmatch(text):
            return int(match[1]) * 60.0 + int(match[2])
        if (match := _WITH_UNITS.fullmatch(text)) and any(match.groups()):
            hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups())
            return hours * 60 + minutes + seconds / 60
        try:
            number = self._numbers.read(cell)
        except InputError:
            raise InputError(f"{quoted(cell)} is not a duration such as 7.5 or 0:07:30.") from None
        if not 0 <= number * self.scale <= LONGEST:
            raise InputError(f"{quoted(cell)} is {'negative' if number < 0 else 'too long for a duration'}.")
        if len(self._plain) >= 1000:
            marks = (mark for mark in self._decimal or ".," if self._decimal or mark in self._numbers.marks)
            self.settled_mark = next(marks, None)
            self._points_are_decimal = self.settled_mark == "."
        elif number > 0:
            self._plain.append(number)
        return number * self.scale

    def _with_colons(self, match: re.Match[str]) -> float:
        first, second, fraction = int(match[1]), int(match[2]), float((match[4] or "0").replace(",", "."))
        if match[3]:
            return first * 60 + second + (int(match[3]) + fraction) / 60
        form = "m:ss" if match[4] else {"h": "h:mm", "min": "m:ss"}.get(match[5], self._colons)
        if form == "m:ss":
            return first + (second + fraction) / 60
        if form is None and (first or second):
            self._two_parts[first * 60 + second] = match[0]
        return first * 60.0 + second

    def forget(self, least: float) -> None:
        """Plain numbers from `least` up turned out to be no durations, so they say nothing of the unit."""
        self._plain = [number for number in self._plain if number < least]

    def typical(self) -> float | None:
        """The median of the first distinct plain numbers above 0, where nothing gave their unit."""
        return sorted(self._plain)[(len(self._plain) - 1) // 2] if self._plain and not self.unit else None

    def questions(self, column: str | None, delimiter: str | None, longest_usual: float = 120) -> list[Finding]:
        thousands = ("," if delimiter in (",", None) else ".,") if self.unit == "seconds" else ""
        findings = self._numbers.question(column, thousands)
        # 0:05 beside 1:00 can only be hours and minutes: nothing here takes 5 seconds.
        if self._two_parts and (min(self._two_parts) > 30 or max(self._two_parts) > 180) and max(self._two_parts) >= 60:
            message = f"{quoted(self._two_parts[max(self._two_parts)])} may be hours or minutes."
            answers = choices("colon_durations", [("m:ss", "Minutes and seconds"), ("h:mm", "Hours and minutes")])
            findings.append(Finding(message, None, column, option="colon_durations", choices=answers))
        if (typical := self.typical()) and (typical >= longest_usual or max(self._plain) < 1):
            units = ["seconds", "minutes"] if typical >= 1 else ["minutes", "hours", "days"]
            message = f"The heading names no unit, and {typical:g} is an unusual number of minutes."
            answers = choices("duration_unit", [(unit, f"They are {unit}") for unit in units])
            findings.append(Finding(message, None, column, option="duration_unit", choices=answers))
        return findings
