"""Timing one van's draft on the true curves, at a departure that suits its windows."""

import numpy as np

from routing.engine.compiling import inlined, inner
from routing.engine.fleet.day import Day, leg_minutes
from routing.engine.fleet.links import find_peaks, start_of
from routing.engine.fleet.state import State, Weights
from routing.engine.schedule import NO_BREAK, ROUNDING, Schedule, begin_of, best_schedule

_ATTEMPTS = 3


@inlined
def cost_of(minutes: float, late: float, weights: Weights) -> float:
    return minutes + weights.lateness * late + weights.unfairness * max(minutes - weights.fair_minutes, 0.0)


@inlined
def reprice(day: Day, tour: np.void, van: int, weights: Weights) -> None:
    tour["cost"] = cost_of(tour["minutes"], tour["late"], weights) + (day.vans[van]["fixed"] if tour["count"] else 0.0)


@inner
def schedule_between(day: Day, state: State, van: int, first: float, last: float) -> Schedule:
    stops, count = state.draft.stops, state.draft.tours[van]["count"] + 1
    origin = stops[start_of(day, van)]
    for k in range(count):
        stop, visit = stops[origin["after"]], state.visits[k]
        piece, place = day.pieces[origin["place"], stop["place"]], day.places[stop["place"]]
        visit["pair"] = origin["place"] * day.curves.size + stop["place"]
        visit["begin"], visit["end"] = piece["begin"], piece["end"]
        visit["offset"], visit["rate"] = piece["offset"], piece["rate"]
        visit["opens"], visit["closes"], visit["service"] = place["opens"], place["closes"], place["service"]
        visit["closed_from"], visit["closed_until"] = place["closed_from"], place["closed_until"]
        origin = stop
    return best_schedule(day.curves, state.visits, count, day.vans[van], first, last)


@inlined
def window_at(place: np.void, ready: float) -> tuple[float, float]:
    """The window that a van which is ready then will use."""
    if ready > place["closed_from"] + ROUNDING:
        return place["closed_until"], place["closes"]
    return place["opens"], min(place["closes"], place["closed_from"])


@inlined
def _drive_forward(day: Day, state: State, van: int, slot: int) -> None:
    """Each stop's window is left in its `ready` fields, for `_look_back`."""
    stops, tour, shift = state.draft.stops, state.draft.tours[van], day.vans[van]
    stop = stops[start_of(day, van)]
    now, earliest, latest = tour["departure"], shift["earliest"], shift["latest"]
    busy = late = excess = 0.0
    stop["leave"], stop["busy"], stop["earliest_leave"], stop["latest_leave"] = now, busy, earliest, latest
    for k in range(tour["count"] + 1):
        origin, stop = stop["place"], stops[stop["after"]]
        place = day.places[stop["place"]]
        stop["leg"] = leg = leg_minutes(day, origin, stop["place"], now) if tour["count"] else 0.0
        now += leg
        spent = place["service"]
        if slot >> 1 == k:
            spent += shift["break_minutes"]
            if slot & 1 == 0:
                now, excess = max(now, shift["break_start"]) + shift["break_minutes"], now - shift["break_end"]
        if day.has_windows:
            opens, closes = window_at(place, now)
            now = begin_of(place, now)
            stop["late_stops"] = now > closes + ROUNDING
            late += stop["late_stops"] * (now - min(now, closes))
            earliest = max(earliest + leg, opens)
            # A stop that cannot be on time must at least get no later.
            stop["earliest_ready"], stop["latest_ready"] = opens, max(closes, earliest)
            earliest, latest = earliest + spent, min(latest + leg, stop["latest_ready"]) + spent
            stop["earliest_leave"], stop["latest_leave"] = earliest, latest
        now += place["service"]
        if slot == 2 * k + 1:
            now, excess = max(now, shift["break_start"]) + shift["break_minutes"], now - shift["break_end"]
        busy += leg + spent
        stop["leave"], stop["busy"] = now, busy
    tour["minutes"], tour["busy"], tour["late"] = now - tour["departure"], busy, late
    excess = max(excess, now - shift["end"], tour["minutes"] - shift["longest"])
    tour["excess"] = excess if excess > ROUNDING else 0.0


@inlined
def _look_back(day: Day, state: State, van: int) -> None:
    stops = state.draft.stops
    later = stops[start_of(day, van) + 1]
    for _ in range(state.draft.tours[van]["count"]):
        stop = stops[later["before"]]
        onward = stop["busy"] - stops[stop["before"]]["busy"] - stop["leg"] + later["leg"]
        stop["earliest_ready"] = max(stop["earliest_ready"], later["earliest_ready"] - onward)
        stop["latest_ready"] = min(stop["latest_ready"], later["latest_ready"] - onward)
        stop["late_stops"] += later["late_stops"]
        later = stop


@inlined
def free_departures(day: Day, state: State, van: int) -> tuple[float, float]:
    """With every leg kept as long as it is now: from when there is least waiting, and until when nothing is missed."""
    shift, busy, end = day.vans[van], state.draft.tours[van]["busy"], state.draft.stops[start_of(day, van) + 1]
    first, last = shift["earliest"], min(shift["latest"], shift["end"] - busy)
    if day.has_windows:
        first, last = end["earliest_leave"] - busy, min(last, end["latest_leave"] - busy)
    last = max(last, shift["earliest"])
    return max(min(first, last), shift["earliest"]), last


@inner
def retime(day: Day, state: State, weights: Weights, van: int, may_move: bool) -> None:
    """With `may_move`, the departure moves as little as it takes to spare waiting and lateness."""
    tour, shift = state.draft.tours[van], day.vans[van]
    may_move &= shift["earliest"] < shift["latest"] and tour["count"] > 0
    moved_earlier = False
    for attempt in range(_ATTEMPTS):
        slot = NO_BREAK
        if tour["count"] and (shift["break_minutes"] or (day.small and may_move)):
            first, last = (shift["earliest"], shift["latest"]) if day.small else (tour["departure"], tour["departure"])
            schedule = schedule_between(day, state, van, first, last)
            tour["departure"], slot = schedule.departure, schedule.slot
        _drive_forward(day, state, van, slot)
        if not may_move or day.small or attempt == _ATTEMPTS - 1:
            break
        first, last = free_departures(day, state, van)
        if tour["departure"] > last + ROUNDING:
            # The legs change with the hour, so go a little further than seems needed.
            tour["departure"] = max(last - (0.3 + attempt) * (tour["departure"] - last), shift["earliest"])
            moved_earlier = True
        elif tour["departure"] < first - weights.tune[0] and not attempt and not moved_earlier:
            tour["departure"] = first
        else:
            break
    if not tour["count"]:
        tour["minutes"] = tour["late"] = tour["excess"] = 0.0
    if day.has_windows:
        _look_back(day, state, van)
    if day.has_pickups:
        find_peaks(day, state, van)
    reprice(day, tour, van, weights)
