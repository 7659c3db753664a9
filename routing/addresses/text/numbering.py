"""How a street numbers its houses, which decides what a dash or a slash in a number means."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum

from routing.addresses.text.numbers import BLOCK, Number, leading_number, mapped_numbers
from routing.addresses.text.words import fold

_DASHED = re.compile(r"(\d{1,3})-(\d{2,3})(?!\d)")
_SLASHED = re.compile(r"(?:ev?\W*)?(\d{1,5}) ?/ ?(\d{1,4}(?!\d).*)")
_IN_BLOCK = re.compile(r"(\d{1,3})(?: ?- ?| )(\d{1,3}(?!\d).*)|(\d{2,3})(\d\d(?!\d).*)")


class Numbering(Enum):
    PLAIN = "10-14 is a range, and 12/3 is a part of number 12"
    BLOCKS = "214-57 is house 57 of block 214, as in Queens"
    DOUBLE = "791/36 is 791 in the district's register and 36 in the street, as in Czechia and Slovakia"

    @classmethod
    def of(cls, mapped: Iterable[str]) -> Numbering:
        """From the `addr:housenumber` of the street's houses."""
        texts = set(mapped)
        dashed = [match for text in texts if (match := _DASHED.match(text))]
        if 3 * len(dashed) >= len(texts) and _are_no_ranges(dashed):
            return cls.BLOCKS
        doubles = [number for text in texts if (number := _double(text))]
        return cls.DOUBLE if 2 * len(doubles) >= len(texts) and _are_no_parts(doubles) else cls.PLAIN

    def read(self, folded: str) -> Number | None:
        """None for a number that is written plainly."""
        if self is Numbering.BLOCKS:
            return _in_block(folded)
        return _double(folded) if self is Numbering.DOUBLE else None

    def mapped(self, text: str) -> tuple[Number, ...]:
        """Those of an `addr:housenumber`."""
        if self is Numbering.PLAIN:
            return mapped_numbers(text)
        parts = (part.strip() for part in re.split("[,;]", fold(text)))
        return tuple(number for part in parts if (number := self.read(part) or leading_number(part)))


def _are_no_ranges(dashed: list[re.Match[str]]) -> bool:
    """A range runs upwards, and few ranges start at one number."""
    numbers = (leading_number(match[0]) for match in dashed)
    starts = Counter(match[1] for match in dashed)
    return any(number and number.low == number.high for number in numbers) or max(starts.values(), default=0) > 2


def _are_no_parts(doubles: list[Number]) -> bool:
    """Stairs and rear houses count 1, 2, 3 behind each number, while a street gives each of its numbers once."""
    in_street, in_register = {(one.low, one.letter) for one in doubles}, {one.register for one in doubles}
    are_large = any(one.low > 9 or one.register > 99 for one in doubles)
    return are_large and len(in_street) >= 0.8 * max(len(in_register), len(doubles))


def _in_block(folded: str) -> Number | None:
    """People also write 214 57 and 21457."""
    if not (match := _IN_BLOCK.match(folded)) or not (house := leading_number(match[2] or match[4])):
        return None
    number = int(match[1] or match[3]) * BLOCK + house.low
    return Number(number, number, house.letter, in_block=True)


def _double(folded: str) -> Number | None:
    if not (match := _SLASHED.match(folded)) or not (number := leading_number(match[2])):
        return None
    return number._replace(register=int(match[1]))
