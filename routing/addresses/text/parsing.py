"""The ways to read an address. The map's street names say which words are the street, so no order is assumed."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from routing.addresses.text.names import Names
from routing.addresses.text.numbers import Number, leading_number
from routing.addresses.text.vocabulary import BUILDING_WORDS, NUMBER_SUFFIXES, NUMBER_WORDS, UNIT_WORDS
from routing.addresses.text.words import AddressToken, fold, key_of, postcode_key, tokens_of

_LONGEST_TEXT, _LONGEST_NAME = 300, 9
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


class WrittenAddress:
    """An address as tokens. `towns` and `postcodes` are the keys that the map knows."""

    def __init__(self, text: str, towns: Names, postcodes: Collection[str]) -> None:
        self.text, self.towns, self.postcodes = fold(text[:_LONGEST_TEXT]).replace("s/n", ","), towns, postcodes
        self.tokens = tokens_of(self.text)
        self.spans = list(self._spans())
        self._keys = {span: key_of(self.words(span)) for span in self.spans}

    def words(self, span: range) -> list[str]:
        return [self.tokens[k].text for k in span]

    def _spans(self) -> Iterator[range]:
        """Every run of tokens that could be a name."""
        for first, token in enumerate(self.tokens):
            for end in range(first + 1, min(first + _LONGEST_NAME, len(self.tokens)) + 1):
                if self.tokens[end - 1].part != token.part or self.tokens[end - 1].kind == "postcode":
                    break
                yield range(first, end)

    def named(self, names: Names) -> dict[range, str]:
        """The keys of the names that are spelled out, but for those inside a longer one."""
        found = {span: key for span, key in self._keys.items() if key in names and not key.isdigit()}
        # Some maps have the house number in the street's name, which must not hide the street.
        longer = [span for span in found if self.tokens[span[-1]].kind != "digits"]
        return {
            span: key
            for span, key in found.items()
            if not any(other != span and span[0] in other and span[-1] in other for other in longer)
        }

    def readings(self, streets: Names) -> list[AddressReading]:
        return [
            reading
            for span, key in self.named(streets).items()
            for reading in self._read(key, span, *(_CERTAIN if self.stands_alone(span) else _AMONG_WORDS))
        ]

    def guessed_readings(self, streets: Names) -> list[AddressReading]:
        readings = []
        for span in self.spans:
            words = self.words(span)
            if not self.stands_alone(span) or self._is_town(span) or words[0] in UNIT_WORDS or words[-1].isdigit():
                continue
            guesses = dict.fromkeys(streets.in_full(words), 1.4) | streets.with_slips(words)
            guesses.pop(key_of(words), None)
            for key, doubt in guesses.items():
                readings += self._read(key, span, max(doubt, 1), "the nearest spelling")
        return readings

    def stands_alone(self, span: range) -> bool:
        """Whether no word beside it could belong to the name, as New does in New Bridge Street."""
        before, after = self._beside(span.start, -1), self._beside(span[-1], 1)
        towns_before = (range(first, span.start) for first in range(max(span.start - 3, 0), span.start))
        towns_after = (range(span.stop, end + 1) for end in range(span.stop, min(span.stop + 3, len(self.tokens))))
        opens = not before or before.kind != "word" or before.text in BUILDING_WORDS or self._is_suffix(span.start - 1)
        closes = not after or after.kind != "word" or after.text in NUMBER_WORDS or after.text in UNIT_WORDS
        closes = closes or bool(after and re.match(r"\d|[a-z]{1,2}\d", self.text[after.start :]))
        return (opens or any(map(self._is_town, towns_before))) and (closes or any(map(self._is_town, towns_after)))

    def has_number(self, span: range) -> bool:
        return bool(self._number_after(span) or self._number_before(span))

    def _read(self, key: str, span: range, doubt: float, why: str) -> list[AddressReading]:
        numbers = [found for found in (self._number_after(span), self._number_before(span)) if found]
        # One beside the street beats one across a comma, and one that may count flats or floors comes last.
        ranks = [
            (self._is_unit(at.start, -1), self._across(at.start, span), self._is_unit(at[-1], 1)) for _, at in numbers
        ]
        numbers = [found for found, rank in zip(numbers, ranks, strict=True) if rank == min(ranks)]
        if not numbers:
            return [] if self._is_town(span) else [AddressReading(key, span, None, span, doubt, why)]
        if len(numbers) > 1 or min(ranks)[0]:
            doubt, why = doubt + 0.5, why or "the number may be a unit's"
        if self._across(numbers[0][1].start, span) and self._leads_words(numbers[0][1]):
            doubt, why = doubt + 1.5, why or "the number may be another street's"
        return [
            AddressReading(key, span, number, range(min(span.start, at.start), max(span.stop, at.stop)), doubt, why)
            for number, at in numbers
        ]

    def _leads_words(self, number: range) -> bool:
        """Whether words follow that are neither a unit nor a town, as in Warwick Court, 5 Paternoster Square."""
        after = self._beside(number[-1], 1) if number[-1] < len(self.tokens) else None
        if not after or not after.text.isalpha() or after.text in UNIT_WORDS:
            return False
        return not any(span.start == number.stop for span in self.named(self.towns))

    def _across(self, k: int, span: range) -> bool:
        """Whether a comma parts the token from the span."""
        return self.tokens[k].part != self.tokens[span.start].part

    def _number_after(self, span: range) -> tuple[Number, range] | None:
        has_number_word = span.stop < len(self.tokens) and self.tokens[span.stop].text in NUMBER_WORDS
        k = span.stop + 1 if has_number_word else span.stop
        if k >= len(self.tokens) or not self._may_be_house(k):
            return None
        token, following = self.tokens[k], self._beside(k, 1)
        before_town = len(token.text) >= 4 and following and len(following.text) > 1 and following.kind == "word"
        if self._across(k, span) and (before_town or self._is_unit(k, 1)):
            return None
        number = leading_number(self.text[token.start :]) if len(token.text) < 5 else None
        if number and number.high > 10 * number.low + 100:
            # A dash may also stand before the postcode.
            number = number._replace(high=number.low)
        return number and (number, range(k, k + 1 + bool(number.letter) + (number.high > number.low)))

    def _number_before(self, span: range) -> tuple[Number, range] | None:
        k = span.start - 2 if self._is_suffix(span.start - 1) else span.start - 1
        if k < 0 or not self._may_be_house(k):
            return None
        for first in range(max(k - 2, 0), k + 1):
            number = leading_number(self.text[self.tokens[first].start : self.tokens[span.start].start])
            if number and (first == k or number.low < number.high == int(self.tokens[k].text)):
                previous = self._beside(first, -1)
                if self._across(first, span) and previous and previous.text not in NUMBER_WORDS:
                    return None
                return number, range(first, span.start)
        return None

    def _may_be_house(self, k: int) -> bool:
        text = self.tokens[k].text
        is_postcode = len(text) >= 4 and postcode_key(text) in self.postcodes
        return self.tokens[k].kind == "digits" and len(text) <= 5 and not is_postcode

    def _beside(self, k: int, step: int) -> AddressToken | None:
        """The next or previous token, unless a comma is between."""
        inside = 0 <= k + step < len(self.tokens) and self.tokens[k + step].part == self.tokens[k].part
        return self.tokens[k + step] if inside else None

    def _is_unit(self, k: int, step: int) -> bool:
        """Whether the token beside it makes the number a unit's. In 2nd Floor 46, the floor has its own."""
        if k >= len(self.tokens) or not (token := self._beside(k, step)) or token.text not in UNIT_WORDS:
            return False
        ordinal = self._beside(k - 1, -1) if step < 0 else None
        return not (ordinal and ordinal.kind == "word" and ordinal.text[0].isdigit())

    def _is_suffix(self, k: int) -> bool:
        """Whether the token is the letter of a house number."""
        if k < 1 or not (previous := self._beside(k, -1)) or previous.kind != "digits":
            return False
        token = self.tokens[k]
        return token.kind == "word" and (len(token.text) == 1 or token.text in NUMBER_SUFFIXES)

    def _is_town(self, span: range) -> bool:
        return key_of(self.words(span)) in self.towns
