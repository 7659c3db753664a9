"""The one ranking of plans."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

LATE_TOLERANCE = 1e-6
"""Minutes of lateness that are only rounding."""
_DIGITS = 6


class Rank(NamedTuple):
    """Smaller is better, in the order of `steps`. Figures that differ only by rounding are equal.

    It can be stored as a JSON list, and `Rank(*stored)` ranks the same.
    """

    unserved: tuple[float, ...]
    """Their priorities, highest first, so that one of a higher priority outweighs any number of lower ones."""
    late_minutes: float
    longest_minutes: float
    """Of any tour, on a day that is to be balanced. Otherwise 0."""
    minutes: float
    """Of all tours, with the vans' fixed minutes and those for customers off their usual van."""
    cost: float = 0.0
    """The same in money, on a day where some van has a rate. Otherwise 0."""
    shared_doors: int = 0
    """On a day that is to be balanced, how many vans come to a door beyond the first."""
    other_minutes: tuple[float, ...] = ()
    """On a day that is to be balanced, of the tours after the longest, in order."""

    @classmethod
    def of(
        cls,
        minutes: float,
        late_minutes: float,
        unserved: Iterable[float] = (),
        longest_minutes: float = 0.0,
        cost: float = 0.0,
        shared_doors: int = 0,
        other_minutes: Sequence[float] = (),
    ) -> Rank:
        late, longest, minutes, cost = (round(each, _DIGITS) for each in (late_minutes, longest_minutes, minutes, cost))
        others = sorted(filter(None, (round(each, _DIGITS) for each in other_minutes)), reverse=True)
        return cls(tuple(sorted(unserved, reverse=True)), late, longest, minutes, cost, shared_doors, tuple(others))

    @property
    def steps(self) -> tuple[Any, ...]:
        """The first step in which two plans differ decides."""
        lengths = (self.longest_minutes, *self.other_minutes)
        return tuple(self.unserved), self.late_minutes, self.shared_doors, lengths, self.cost, self.minutes

    def __lt__(self, other: tuple[Any, ...]) -> bool:
        return self.steps < Rank(*other).steps

    def __le__(self, other: tuple[Any, ...]) -> bool:
        return self.steps <= Rank(*other).steps

    def __gt__(self, other: tuple[Any, ...]) -> bool:
        return self.steps > Rank(*other).steps

    def __ge__(self, other: tuple[Any, ...]) -> bool:
        return self.steps >= Rank(*other).steps
