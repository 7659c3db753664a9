"""A move is a segment driven one way: `2 * segment` forward, and one more backward. `move ^ 1` is the way back."""

import numpy as np

from routing.engine.numerics.arrays import Bools, Ints
from routing.engine.numerics.row_index import RowIndex
from routing.traffic.roads.tags import CLOSED

Ban = tuple[int, ...]
"""Moves that may not be made one after the other."""


class Moves:
    def __init__(self, segments: np.ndarray) -> None:
        self.open: Bools = np.column_stack([segments["forward"], segments["backward"]]).reshape(-1) != CLOSED
        self.starts: Ints = np.column_stack([segments["tail"], segments["head"]]).reshape(-1).astype(np.int64)
        self._open_from = RowIndex(np.where(self.open, self.starts, -1))

    def end(self, move: int) -> int:
        return int(self.starts[move ^ 1])

    def after(self, move: int) -> list[int]:
        """The open moves from the junction where `move` ends."""
        return self._open_from.at(self.end(move)).tolist()
