"""House numbers: 7, 13 e, 4-6, 300 1/2."""

import re
from functools import lru_cache
from typing import NamedTuple

from routing.addresses.text.words import fold

BLOCK = 1000
"""214-57 counts as 214,057, so that the numbers of a street in blocks keep their order and their side."""

_LETTER = r"[ /-]?(bis|ter|quater|[a-z])(?![a-z])|[ -]+(1/[234]|2/3|3/4)(?![\d/])"
_NUMBER = re.compile(rf"(\d{{1,6}})(?:{_LETTER})?(?: ?- ?(\d{{1,6}})[a-z]?)?")
_SHORT_RANGE = 12


class Number(NamedTuple):
    low: int
    high: int
    letter: str = ""
    """Or the fraction, after a space."""
    in_block: bool = False
    register: int = 0
    """The conscription number: the 791 of the Czech 791/36."""

    def __str__(self) -> str:
        if self.in_block:
            return f"{self.low // BLOCK}-{self.low % BLOCK:02}{self.letter}"
        if self.register:
            return f"{self.register}/{self.low}{self.letter}"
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
    low, high = int(match[1]), int(match[4] or 0)
    if low > 99 and len(match[4] or "") == 2 and 0 < high - low % 100 <= _SHORT_RANGE:
        high += low - low % 100  # 130-32 is short for 130-132.
    # What follows the dash in 12-3 is a flat.
    return Number(low, max(low, high), f" {match[3]}" if match[3] else match[2] or "")


@lru_cache(maxsize=50_000)
def mapped_numbers(text: str) -> tuple[Number, ...]:
    """Those of an `addr:housenumber`, which may list several, and may go on to name a floor."""
    first, *rest = (part.strip() for part in re.split(r"[,;&+]", fold(text)))
    numbers = (leading_number(part) for part in [first, *filter(_NUMBER.fullmatch, rest)])
    return tuple(number for number in numbers if number)
