"""A move is a segment driven one way: `2 * segment` forward, and one more backward. `move ^ 1` is the way back."""

import numpy as np

from routing.engine.numerics.arrays import Bools, Ints
from routing.traffic.roads.tags import CLOSED

Ban = tuple[int, ...]
"""Moves that may not be made one after the other."""


class Moves:
    def __init__(self, segments: np.ndarray) -> None:
        self.open: Bools = np.column_stack([segments["forward"], segments["backward"]]).reshape(-1) != CLOSED
        self.starts: Ints = np.column_stack([segments["tail"], segments["head"]]).reshape(-1).astype(np.int64)
        moves = np.flatnonzero(self.open)
        self._by_start = moves[np.argsort(self.starts[moves], kind="stable")]
        self._first = np.append(0, np.bincount(self.starts[moves], minlength=self.starts.max() + 1).cumsum())

    def end(self, move: int) -> int:
        return int(self.starts[move ^ 1])

    def after(self, move: int) -> list[int]:
        """The open moves from the junction where `move` ends."""
        junction = self.end(move)
        return self._by_start[self._first[junction] : self._first[junction + 1]].tolist()
