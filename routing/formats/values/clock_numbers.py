"""Clock times that are plain numbers: `1700`, `8.30`, `8.5`, `510`, or a time cell that lost its format."""

import re
from collections.abc import Collection

from routing.engine.model.clock import DAY
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import plain

LATEST = 10 * DAY

FORMS = {
    "hhmm": "Hours and minutes run together",
    "h.mm": "Hours, a point and minutes",
    "hours": "Hours with decimals",
    "minutes": "Minutes since midnight",
    "seconds": "Seconds since midnight",
    "days": "Fractions of a day",
}
_MINUTES_IN = {"hours": 60.0, "minutes": 1.0, "seconds": 1 / 60, "days": float(DAY)}


def number_as_clock(cell: str, form: str) -> float | None:
    """Minutes since midnight, or None if the number cannot be a time in that form."""
    value = simple_number(cell)
    if value is None or not 0 <= value < 1e7:
        return None
    if form in _MINUTES_IN:
        # To the second for a fraction of a day, which spreadsheets write with few digits.
        minutes = round(value * DAY * 60) / 60 if form == "days" else value * _MINUTES_IN[form]
    else:
        digits = round(value * 100 if form == "h.mm" else value, 6)
        digits, seconds = divmod(digits, 100) if len(plain(cell)) == 6 and plain(cell).isdigit() else (digits, 0)
        if digits % 1 or digits % 100 >= 60 or seconds >= 60 or digits >= 4800:
            return None
        minutes = digits // 100 * 60 + digits % 100 + seconds / 60
    return minutes if minutes <= LATEST else None


def evident_form(cells: Collection[str]) -> str | None:
    """The one form that a column's numbers leave no real doubt about."""
    texts = [plain(cell).replace(",", ".") for cell in cells]
    values = [simple_number(text) or 0.0 for text in texts]
    if all(value.is_integer() for value in values):
        if max(values) <= 24 and not any(re.fullmatch(r"0\d{3}", text) for text in texts):
            return "hours"
        return "hhmm" if _run_together(texts, values) else None
    fractions = {text.partition(".")[2] for text, value in zip(texts, values, strict=True) if value % 1}
    if max(values) < 2 and max(map(len, fractions)) > 2:
        return "days"
    # .25 and .50 alone are as likely to be a quarter and a half.
    if all(re.fullmatch(r"[0-5][05]", fraction) for fraction in fractions) and fractions - {"25", "50"}:
        return "h.mm"
    return None


def _run_together(texts: list[str], values: list[float]) -> bool:
    if any(re.fullmatch(r"0\d{3}", text) for text in texts):
        return all(len(text) > 2 or text == "0" for text in texts)
    if any(number_as_clock(text, "hhmm") is None for text in texts):
        return False
    # A workbook drops the zeros of 0030, but 9 beside 1700 may well be nine o'clock.
    if any(0 < value <= 24 for value in values) or max(values) < 100:
        return False
    # 540 and 720 are odd as 05:40 and 07:20, and round as minutes since midnight.
    round_as_minutes = all(value % 30 == 0 and value <= DAY for value in values)
    return not (round_as_minutes and any(value % 100 % 15 for value in values))
