from dataclasses import dataclass, field
from typing import Any

from routing.engine.model.problem import Problem
from routing.engine.route.plan import Plan
from routing.engine.route.timing import Tour, time_tour

PROOF_MINUTES = 1e-5
"""A lower bound within this of a tour has met it. Bounds round down, so they seldom meet one exactly."""


@dataclass(frozen=True)
class Proof:
    """About the order of one van's customers, from its departure. It says nothing of the plan as a whole."""

    lower_bound: float
    optimal: bool
    parts: dict[str, float] = field(default_factory=dict)
    """What each bound reached."""
    better_tour: Tour | None = None
    """One that was met on the way."""


@dataclass(frozen=True)
class Result:
    """What a method found. `solve` fills in `method` and `seconds`."""

    tour: Tour
    """The tour of a one-van day. Of a fleet's plan, the first."""
    method: str = ""
    seconds: float = 0.0
    lower_bound: float | None = None
    """No tour that is at most as late as this one takes fewer minutes."""
    optimal: bool = False
    """True only with proof."""
    improvements: list[tuple[float, float, float]] = field(default_factory=list)
    """(seconds, minutes, late minutes) of each new best tour."""
    details: dict[str, Any] = field(default_factory=dict)
    """The method's own figures, as plain JSON values."""
    warnings: list[str] = field(default_factory=list)
    """The engine's own are `Notice`s, which also tell their kind."""
    fleet_plan: Plan | None = None
    proofs: dict[str, Proof] = field(default_factory=dict)
    """By vehicle id, when a fleet is solved with `bound`."""

    @property
    def plan(self) -> Plan:
        return self.fleet_plan or Plan((self.tour,))


def result_of(problem: Problem, plan: Plan, **fields: Any) -> Result:
    """`fields` are `Result`'s."""
    tour = plan.tours[0] if plan.tours else time_tour(problem, (), problem.vans[0])
    return Result(tour, fleet_plan=plan if problem.vehicles else None, **fields)
