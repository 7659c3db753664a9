"""Looking up names, as they are spelled or nearly so."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

import numpy as np
from rapidfuzz.distance import OSA

from routing.addresses.text.slips import Spellings
from routing.addresses.text.vocabulary import DIRECTIONS, ENGLISH_KINDS, ORDINALS, SHORT_KINDS
from routing.addresses.text.words import key_of, short_words, split_direction, words_of

_LETTERS_FOR_SLIPS = (5, 12)
"""How long a key must be for one slip to be forgiven, and for two."""
_MOST_GUESSES = 8
_OFTEN_SHORTENED = sorted(word for word in ENGLISH_KINDS | {*DIRECTIONS, *ORDINALS} if len(word) > 3)
_STRASSE = re.compile("str(ase|aat)?$")


class Names:
    """Some of a book's texts, by their keys."""

    def __init__(self, texts: Sequence[str], *columns: np.ndarray) -> None:
        self.ids: dict[str, list[int]] = {}
        self._words: dict[str, list[str]] = {}
        for text_id in np.unique(np.concatenate(columns)).tolist():
            if key := key_of(words := words_of(texts[text_id])):
                self.ids.setdefault(key, []).append(text_id)
                self._words.setdefault(key, words)

    def __contains__(self, key: str) -> bool:
        return key in self.ids

    def with_slips(self, words: Sequence[str]) -> dict[str, int]:
        """The keys that a slip or two would turn into these words, with the number of slips."""
        key = key_of(words)
        most = bisect_right(_LETTERS_FOR_SLIPS, max(len(key), min(len("".join(words)), _LETTERS_FOR_SLIPS[0])))
        found: dict[str, int] = {}
        # A slip in "Straße" hides the abbreviation, so names are compared in full as well.
        for typed, spellings in ((key, self._short), (_in_one(words), self._full)) if most else ():
            for other, slips in spellings.near(typed, most):
                forgiven = slips <= max(1, bisect_right(_LETTERS_FOR_SLIPS, len(other)))
                if forgiven and re.findall(r"\d+", other) == re.findall(r"\d+", key) and self._faces(other, words):
                    found[other] = min(slips, found.get(other, most))
        return found | {other: 1 for other in _keys_with_word_mended(words) if other in self.ids and other != key}

    def _faces(self, key: str, words: Sequence[str]) -> bool:
        """Whether the name has the direction of the words, if both have one. East for West is no slip."""
        ours, theirs = (before + after for before, _, after in map(split_direction, (words, self._words[key])))
        return not ours or not theirs or ours == theirs

    def with_direction_moved(self, words: Sequence[str]) -> str:
        """The key of North Main Street for Main St N, or the other way round. Empty if there is no such name."""
        if words[0] not in DIRECTIONS and words[-1] not in DIRECTIONS:
            return ""
        before, name, after = split_direction(words)
        if bool(before) == bool(after) or len(name) < 2:
            return ""
        key = key_of([*name, before] if before else [after, *name])
        # Keys do not tell South from St.
        return key if key in self.ids and any(split_direction(self._words[key])[::2]) else ""

    def in_full(self, words: Sequence[str]) -> list[str]:
        """The keys of which these words leave something out: Via Garibaldi and G. Garibaldi, for a first name."""
        typed = short_words(words)
        longer = self._by_last_word.get(_last_word(typed), [])
        found = [key for key in longer if _abridges(typed, short_words(self._words[key]))]
        return found if len(found) <= _MOST_GUESSES else []

    def starting(self, words: Sequence[str]) -> list[str]:
        """The keys of the names that go on after these words, as Frankfurt am Main does."""
        return [key for key in self._by_first_word.get(words[0], ()) if self._words[key][: len(words)] == list(words)]

    def containing(self, words: Sequence[str]) -> list[str]:
        """The keys of the names that hold what has been typed so far, those that start with it first."""
        typed, short = _in_one(words), key_of(words)
        starts = [key for key in self._short.keys if key.startswith(short)] if short else []
        holds = [(text, key) for text, key in zip(self._full.texts, self._full.keys, strict=True) if typed in text]
        holds.sort(key=lambda pair: not pair[0].startswith(typed))
        return list(dict.fromkeys(starts + [key for _, key in holds]))

    @cached_property
    def _short(self) -> Spellings:
        return Spellings((key, key) for key in self.ids)

    @cached_property
    def _full(self) -> Spellings:
        joined = {(_in_one(words), key) for key, words in self._words.items()}
        return Spellings(joined | {(_STRASSE.sub(end, name), key) for name, key in joined for end in ("str", "strase")})

    @cached_property
    def _by_first_word(self) -> dict[str, list[str]]:
        keys = defaultdict(list)
        for key, words in self._words.items():
            keys[words[0]].append(key)
        return keys

    @cached_property
    def _by_last_word(self) -> dict[str, list[str]]:
        keys = defaultdict(list)
        for key, words in self._words.items():
            if last := _last_word(short_words(words)):
                keys[last].append(key)
        return keys


def _keys_with_word_mended(words: Sequence[str]) -> Iterator[str]:
    """W 23 Stret is far from West 23rd Street in any one spelling, though it has only one slip."""
    for k, word in enumerate(words):
        if len(word) > 3 and word not in _OFTEN_SHORTENED and len(words) > 1:
            for mended in words_one_slip_from(word):
                yield key_of([*words[:k], mended, *words[k + 1 :]])


@lru_cache(maxsize=10_000)
def words_one_slip_from(word: str) -> tuple[str, ...]:
    """Of the kinds of street, the directions and the ordinals."""
    return tuple(known for known in _OFTEN_SHORTENED if OSA.distance(word, known, score_cutoff=1) == 1)


def _in_one(words: Sequence[str]) -> str:
    """With one letter for ß, so that one slip of the finger counts once."""
    return "".join(words).replace("ss", "s")


def _last_word(words: Sequence[str]) -> str:
    return next((word for word in reversed(words) if word not in SHORT_KINDS and len(word) > 2), "")


def _abridges(typed: Sequence[str], name: Sequence[str]) -> bool:
    if any(word[0].isdigit() and word not in typed for word in name):
        return False
    rest = iter(name)
    return all(any(word.startswith(start) for word in rest) for start in typed)
