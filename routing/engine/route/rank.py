"""The one ranking of plans."""

from collections.abc import Iterable
from typing import NamedTuple

LATE_TOLERANCE = 1e-6
"""Minutes of lateness that are only rounding."""
_DIGITS = 6


class Rank(NamedTuple):
    """Smaller is better, field by field. Figures that differ only by rounding are equal."""

    unserved: tuple[float, ...]
    """Their priorities, highest first, so that one of a higher priority outweighs any number of lower ones."""
    late_minutes: float
    longest_minutes: float
    """Of any tour, on a day that is to be balanced. Otherwise 0."""
    minutes: float
    """Of all tours, with the vans' fixed minutes."""

    @classmethod
    def of(
        cls, minutes: float, late_minutes: float, unserved: Iterable[float] = (), longest_minutes: float = 0.0
    ) -> "Rank":
        figures = (round(figure, _DIGITS) for figure in (late_minutes, longest_minutes, minutes))
        return cls(tuple(sorted(unserved, reverse=True)), *figures)
