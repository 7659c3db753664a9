"""Distances in kilometres, metres or miles."""

import re

from routing.formats.columns.headings import by_word, heading_words

KM_IN = {"kilometres": 1.0, "metres": 0.001, "miles": 1.609344}

_UNITS = by_word(
    {
        "kilometres": "km kms kilometre kilometres kilometer kilometers kilometern kilometros chilometri",
        "metres": "m metre metres meter meters metern metros metri",
        "miles": "mi mile miles mileage meile meilen milla millas miglio miglia",
    }
)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")


def length_unit(text: str) -> str | None:
    """The unit that a heading or a title names."""
    return next((_UNITS[word] for word in reversed(heading_words(text)) if word in _UNITS), None)


def split_length(cell: str) -> tuple[str, str | None]:
    """`4.2 km` gives `4.2` and its unit."""
    match = _WITH_UNIT.fullmatch(cell[:50].strip())
    return (match[1], _UNITS[match[2].lower()]) if match and match[2].lower() in _UNITS else (cell, None)
