"""The one normaliser of addresses: spellings that mean the same get the same key."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from routing.addresses.text.ordinals import with_ordinals
from routing.addresses.text.vocabulary import (
    CITY_WORDS,
    DIRECTIONS,
    ENDINGS,
    ENGLISH_KINDS,
    NUMBER_WORDS,
    SHORT_FORMS,
    SHORT_KINDS,
    SMALL_WORDS,
)

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "°": "º", "ª": "º"}
    | {"½": " 1/2", "⅓": " 1/3", "¼": " 1/4", "⅔": " 2/3", "¾": " 3/4"}
    | dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("’‘`´", "'")
)
_ENDING = re.compile(f"(.{{2,}}?)({'|'.join(ending for ending in ENDINGS if ending != ENDINGS[ending])})")
_KIND = rf"(?:{'|'.join(sorted(ENGLISH_KINDS))})\b"
_ORDINAL = rf"\d+(?:(?:st|nd|rd|th|er|eme)\b|(?:st|nd|rd|th)(?={_KIND}))"
_FRACTION = r"(?<=\d[ -])(?:1/[234]|2/3|3/4)(?![\d/])"
_WORD = re.compile(rf"{_ORDINAL}|\d+|[^\W\d_]+")
_NUMBERED_STREET = re.compile(rf"(?:^\d+ |\b(?=\w+\.? {_KIND}))(?:[nsew]|[ns][ew])(?=\d+(?:st|nd|rd|th)\b)")
"""The E of E39th St, which would pass for the British postcode E3 9TH."""
_POSTCODE = r"\b[a-z]{1,2}\d[a-z\d]? ?\d[a-z]{2}\b|\b[a-z]\d[a-z] ?\d[a-z]\d\b|\b\d{4,5}-\d{3}\b|\b\d{5}-\d{4}\b"
"""The shapes that cannot be a house number: British, Canadian, Portuguese, Brazilian and ZIP+4."""
_TOKEN = re.compile(rf"({_POSTCODE})|({_ORDINAL}|{_FRACTION}|[^\W\d_]+)|(\d+)|([,;()|\n]| - (?=\D)|(?<=\D) - )")
_SOUTH = ("s", "south", "sur", "sud")
_LEADING_KINDS = ("v", "vle", "cso", "vic", "pl", "lg", "r", "tv", "c")


class AddressToken(NamedTuple):
    text: str
    kind: str
    """`postcode`, `word` or `digits`."""
    part: int
    """Counts the commas before it."""
    start: int


def fold(text: str) -> str:
    """Without case, accents and apostrophes."""
    text = text.casefold()
    if not text.isascii():
        text = re.sub(r"(?<=\d)\.?º", "th ", text.translate(_LETTERS)).replace("º", "o ")
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = _NUMBERED_STREET.sub(r"\g<0> ", text)
    # P.zza and C.so are one word each.
    text = re.sub(r"\b([a-z])\.(zza|za|so|le|go)\b", r"\1\2", text)
    # An elided article is a word of its own, as in rue d'Alsace; a possessive is not.
    return re.sub(r"\b([dl]|d[ae]ll)'", r"\1 ", text).replace("'", "")


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def tokens_of(folded: str) -> list[AddressToken]:
    tokens, part = [], 0
    for match in _TOKEN.finditer(folded):
        if match[4]:
            part += 1
        else:
            kind = "postcode" if match[1] else "word" if match[2] else "digits"
            tokens.append(AddressToken(match[0], kind, part, match.start()))
    return tokens


@lru_cache(maxsize=100_000)
def shortened(word: str) -> tuple[str, ...]:
    """The word's parts at their shortest: none for `de`, and `markt`, `st` for `marktstrasse`."""
    if word in SMALL_WORDS:
        return ()
    if word not in SHORT_FORMS:
        # People type either a or ae for ä.
        word = re.sub(r"(?<=[aou])e", "", word)
    if word in SHORT_FORMS:
        return (SHORT_FORMS[word],)
    if word[0].isdigit():
        return (re.sub(r"(?:er|eme)$", "e", re.sub(r"(?:st|nd|rd)$", "th", word)),)
    if compound := _ENDING.fullmatch(word):
        return SHORT_FORMS.get(compound[1], compound[1]), ENDINGS[compound[2]]
    return (word,)


def short_words(words: Sequence[str]) -> list[str]:
    words = with_ordinals(_with_directions(words))
    parts = [part for word in words for part in shortened(word)]
    if SHORT_KINDS.issuperset(parts):
        # In Avenue D and L Street, the small word is the name.
        return [part for word in words for part in shortened(word) or (word,)]
    return parts


def _with_directions(words: Sequence[str]) -> list[str]:
    """With S.W. as one word, and the directions that only their place in the name gives away."""
    found: list[str] = []
    for word in words:
        if found and DIRECTIONS.get(found[-1]) in ("n", "s") and DIRECTIONS.get(word) in ("e", "w"):
            found[-1] = DIRECTIONS[found[-1]] + DIRECTIONS[word]
        else:
            found.append(word)
    if len(found) > 2 and found[0] in ("no", "so") and found[-1] in ENGLISH_KINDS:
        found[0] = found[0][0]
    if len(found) > 2 and found[-1] == "so" and found[-2] in ENGLISH_KINDS:
        found[-1] = "s"
    if len(found) > 2 and found[-1] == "o" and SHORT_FORMS.get(found[0]) in ("r", "av", "bd", "ch"):
        found[-1] = "ouest"
    return found


def split_direction(words: Sequence[str]) -> tuple[str, list[str], str]:
    """The direction before a name, the name, and the direction after it. Either may be empty."""
    name = _with_directions(words)
    before = DIRECTIONS[name.pop(0)] if len(name) > 1 and name[0] in DIRECTIONS else ""
    after = DIRECTIONS[name.pop()] if len(name) > 1 and name[-1] in DIRECTIONS else ""
    return before, name, after


def key_of(words: Sequence[str]) -> str:
    """Equal for two spellings of one name, whatever their abbreviations, spaces and hyphens."""
    key = ""
    for part in short_words(words):
        # 1 2nd Street is not 12th Street.
        key += f" {part}" if key[-1:].isdigit() and part[0].isdigit() else part
    return key


def address_key(address: str) -> str:
    """A whole address, word by word. Unlike `key_of`, it keeps numbers, house letters and postcodes whole."""
    text = fold(address)
    tokens, words = tokens_of(text), list[str]()
    for k, (word, kind, part, start) in enumerate(tokens):
        before = tokens[k - 1].text if k > 0 and tokens[k - 1].part == part else ""
        after = tokens[k + 1].text if k + 1 < len(tokens) and tokens[k + 1].part == part else ""
        # The E of 5E Main St and of Hauptstr. 5 E is the house's. That of 5 E Main St is the street's.
        may_begin_street = after and word in SHORT_FORMS and not text[start - 1].isdigit()
        then = tokens[k + 2].text if k + 2 < len(tokens) and tokens[k + 2].part == part else ""
        if kind == "digits" and _numbers_a_street(before, after, then):
            words.append(f"{word}th")
        elif kind != "word":
            words.append(re.sub(r"[ -]", "", word))
        elif len(word) == 1 and before.isdigit() and not may_begin_street:
            words[-1] += word
        else:
            words.append(_word_key(word, before, after))
    return " ".join(filter(None, words))


def _numbers_a_street(before: str, after: str, then: str) -> bool:
    """As the digits do in W 23 St, 579 9 Ave and 9 Ave, but not in 12 Avenue Foch or Flat 3 12 St Marks Place."""
    name_follows = then.isalpha() and then not in DIRECTIONS
    return after in ENGLISH_KINDS and (before in DIRECTIONS or not name_follows or (before.isdigit() and after != "st"))


def _word_key(word: str, before: str, after: str) -> str:
    """Stricter than `shortened`: the map asks between two streets with one key, but a site is taken unasked."""
    if len(word) == 2 and (re.fullmatch(r"\d{4}", before) or (word in SMALL_WORDS and not before.isalpha())):
        return word  # The letters of the Dutch postcode 1012 LA, and so also those of 2300 La Chaux.
    if word in _SOUTH:
        # Not St, except for the saint of Via S. Marco.
        return "st" if word == "s" and after.isalpha() and SHORT_FORMS.get(before) in _LEADING_KINDS else "s"
    if word in ("plaza", "plz") and before.isalpha():
        return "plz"  # Park Plaza is not Park Place.
    if len(word) == 1 or word == "circus" or (word in SMALL_WORDS and not after.isalpha()):
        return word  # Avenue D, Park Circus and Wilmington DE need their last words.
    return "" if word in NUMBER_WORDS and after.isdigit() else "".join(shortened(with_ordinals([word])[0]))


@lru_cache(maxsize=10_000)
def one_town(name: str, other: str) -> bool:
    """As City of London and Aachen-Brand are London and Aachen, and Neu-Ulm is not Ulm."""
    ours, theirs = ([word for word in short_words(words_of(text)) if word not in CITY_WORDS] for text in (name, other))
    return all(a == b for a, b in zip(ours, theirs, strict=False))


def postcode_key(text: str) -> str:
    """Without leading zeros, which a workbook drops."""
    return re.sub(r"[\W_]", "", fold(text)).lstrip("0")


def postcode_district(text: str) -> str:
    """The key of EC4A for EC4A 2BU, and of 4000 for 4000-123. Empty for a postcode without parts."""
    match = re.fullmatch(r"([a-z]{1,2}\d[a-z\d]?) ?\d[a-z]{2}|(\d{4,5})(?:-\d+| ?[a-z]{2})", text.lower())
    return postcode_key(match[1] or match[2]) if match else ""
