"""Spellings of a name that mean the same."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from routing.addresses.text.vocabulary import CITY_WORDS, ENDINGS, SHORT_FORMS, SHORT_KINDS, SMALL_WORDS

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "°": "º", "ª": "º"}
    | dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("’‘`´", "'")
)
_ENDING = re.compile(f"(.{{2,}}?)({'|'.join(ending for ending in ENDINGS if ending != ENDINGS[ending])})")
_WORD = re.compile(r"\d+(?:st|nd|rd|th|er|eme)\b|\d+|[^\W\d_]+")


def fold(text: str) -> str:
    """Without case, accents and apostrophes."""
    text = text.casefold()
    if not text.isascii():
        text = re.sub(r"(?<=\d)\.?º", "th ", text.translate(_LETTERS)).replace("º", "o ")
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    # An elided article is a word of its own, as in rue d'Alsace; a possessive is not.
    return re.sub(r"\b([dl]|d[ae]ll)'", r"\1 ", text).replace("'", "")


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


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
        return (re.sub(r"\D+", "e", word),)
    if compound := _ENDING.fullmatch(word):
        return SHORT_FORMS.get(compound[1], compound[1]), ENDINGS[compound[2]]
    return (word,)


def short_words(words: Sequence[str]) -> list[str]:
    parts = [part for word in words for part in shortened(word)]
    if SHORT_KINDS.issuperset(parts):
        # In Avenue D and L Street, the small word is the name.
        return [part for word in words for part in shortened(word) or (word,)]
    return parts


def key_of(words: Sequence[str]) -> str:
    """Equal for two spellings of one name, whatever their abbreviations, spaces and hyphens."""
    return "".join(short_words(words))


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
