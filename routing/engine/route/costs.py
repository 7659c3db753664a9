"""What a tour costs: in money, and in the last step of the ranking."""

from typing import NamedTuple

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle

# For a van that is paid only by distance, a minute of work is taken to be driving at 30 km/h.
_KM_IN_A_MINUTE = 0.5


class Rates(NamedTuple):
    fixed: float
    per_minute: float
    per_km: float
    per_stranger: float
    """For each customer who is off their usual van."""

    def of(self, minutes: float, kilometres: float | None, strangers: int = 0) -> float:
        return self.fixed + self.per_minute * minutes + self.per_km * (kilometres or 0) + self.per_stranger * strangers


def rates_in_money(problem: Problem, van: Vehicle) -> Rates:
    per_minute = van.cost_per_hour / 60
    per_stranger = problem.keep_minutes * (per_minute or van.cost_per_km * _KM_IN_A_MINUTE)
    return Rates(van.fixed_cost + per_minute * van.fixed_minutes, per_minute, van.cost_per_km, per_stranger)


def rates_in_minutes(problem: Problem, van: Vehicle) -> Rates:
    """Where no van has a rate, a fixed cost counts as minutes."""
    return Rates(van.fixed_minutes + (0.0 if problem.is_priced else van.fixed_cost), 1.0, 0.0, problem.keep_minutes)
