from collections.abc import Sequence

import numpy as np

from routing.engine.numerics.arrays import Ints


class RowIndex:
    """The rows at which a column of whole numbers holds a given one, in order."""

    def __init__(self, column: np.ndarray) -> None:
        self._order = np.argsort(column, kind="stable")
        self._sorted = column[self._order].astype(np.int64)

    def at(self, value: int) -> Ints:
        return self._order[self._sorted.searchsorted(value) : self._sorted.searchsorted(value, "right")]

    def of(self, text_ids: Sequence[int]) -> Ints:
        return np.concatenate([self._order[:0], *map(self.at, text_ids)])
