"""Warnings that a program can tell apart without reading their words."""

from collections.abc import Sequence
from typing import Any, Self

LATE = "late"
"""Names the late stops."""
OUT_OF_REACH = "out-of-reach"
"""A window that ends before a van can drive there."""
BETTER_TOUR = "better-tour"
"""Offers the `order` that the bound met."""
NO_PAST_TOUR = "no-past-tour"
IDLE_VANS = "idle-vans"
OTHER = "other"


class Notice(str):
    """A sentence for the planner, with its kind and, as plain JSON values, what it offers instead."""

    kind: str
    offer: dict[str, Any]

    def __new__(cls, text: str, kind: str = OTHER, offer: dict[str, Any] | None = None) -> Self:
        notice = super().__new__(cls, text)
        notice.kind, notice.offer = kind, offer or {}
        return notice


def some_of(names: Sequence[str], most: int = 5) -> str:
    """`a, b, c and 4 more`."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
