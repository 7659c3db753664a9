"""House numbers: 7, 13 e, 4-6."""

import re
from functools import lru_cache
from typing import NamedTuple

from routing.addresses.text.words import fold

_NUMBER = re.compile(r"(\d{1,6})(?:[ /-]?(bis|ter|quater|[a-z])(?![a-z]))?(?: ?- ?(\d{1,6})[a-z]?)?")
_SHORT_RANGE = 12


class Number(NamedTuple):
    low: int
    high: int
    letter: str = ""

    def __str__(self) -> str:
        return f"{self.low}{self.letter}" + (f"-{self.high}" if self.high != self.low else "")

    @property
    def is_short(self) -> bool:
        """Whether it is one building's, rather than a whole row's."""
        return self.high - self.low <= _SHORT_RANGE

    def covers(self, number: int) -> bool:
        """4-8 keeps to its side of the street, and 4-7 takes every number."""
        one_side = (self.high - self.low) % 2 == 0
        return self.low <= number <= self.high and not (one_side and (number - self.low) % 2)


def leading_number(folded: str) -> Number | None:
    if not (match := _NUMBER.match(folded)):
        return None
    # What follows the dash in 12-3 is a flat.
    return Number(int(match[1]), max(int(match[1]), int(match[3] or 0)), match[2] or "")


@lru_cache(maxsize=50_000)
def mapped_numbers(text: str) -> tuple[Number, ...]:
    """Those of an `addr:housenumber`, which may list several, and may go on to name a floor."""
    first, *rest = (part.strip() for part in re.split(r"[,;&+]", fold(text)))
    numbers = (leading_number(part) for part in [first, *filter(_NUMBER.fullmatch, rest)])
    return tuple(number for number in numbers if number)
