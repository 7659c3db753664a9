"""The house number that stands before or after a street's name."""

from collections.abc import Collection
from typing import NamedTuple

from routing.addresses.text.numbers import Number, leading_number
from routing.addresses.text.tokens import AddressTokens
from routing.addresses.text.vocabulary import CARDINALS, COUNTRIES, DIRECTIONS, ENGLISH_KINDS, NUMBER_WORDS
from routing.addresses.text.words import postcode_key

_LONGEST_RANGE = 100
_POSTCODE_DIGITS = 5


class WrittenNumber(NamedTuple):
    number: Number
    at: range
    """Its tokens."""
    text: str
    """With any digits beside it, for streets on which 214-57 or 791/36 is one number."""


def numbers_beside(written: AddressTokens, street: range, postcodes: Collection[str]) -> list[WrittenNumber]:
    found = (_after(written, street, postcodes), _before(written, street, postcodes))
    return [number for number in found if number]


def has_number_first(written: AddressTokens, street: range) -> bool:
    """As English names do, so that what follows in 12 Main St 4B is a unit."""
    words = [word for word in written.words(street) if word not in DIRECTIONS]
    has_state = bool(written.state) and written.tokens[written.state[0]].text not in COUNTRIES  # DE may be Germany.
    return has_state or bool(words and words[-1] in ENGLISH_KINDS)


def _after(written: AddressTokens, street: range, postcodes: Collection[str]) -> WrittenNumber | None:
    tokens = written.tokens
    has_number_word = street.stop < len(tokens) and tokens[street.stop].text in NUMBER_WORDS
    k = street.stop + 1 if has_number_word else street.stop
    if k >= len(tokens) or tokens[k].kind != "digits" or written.follows_crossing_sign(k):
        return None
    token, following = tokens[k], written.beside(k, 1)
    if len(token.text) >= _POSTCODE_DIGITS or _is_postcode(token.text, postcodes):
        # An American list with a column for the house gives Main St 12345, 62701 Springfield.
        zip_follows = any(len(later.text) >= _POSTCODE_DIGITS and later.text[0].isdigit() for later in tokens[k + 1 :])
        if not zip_follows or len(token.text) > _POSTCODE_DIGITS or not has_number_first(written, street):
            return None
    before_town = len(token.text) >= 4 and following and len(following.text) > 1 and following.kind == "word"
    if written.across(k, street) and (before_town or written.has_unit_word(k, 1)):
        return None
    if not (number := leading_number(text := written.text[token.start :])):
        return None
    if number.high > 10 * number.low + 100:
        # A dash may also stand before the postcode.
        number = number._replace(high=number.low)
    return WrittenNumber(number, range(k, k + 1 + bool(number.letter) + (number.high > number.low)), text)


def _before(written: AddressTokens, street: range, postcodes: Collection[str]) -> WrittenNumber | None:
    tokens, end = written.tokens, _end_of_number(written, street)
    k = end - 2 if written.is_suffix(end - 1) else end - 1
    if k < 0:
        return None
    if (in_words := CARDINALS.get(tokens[k].text)) and not written.across(k, street) and not written.beside(k, -1):
        return WrittenNumber(Number(in_words, in_words), range(k, street.start), "")
    if tokens[k].kind != "digits" or len(tokens[k].text) > _POSTCODE_DIGITS:
        return None
    # An American house may have the digits of a ZIP code.
    if _is_postcode(tokens[k].text, postcodes) and (written.across(k, street) or not has_number_first(written, street)):
        return None
    for first in range(max(k - 2, 0), k + 1):
        number = leading_number(written.text[tokens[first].start : tokens[end].start])
        if number and (first == k or _is_range_to(number, tokens[k].text)):
            previous = written.beside(first, -1)
            if written.across(first, street) and previous and previous.text not in NUMBER_WORDS:
                return None
            start = previous if previous and previous.kind == "digits" and not written.is_unit(first - 1) else None
            text = written.text[(start or tokens[first]).start : tokens[end].start]
            return WrittenNumber(number, range(first, street.start), text)
    return None


def _end_of_number(written: AddressTokens, street: range) -> int:
    """The token after it: the street's first, a direction that the map's name lacks, or the unit in 22 #3 Elm St."""
    end = street.start
    if (before := written.beside(end, -1)) and before.text in DIRECTIONS and len(before.text) > 1:
        end -= 1
    unit = end - 2 if written.is_suffix(end - 1) and not written.is_unit(end - 1) else end - 1
    if unit < 1 or not written.is_unit(unit):
        return end
    first = unit - 1 if written.has_unit_word(unit, -1) else unit
    house = first - 2 if written.is_suffix(first - 1) else first - 1
    has_house = house >= 0 and written.tokens[house].kind == "digits" and not written.across(house, street)
    return first if has_house and not written.is_unit(house) else end


def _is_postcode(digits: str, postcodes: Collection[str]) -> bool:
    return len(digits) >= 4 and postcode_key(digits) in postcodes


def _is_range_to(number: Number, digits: str) -> bool:
    """Not 5-1200, which is a unit and its house."""
    return number.low < number.high <= number.low + _LONGEST_RANGE and str(number.high).endswith(digits)
