"""Bringing a changed tour up to date, and looking for a better departure and break for it."""

import math

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.links import start_of
from routing.engine.fleet.retime import ANY_SLOT, free_departures, retime, schedule_between
from routing.engine.fleet.state import FleetState
from routing.engine.fleet.steady import time_steadily
from routing.engine.fleet.survey import survey
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.random_numbers import uniform

# About how many legs are driven for one tour. A break has some ten slots, each to be driven, so it is tried less often.
_LEGS_DRIVEN, _BREAKS_TRIED = 250, 0.3
# The chance of looking at another time of the day altogether.
_JUMPS = 0.2
# The share of a tour's length by which `free_departures` may be off.
_BEYOND_FREE = 0.05


@inner
def reschedule(day: FleetDay, state: FleetState, van: int, first: float, last: float) -> None:
    """Take the evaluator's best departure from `first` to `last` and its break, unless the tour is better as it is."""
    tour, found = state.draft.tours[van], schedule_between(day, state, van, first, last)
    is_better = found.late < tour["late"] - ROUNDING or (
        found.late <= tour["late"] + ROUNDING and found.minutes < tour["minutes"] - ROUNDING
    )
    if not found.excess and (is_better or tour["excess"] > ROUNDING):
        tour["departure"] = found.departure
        tour["break_opens"] = day.vans[van]["break_start"] if found.in_window else -np.inf
        retime(day, state, van, np.bool_(False), found.slot)


@inlined
def refresh(day: FleetDay, state: FleetState, van: int, since: int, until: int) -> None:
    """The tour is as it was up to the stop `since`, and after the stop `until`. A day pays only for its own rules."""
    tour, shift, start = state.draft.tours[van], day.vans[van], start_of(day, van)
    if day.intricate:
        survey(day, state, van)
        since, until = start, start + 1
    if not day.steady:
        retime(day, state, van, np.bool_(True), ANY_SLOT)
    elif day.has_windows:
        time_steadily(state.draft.stops, tour, shift, start, since, until)
    else:
        tour["minutes"], tour["excess"] = tour["busy"], tour["busy"] - shift["longest"]
    has_a_choice = tour["earliest"] < tour["latest"] or shift["break_minutes"] > 0
    if not tour["count"]:
        tour["minutes"] = tour["late"] = tour["excess"] = 0.0
    elif state.tally[0]["thorough"] and has_a_choice and (tour["excess"] > ROUNDING or not day.steady):
        reschedule(day, state, van, tour["earliest"], tour["latest"])


@inner
def refresh_all(day: FleetDay, state: FleetState, van: int) -> None:
    refresh(day, state, van, start_of(day, van), start_of(day, van) + 1)


@inlined
def is_broken(day: FleetDay, state: FleetState, van: int, punctual: bool) -> bool:
    """Loads aside, which have a price."""
    tour = state.draft.tours[van]
    too_far = tour["count"] > 0 and tour["km"] > day.vans[van]["max_km"]
    return tour["excess"] > ROUNDING or tour["faults"] > 0 or too_far or (punctual and tour["late"] > 0)


@inner
def try_other_schedules(day: FleetDay, state: FleetState, van: int, needed: bool) -> None:
    """Every slot for the break, and a stretch of departures with about as many corners as there is time for.

    It is `needed` for a tour that would otherwise be given up.
    """
    tour, shift, generator = state.draft.tours[van], day.vans[van], state.generator
    first = last = tour["departure"]
    if shift["break_minutes"] and not needed and uniform(generator) > _BREAKS_TRIED:
        return
    if tour["earliest"] < tour["latest"] and (day.corners or shift["break_minutes"]):
        steps = -math.log(1 - uniform(generator)) * _LEGS_DRIVEN / (10 if shift["break_minutes"] else 1)
        reach = steps / (max(day.corners, 0.01) * (tour["count"] + 1) ** 2)
        first, last = free_departures(day, state, van)
        centre, margin = tour["departure"], _BEYOND_FREE * tour["busy"]
        if uniform(generator) < _JUMPS:
            centre = first + uniform(generator) * (last - first)
        first = max(centre - reach, first - margin, tour["earliest"])
        last = min(centre + reach, last + margin, tour["latest"])
    if first < last or (first == last and shift["break_minutes"]):
        reschedule(day, state, van, first, last)
