"""Looking up names, as they are spelled or nearly so."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from routing.addresses.text.slips import Spellings
from routing.addresses.text.vocabulary import SHORT_KINDS
from routing.addresses.text.words import key_of, short_words, words_of

_LETTERS_FOR_SLIPS = (5, 12)
"""How long a key must be for one slip to be forgiven, and for two."""
_MOST_GUESSES = 8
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
                if forgiven and re.findall(r"\d+", other) == re.findall(r"\d+", key):
                    found[other] = min(slips, found.get(other, most))
        return found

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
