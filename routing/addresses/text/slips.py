"""Finding the spellings that are a slip or two from a typed one, among some hundred thousand."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

_MOST_FOUND = 8


class Spellings:
    def __init__(self, texts_and_keys: Iterable[tuple[str, str]]) -> None:
        pairs = sorted(texts_and_keys, key=lambda pair: (len(pair[0]), pair))
        self.texts, self.keys = [text for text, _ in pairs], [key for _, key in pairs]
        self._letters = _letter_sets(self.texts)

    def near(self, typed: str, most: int) -> list[tuple[str, int]]:
        """Each key with its slips: a letter added, lost or changed, or two letters swapped."""
        first = bisect_left(self.texts, len(typed) - most, key=len)
        last = bisect_right(self.texts, len(typed) + most, key=len)
        # A slip brings in one letter and takes out one at most, which rules out nearly every name at little cost.
        differences = np.bitwise_count(self._letters[first:last] ^ _letter_sets([typed]))
        texts = {k: self.texts[k] for k in (first + np.flatnonzero(differences <= 2 * most)).tolist()}
        found = process.extract(typed, texts, scorer=OSA.distance, score_cutoff=most, limit=_MOST_FOUND)
        return [(self.keys[k], int(slips)) for _, slips, k in found]


def _letter_sets(texts: list[str]) -> np.ndarray:
    """A bit for each letter that a text has. No text is empty."""
    letters = np.frombuffer("".join(texts).encode("utf-32-le"), np.uint32)
    starts = np.cumsum([0, *map(len, texts)])[:-1]
    return np.bitwise_or.reduceat(np.uint32(1) << letters % 32, starts)
