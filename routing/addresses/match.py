"""What looking for an address gives."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, get_args

Point = tuple[float, float]
"""(lat, lon)."""

Grade = Literal["exact", "approximate", "street", "none"]
"""`exact`: the map has this street and number, in one place. `approximate`: a guess at the house.
`street`: somewhere on the street. `none`: not found, or a question."""
GRADES = get_args(Grade)
"""The best first."""


@dataclass(frozen=True)
class Candidate:
    """A place that an address may mean."""

    point: Point
    found: str
    """What is there, in words, such as `Mill Lane 7, between numbers 5 and 11`."""
    grade: Grade


@dataclass(frozen=True)
class AddressMatch:
    grade: Grade = "none"
    point: Point | None = None
    """None exactly when the grade is `none`."""
    found: str = ""
    candidates: tuple[Candidate, ...] = ()
    """Other places that the address may mean, likeliest first."""

    @property
    def is_question(self) -> bool:
        """Only the planner can say which of the candidates is meant, if any."""
        return self.point is None and bool(self.candidates)


Finder = Callable[[str, Point | None], AddressMatch]
"""Takes an address on one line, and a point of the city by which to order equal candidates."""
