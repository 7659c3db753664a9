"""Looking for a better departure and break for a draft."""

import math

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.retime import cost_of, follow, free_departures, retime, schedule_between
from routing.engine.fleet.state import FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inner
from routing.engine.numerics.random_numbers import uniform

# About how many legs are driven for one tour. A break has some ten slots, each to be driven, so it is tried less often.
_LEGS_DRIVEN, _BREAKS_TRIED = 250, 0.3
# The chance of looking at another time of the day altogether.
_JUMPS = 0.2
# The share of a tour's length by which `free_departures` may be off.
_BEYOND_FREE = 0.05


@inner
def try_other_schedules(day: FleetDay, state: FleetState, weights: Weights, van: int, needed: bool) -> None:
    """Every slot for the break, and a stretch of departures with about as many corners as there is time for.

    It is `needed` for a tour that would otherwise be given up.
    """
    tour, shift, generator = state.draft.tours[van], day.vans[van], state.generator
    first = last = tour["departure"]
    if shift["break_minutes"] and not needed and uniform(generator) > _BREAKS_TRIED:
        return
    if shift["earliest"] < shift["latest"] and (day.corners or shift["break_minutes"]):
        steps = -math.log(1 - uniform(generator)) * _LEGS_DRIVEN / (10 if shift["break_minutes"] else 1)
        reach = steps / (max(day.corners, 0.01) * (tour["count"] + 1) ** 2)
        first, last = free_departures(day, state, van)
        centre, margin = tour["departure"], _BEYOND_FREE * tour["busy"]
        if uniform(generator) < _JUMPS:
            centre = first + uniform(generator) * (last - first)
        first = max(centre - reach, first - margin, shift["earliest"])
        last = min(centre + reach, last + margin, shift["latest"])
    if first < last or (first == last and shift["break_minutes"]):
        found = schedule_between(day, state, van, first, last)
        cost = cost_of(found.minutes + tour["moved"], found.late, weights) + shift["fixed"]
        if not found.excess and found.late <= tour["late"] and (tour["excess"] or cost < tour["cost"] - ROUNDING):
            follow(tour, shift, found)
            retime(day, state, weights, van, np.bool_(False), found.slot)
