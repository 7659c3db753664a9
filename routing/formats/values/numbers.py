"""Numbers with a decimal point or a decimal comma."""

import math
import re

from routing.engine.errors import InputError
from routing.formats.findings import Finding, choices, quoted
from routing.formats.values.text import Typed, plain

_SIMPLE = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def simple_number(cell: str) -> float | None:
    """The value of a number without thousands separators, or None."""
    text = plain(cell)
    if _SIMPLE.fullmatch(text) and math.isfinite(value := float(text.replace(",", "."))):
        return value
    return None


class Numbers:
    """Reads one column's numbers, and keeps what is needed to tell whether `1,200` was read rightly."""

    def __init__(self, decimal: str | None) -> None:
        self._decimal = decimal
        self._doubtful: dict[str, str] = {}
        self.marks: set[str] = set()
        """Those seen where they can only be decimal marks."""

    def read(self, cell: str) -> float:
        text = plain(cell)
        if not isinstance(cell, Typed) and (match := _EITHER_WAY.fullmatch(text)):
            if self._decimal is None:
                self._doubtful.setdefault(match[1], text)
            return float(text.replace(match[1], "." if self._decimal in (None, match[1]) else ""))
        if (value := simple_number(text)) is not None:
            self.marks.update(mark for mark in ".," if mark in text and not isinstance(cell, Typed))
            return value
        if len(text) < 30 and (match := _GROUPED.fullmatch(text)):
            self.marks.update(match[3] or "")
            return float(f"{match[1].replace(match[2], '')}.{match[4] or 0}")
        raise InputError(f"{quoted(cell)} is not a number.")

    def question(self, column: str | None, thousands_likely: str = "") -> list[Finding]:
        """`thousands_likely` holds the marks to doubt even when no other cell speaks against them."""
        for mark, text in self._doubtful.items():
            if mark not in self.marks and (self.marks or mark in thousands_likely or len(self._doubtful) > 1):
                whole, fraction = text.split(mark)
                answers = [(mark, f"It is between {whole} and {int(whole) + 1}")]
                answers.append(("," if mark == "." else ".", f"It is {whole}{fraction}"))
                message = f"In {quoted(text)}, {quoted(mark)} may mark decimals or thousands."
                return [Finding(message, None, column, option="decimal", choices=choices("decimal", answers))]
        return []
