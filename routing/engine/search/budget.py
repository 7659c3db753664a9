from math import inf
from time import perf_counter

from routing.engine.errors import InputError

_OUT_OF_REACH = 10


class Budget:
    """A limit in seconds, in iterations or in both, and how much of it is used."""

    def __init__(self, seconds: float | None, iterations: int | None, per_second: float) -> None:
        if seconds is None and iterations is None:
            raise InputError("The search needs a time limit or an iteration limit.")
        if seconds is not None and not 0 <= seconds < inf:
            raise InputError("The time limit must be 0 seconds or more.")
        if iterations is not None and iterations < 0:
            raise InputError("The iteration limit must be 0 or more.")
        self.seconds = inf if seconds is None else seconds
        self.iterations = iterations
        by_clock = self.seconds * per_second
        # An iteration limit within reach sets the pace alone, so that a run which gets there repeats exactly.
        self._pace = iterations if iterations is not None and iterations <= _OUT_OF_REACH * by_clock else None
        self.expected = by_clock if self._pace is None else self._pace
        """About how many iterations there will be."""
        self.done = 0
        self._began = perf_counter()

    @property
    def repeats(self) -> bool:
        """Whether iterations set the pace, and not the clock."""
        return self._pace is not None

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._began

    @property
    def share(self) -> float:
        """From 0 to 1."""
        elapsed = self.elapsed
        if elapsed >= self.seconds or self.done == self.iterations:
            return 1.0
        return elapsed / self.seconds if self._pace is None else self.done / self._pace

    def take(self, iterations: int) -> int:
        """Use up this many iterations, or all that are left."""
        if self.iterations is not None:
            iterations = min(iterations, self.iterations - self.done)
        self.done += iterations
        return iterations
