"""Timing one van's draft on the true curves, at a departure that suits its windows."""

import numpy as np

from routing.engine.fleet.day import FleetDay, leg_minutes
from routing.engine.fleet.links import find_peaks, start_of
from routing.engine.fleet.state import FleetState, Weights
from routing.engine.model.hours import ROUNDING, begin_of, window_at
from routing.engine.numerics.compiling import inlined, inner
from routing.engine.route.schedule import NO_BREAK, Schedule, best_schedule, break_span

ANY_SLOT = NO_BREAK - 1
_ATTEMPTS = 3
_HARMLESS_WAIT = 0.05


@inlined
def cost_of(minutes: float, late: float, weights: Weights) -> float:
    return minutes + weights.lateness * late + weights.unfairness * max(minutes - weights.fair_minutes, 0.0)


@inlined
def reprice(day: FleetDay, tour: np.void, van: int, weights: Weights) -> None:
    fixed = day.vans[van]["fixed"] if tour["count"] else 0.0
    tour["cost"] = cost_of(tour["minutes"] + tour["moved"], tour["late"], weights) + fixed


@inlined
def follow(tour: np.void, shift: np.void, schedule: Schedule) -> int:
    tour["departure"] = schedule.departure
    tour["break_opens"] = shift["break_start"] if schedule.in_window else -np.inf
    return schedule.slot


@inner
def schedule_between(day: FleetDay, state: FleetState, van: int, first: float, last: float) -> Schedule:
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
def _drive_forward(day: FleetDay, state: FleetState, van: int, slot: int) -> float:
    """Return when the van is ready for its break. Each stop's window stays in its `ready` fields for `_look_back`."""
    stops, tour, shift = state.draft.stops, state.draft.tours[van], day.vans[van]
    stop = stops[start_of(day, van)]
    now, earliest, latest = tour["departure"], shift["earliest"], shift["latest"]
    busy, late, break_at = 0.0, 0.0, -np.inf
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
                now, break_at = max(now, tour["break_opens"]) + shift["break_minutes"], now
        if day.has_windows:
            opens, closes = window_at(place, now)
            now = begin_of(place, now)
            stop["late_stops"] = is_late = now > closes + ROUNDING
            late += now - closes if is_late else 0.0
            earliest = max(earliest + leg, opens)
            # A stop that cannot be on time must at least get no later.
            stop["earliest_ready"], stop["latest_ready"] = opens, max(closes, earliest)
            earliest, latest = earliest + spent, min(latest + leg, stop["latest_ready"]) + spent
            stop["earliest_leave"], stop["latest_leave"] = earliest, latest
        now += place["service"]
        if slot == 2 * k + 1:
            now, break_at = max(now, tour["break_opens"]) + shift["break_minutes"], now
        busy += leg + spent
        stop["leave"], stop["busy"] = now, busy
    tour["minutes"], tour["busy"], tour["late"] = now - tour["departure"], busy, late
    excess = max(now - shift["end"], tour["minutes"] - shift["longest"])
    if slot > NO_BREAK:
        (opens, closes), begin = break_span(shift, tour["departure"], now), max(break_at, tour["break_opens"])
        excess = max(excess, opens - begin, begin - closes)
    tour["excess"] = excess if excess > ROUNDING else 0.0
    return break_at


@inlined
def _look_back(day: FleetDay, state: FleetState, van: int) -> None:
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
def free_departures(day: FleetDay, state: FleetState, van: int) -> tuple[float, float]:
    """With every leg kept as long as it is now: from when there is least waiting, and until when nothing is missed."""
    shift, busy, end = day.vans[van], state.draft.tours[van]["busy"], state.draft.stops[start_of(day, van) + 1]
    first, last = shift["earliest"], min(shift["latest"], shift["end"] - busy)
    if day.has_windows:
        first, last = end["earliest_leave"] - busy, min(last, end["latest_leave"] - busy)
    last = max(last, shift["earliest"])
    return max(min(first, last), shift["earliest"]), last


@inlined
def _usual_slot(day: FleetDay, state: FleetState, van: int) -> int:
    """After a drive without a break: the first slot from `break_at` on, or an earlier one with a long wait."""
    stops, tour, shift = state.draft.stops, state.draft.tours[van], day.vans[van]
    finish = tour["departure"] + tour["minutes"]
    out_all_through = tour["departure"] <= shift["break_start"] + ROUNDING and finish >= shift["break_end"] - ROUNDING
    if not out_all_through and tour["minutes"] <= shift["break_after"] + ROUNDING:
        return NO_BREAK
    opens, closes = break_span(shift, tour["departure"], finish + shift["break_minutes"])
    wanted = max(tour["break_at"], opens) if max(tour["break_at"], opens) > tour["departure"] else closes
    slot, stop, tour["break_opens"], wanted = 0, stops[start_of(day, van)], opens, wanted - ROUNDING
    for k in range(tour["count"] + 1):
        left, stop = stop["leave"], stops[stop["after"]]
        ready, begin = left + stop["leg"], stop["leave"] - day.places[stop["place"]]["service"]
        if ready > closes:
            break
        waits = begin - max(ready, opens) > shift["break_minutes"] / 2
        if ready >= wanted or waits or stop["leave"] > closes:
            return 2 * k
        slot = 2 * k + 1
        if stop["leave"] >= wanted:
            break
    return slot


@inner
def retime(day: FleetDay, state: FleetState, weights: Weights, van: int, may_move: bool, given_slot: int) -> None:
    """With `may_move`, the departure moves as little as it takes to spare waiting and lateness.

    Without a `given_slot`, a break stays at about the hour of the last one that was given. In a thorough
    iteration, the departure and the break are the evaluator's.
    """
    tour, shift = state.draft.tours[van], day.vans[van]
    may_move &= shift["earliest"] < shift["latest"] and tour["count"] > 0
    has_break = shift["break_minutes"] > 0 and tour["count"] > 0
    if state.tally[0]["thorough"] and (may_move or has_break):
        schedule = schedule_between(day, state, van, shift["earliest"], shift["latest"])
        given_slot, may_move = follow(tour, shift, schedule), False
    slot, attempt = given_slot, 0
    while True:
        break_at = _drive_forward(day, state, van, max(slot, NO_BREAK))
        if has_break and slot == ANY_SLOT:
            slot = _usual_slot(day, state, van)
            if slot != NO_BREAK:
                continue
        attempt += 1
        if not may_move or attempt == _ATTEMPTS:
            break
        first, last = free_departures(day, state, van)
        if tour["departure"] > last + ROUNDING:
            # The legs change with the hour, so go a little further than seems needed.
            tour["departure"] = max(last - (attempt - 0.7) * (tour["departure"] - last), shift["earliest"])
        elif tour["departure"] < first - _HARMLESS_WAIT and attempt == 1:
            tour["departure"] = first
        else:
            break
        slot = ANY_SLOT
    if given_slot > NO_BREAK:
        tour["break_at"] = break_at
    if not tour["count"]:
        tour["minutes"] = tour["late"] = tour["excess"] = 0.0
    if day.has_windows:
        _look_back(day, state, van)
    if day.has_pickups:
        find_peaks(day, state, van)
    reprice(day, tour, van, weights)
