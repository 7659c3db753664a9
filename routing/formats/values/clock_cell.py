"""One clock time, as people and programs write it. dateutil refuses `26:30` and takes `0830` for a date."""

import re
from datetime import date
from typing import NamedTuple

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.formats.findings import quoted
from routing.formats.values.clock_numbers import LATEST, evident_form, number_as_clock
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import plain

_WORDS = {"noon": 720.0, "midday": 720.0, "midi": 720.0, "midnight": 0.0, "minuit": 0.0}
# An apostrophe keeps a spreadsheet from reformatting a time.
_LEAD = re.compile(r"^(?:'|12 (?=noon|mid))")
_DATE = re.compile(r"(\d{1,4})([-/.])(\d{1,2})\2(\d{1,4})(?:t|,? |$)", re.ASCII)
_ZONE = re.compile(r" ?(?:z|utc|gmt|(?:utc|gmt)?([+-])([01]\d):?([0-5]\d)?)$", re.ASCII)
_TIME = re.compile(
    r"(?P<hours>\d{1,3}?)"
    r"(?:(?P<mark>[:.]| ?h ?| uhr |)(?P<minutes>[0-5]\d)(?:[:.](?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?P<suffix>(?P<half>[ap])\.? ?m?\.?|h|hs|hrs?|uhr|min)?"
    r"(?: ?\(?\+(?P<days>\d)\)?)?",
    re.ASCII,
)


class Moment(NamedTuple):
    minutes: float | None
    """None for a date alone."""
    days: tuple[int | None, int | None] | None = None
    """The date's ordinal if the day comes first, and if the month does."""
    zone: float | None = None
    """Minutes ahead of UTC."""


def parse_clock(text: str) -> float:
    """Minutes since midnight, from `8:30`, `8h30`, `0830`, `8:30 am`, `26:30` and the like."""
    if simple_number(text) is None:
        minutes = parse_moment(text).minutes
    else:
        form = "hhmm" if re.fullmatch(r"\d{3,4}", plain(text)) else evident_form([text])
        minutes = number_as_clock(text, form) if form else None
    if minutes is None:
        raise not_a_time(text)
    return minutes


def parse_moment(cell: str) -> Moment:
    """Any time but a plain number, which only its column can explain."""
    text, days, zone = _LEAD.sub("", plain(cell)), None, None
    if text in _WORDS:
        return Moment(_WORDS[text])
    # 16.05.00 is how Italian Windows used to write five past four.
    if (match := _DATE.match(text)) and not re.fullmatch(r"\d\d?\.\d\d\.00", text):
        days, text = _ordinals(match[1], match[3], match[4]), text[match.end() :]
        if days == (None, None):
            raise InputError(f"The date in {quoted(cell)} does not exist.")
        if not text:
            return Moment(None, days)
    # Without a date, 08:00-12:00 is a window and not a time in a zone.
    if (match := _ZONE.search(text)) and (days or match[1] != "-"):
        zone = (int(match[2] or 0) * 60.0 + int(match[3] or 0)) * (-1 if match[1] == "-" else 1)
        text = text[: match.start()]
    time = _TIME.fullmatch(text)
    if not time or not (time["mark"] or time["suffix"]) or (time["suffix"] == "min" and "h" not in text):
        raise not_a_time(cell)
    hours = int(time["hours"])
    if time["half"]:
        if hours > (12 if time["half"] == "a" else 23):
            raise not_a_time(cell)
        hours = hours % 12 + (12 if time["half"] == "p" else 0)
    seconds = float((time["seconds"] or "0").replace(",", "."))
    minutes = hours * 60 + int(time["minutes"] or 0) + seconds / 60 + int(time["days"] or 0) * DAY
    if minutes > LATEST:
        raise not_a_time(cell)
    return Moment(minutes, days, zone)


def not_a_time(cell: str) -> InputError:
    return InputError(f"{quoted(cell)} is not a clock time such as 08:30.")


def _ordinals(first: str, second: str, third: str) -> tuple[int | None, int | None]:
    if len(first) == 4:
        return (_ordinal(int(first), int(second), int(third)),) * 2
    year = int(third) + (2000 if len(third) <= 2 else 0)
    return _ordinal(year, int(second), int(first)), _ordinal(year, int(first), int(second))


def _ordinal(year: int, month: int, day: int) -> int | None:
    try:
        return date(year, month, day).toordinal()
    except ValueError:
        return None
