"""The ways to read an address. The map's street names say which words are the street, so no order is assumed."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from routing.addresses.text.names import Names, words_one_slip_from
from routing.addresses.text.numbers import Number
from routing.addresses.text.tokens import AddressTokens
from routing.addresses.text.vocabulary import (
    BUILDING_WORDS,
    CARDINALS,
    CROSSING_WORDS,
    DIRECTIONS,
    ENGLISH_KINDS,
    NUMBER_WORDS,
    UNIT_WORDS,
)
from routing.addresses.text.words import key_of
from routing.addresses.text.written_number import has_number_first, numbers_beside

_LONGEST_NAME = 9
_CLOSING_WORDS = NUMBER_WORDS | UNIT_WORDS | CROSSING_WORDS
_CERTAIN, _AMONG_WORDS = (0.0, ""), (2.5, "part of the name that was given")


class AddressReading(NamedTuple):
    street: str
    """Its key."""
    span: range
    """The tokens of the street."""
    number: Number | None
    used: range
    """The tokens of street and number."""
    doubt: float
    """0 where the name is the map's and stands by itself. A slip counts 1."""
    why: str
    """The reason for any doubt, for the planner."""
    number_text: str = ""
    """As `WrittenNumber.text`."""


class WrittenAddress(AddressTokens):
    """An address and the names in it. `towns` and `postcodes` are the keys that the map knows."""

    def __init__(self, text: str, towns: Names, postcodes: Collection[str]) -> None:
        super().__init__(text)
        self.towns, self.postcodes = towns, postcodes
        self.spans = list(self._spans())
        self._keys = {span: key_of(self.words(span)) for span in self.spans}

    def _spans(self) -> Iterator[range]:
        """Every run of tokens that could be a name."""
        for first, token in enumerate(self.tokens):
            for end in range(first + 1, min(first + _LONGEST_NAME, len(self.tokens)) + 1):
                if self.tokens[end - 1].part != token.part or self.tokens[end - 1].kind == "postcode":
                    break
                yield range(first, end)

    def named(self, names: Names) -> dict[range, str]:
        """The keys of the names that are spelled out, but for those inside a longer one."""
        return self._outermost({span: key for span, key in self._keys.items() if key in names and not key.isdigit()})

    def _outermost(self, found: dict[range, str]) -> dict[range, str]:
        # Some maps have the house number in the street's name, which must not hide the street.
        longer = [span for span in found if self.tokens[span[-1]].kind != "digits"]
        return {
            span: key
            for span, key in found.items()
            if not any(other != span and span[0] in other and span[-1] in other for other in longer)
        }

    def readings(self, streets: Names) -> list[AddressReading]:
        found = {span: key for span in self.spans if (key := self._street_key(span, streets))}
        return [
            reading
            for span, key in self._outermost(found).items()
            if not self._takes_house_number(span, found)
            for reading in self._read(key, span, *(_CERTAIN if self.stands_alone(span) else _AMONG_WORDS))
        ]

    def _street_key(self, span: range, streets: Names) -> str:
        key = self._keys[span]
        if key not in streets:
            moved = streets.with_direction_moved(self.words(span))
            return moved if moved and self.stands_alone(span) else ""
        # Keys leave out the d of rue d'Alsace, but that of 7d High Street is the house's.
        is_house_letter = self.is_suffix(span.start) and self._keys.get(span[1:]) == key
        return "" if key.isdigit() or is_house_letter else key

    def _takes_house_number(self, span: range, streets: Collection[range]) -> bool:
        """As 12th Street would in 12 St Marks Place."""
        overlaps = any(other.start in span[1:] and other.stop > span.stop for other in streets)
        return overlaps and self.tokens[span.start].kind == "digits"

    def guessed_readings(self, streets: Names) -> list[AddressReading]:
        readings = []
        for span in self.spans:
            words = self.words(span)
            ends_in_number = words[-1].isdigit() and not (len(words) == 2 and words[0] in DIRECTIONS)
            if not self.stands_alone(span) or self._is_town(span) or words[0] in UNIT_WORDS or ends_in_number:
                continue
            guesses = dict.fromkeys(streets.in_full(words), 1.4) | streets.with_slips(words)
            guesses.pop(key_of(words), None)
            for key, doubt in guesses.items():
                readings += self._read(key, span, max(doubt, 1), "the nearest spelling")
        return readings

    def stands_alone(self, span: range) -> bool:
        """Whether no word beside it could belong to the name, as New does in New Bridge Street."""
        before, after = self.beside(span.start, -1), self.beside(span[-1], 1)
        towns_before = (range(first, span.start) for first in range(max(span.start - 3, 0), span.start))
        towns_after = (range(span.stop, end + 1) for end in range(span.stop, min(span.stop + 3, len(self.tokens))))
        opens = not before or before.kind != "word" or before.text in BUILDING_WORDS or self.is_suffix(span.start - 1)
        opens = opens or bool(before and (before.text in CARDINALS or self.is_unit(span.start - 1)))
        closes = not after or after.kind != "word" or after.text in _CLOSING_WORDS or self._ends_american_street(span)
        closes = closes or bool(after and re.match(r"\d|[a-z]{1,2}\d", self.text[after.start :]))
        return (opens or any(map(self._is_town, towns_before))) and (closes or any(map(self._is_town, towns_after)))

    def _ends_american_street(self, span: range) -> bool:
        """There the town follows the kind of street, often with no comma, and the map may not know the town."""
        last, after = self.tokens[span[-1]].text, self.tokens[span.stop].text
        goes_on = after in ENGLISH_KINDS or any(word in DIRECTIONS for word in (after, *words_one_slip_from(after)))
        return bool(self.state) and not goes_on and (span.stop in self.state or last in ENGLISH_KINDS)

    def has_number(self, span: range) -> bool:
        return bool(numbers_beside(self, span, self.postcodes))

    def _read(self, key: str, span: range, doubt: float, why: str) -> list[AddressReading]:
        numbers = numbers_beside(self, span, self.postcodes)
        ranks = [self._rank(number.at, span) for number in numbers]
        numbers = [number for number, rank in zip(numbers, ranks, strict=True) if rank == min(ranks)]
        if not numbers:
            return [] if self._is_town(span) else [AddressReading(key, span, None, span, doubt, why)]
        # A # alone is no reason for doubt: in Latin America it marks the house.
        if len(numbers) > 1 or self.has_unit_word(numbers[0].at.start, -1):
            doubt, why = doubt + 0.5, why or "the number may be a unit's"
        if self.across(numbers[0].at.start, span) and self._leads_words(numbers[0].at):
            doubt, why = doubt + 1.5, why or "the number may be another street's"
        return [
            AddressReading(key, span, number, self._used(span, at), doubt, why, text) for number, at, text in numbers
        ]

    def _rank(self, number: range, span: range) -> tuple[bool, ...]:
        """What speaks against its being the house's number, the weightiest first."""
        return (
            self.has_unit_word(number.start, -1),
            self.across(number.start, span),
            self.is_unit(number.start),
            self.has_unit_word(number[-1], 1),
            number.start > span.start and has_number_first(self, span),
        )

    def _used(self, span: range, number: range) -> range:
        """With the 1204 of 1204/30 Main St, which is no postcode."""
        is_joined = 0 < number.start < span.start and self.sign_before(number.start) in "/-"
        first = number.start - 1 if is_joined and self.tokens[number.start - 1].kind == "digits" else number.start
        return range(min(span.start, first), max(span.stop, number.stop))

    def _leads_words(self, number: range) -> bool:
        """Whether words follow that are neither a unit nor a town, as in Warwick Court, 5 Paternoster Square."""
        after = self.beside(number[-1], 1) if number[-1] < len(self.tokens) else None
        if not after or not after.text.isalpha() or after.text in UNIT_WORDS:
            return False
        return not any(span.start == number.stop for span in self.named(self.towns))

    def _is_town(self, span: range) -> bool:
        return key_of(self.words(span)) in self.towns
