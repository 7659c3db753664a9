"""Timing one van's draft on the true curves, at a departure that suits its windows."""

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.links import start_of
from routing.engine.fleet.state import FleetState
from routing.engine.model.hours import ROUNDING, window_at
from routing.engine.numerics.compiling import inlined, inner, typed
from routing.engine.numerics.pieces import load_piece
from routing.engine.route.schedule import NO_BREAK, Schedule, best_schedule, break_span

ANY_SLOT = typed(NO_BREAK - 1)
_ATTEMPTS = 3
_HARMLESS_WAIT = 0.05


@inlined
def _pair(day: FleetDay, origin: int, target: int) -> int:
    """The number of the curve between two rows."""
    return day.place_in_row[origin] * day.curves.size + day.place_in_row[target]


@inlined
def _piece_at(day: FleetDay, state: FleetState, origin: int, target: int, departure: float) -> np.void:
    """Between two rows."""
    key = typed(origin) * (day.curves.size + 1) + target
    piece = state.pieces[np.uint64(key & (len(state.pieces) - 1))]
    if (piece["key"] != key) | (departure < piece["begin"]) | (departure >= piece["end"]):
        piece["key"] = key
        if target == day.curves.size:
            piece["begin"], piece["end"], piece["offset"], piece["rate"] = -np.inf, np.inf, 0.0, 1.0
        else:
            load_piece(day.curves, _pair(day, origin, target), departure, piece)
    return piece


@inlined
def leg_minutes(day: FleetDay, state: FleetState, origin: int, target: int, departure: float) -> float:
    piece = _piece_at(day, state, origin, target, departure)
    return piece["offset"] + piece["rate"] * departure - departure


@inner
def schedule_between(day: FleetDay, state: FleetState, van: int, first: float, last: float) -> Schedule:
    """The evaluator's choice."""
    stops, count = state.draft.stops, state.draft.tours[van]["count"] + 1
    origin = stops[start_of(day, van)]
    for k in range(count):
        stop, visit = stops[origin["after"]], state.visits[k]
        piece = _piece_at(day, state, origin["row"], stop["row"], origin["leave"])
        visit["pair"] = _pair(day, origin["row"], stop["row"])
        visit["begin"], visit["end"] = piece["begin"], piece["end"]
        visit["offset"], visit["rate"] = piece["offset"], piece["rate"]
        visit["opens"], visit["closes"], visit["service"] = stop["opens"], stop["closes"], stop["service"]
        visit["closed_from"], visit["closed_until"] = stop["closed_from"], stop["closed_until"]
        origin = stop
    return best_schedule(day.curves, state.visits, typed(count), day.vans[van], first, last)


@inlined
def _drive_forward(day: FleetDay, state: FleetState, van: int, slot: int) -> float:
    """Return when the van is ready for its break. Each stop's window stays in its `ready` fields for `_look_back`."""
    stops, tour, shift = state.draft.stops, state.draft.tours[van], day.vans[van]
    stop = stops[start_of(day, van)]
    now, earliest, latest = tour["departure"], tour["earliest"], tour["latest"]
    busy, late, break_at = 0.0, 0.0, -np.inf
    stop["leave"], stop["earliest_leave"], stop["latest_leave"] = now, earliest, latest
    stop["earliest_ready"], stop["latest_ready"], stop["late_stops"] = -np.inf, np.inf, 0.0
    for k in range(tour["count"] + 1):
        origin, stop = stop["row"], stops[stop["after"]]
        stop["leg"] = leg = leg_minutes(day, state, origin, stop["row"], now)
        now += leg
        spent = stop["service"]
        if slot >> 1 == k:
            spent += shift["break_minutes"]
            if slot & 1 == 0:
                now, break_at = max(now, tour["break_opens"]) + shift["break_minutes"], now
        if day.has_windows:
            opens, closes = window_at(stop, now)
            now = max(now, opens)
            stop["late_stops"] = is_late = now > closes + ROUNDING
            late += now - closes if is_late else 0.0
            earliest = max(earliest + leg, opens)
            # A stop that cannot be on time must at least get no later.
            stop["earliest_ready"], stop["latest_ready"] = opens, max(closes, earliest)
            earliest, latest = earliest + spent, min(latest + leg, stop["latest_ready"]) + spent
            stop["earliest_leave"], stop["latest_leave"] = earliest, latest
        now += stop["service"]
        if slot == 2 * k + 1:
            now, break_at = max(now, tour["break_opens"]) + shift["break_minutes"], now
        busy += leg + spent
        stop["leave"], stop["busy"] = now, busy
    tour["minutes"], tour["busy"], tour["late"] = now - tour["departure"], busy, late
    tour["excess"] = max(now - shift["end"], tour["minutes"] - shift["longest"])
    if slot > NO_BREAK:
        (opens, closes), begin = break_span(shift, tour["departure"], now), max(break_at, tour["break_opens"])
        tour["excess"] = max(tour["excess"], opens - begin, begin - closes)
    return break_at


@inlined
def _look_back(day: FleetDay, state: FleetState, van: int) -> None:
    stops = state.draft.stops
    later = stops[start_of(day, van) + 1]
    for k in range(state.draft.tours[van]["count"], -1, -1):
        stop = stops[later["before"]]
        onward = later["leg"] + (stop["busy"] - stops[stop["before"]]["busy"] - stop["leg"] if k else 0.0)
        stop["earliest_ready"] = max(stop["earliest_ready"], later["earliest_ready"] - onward)
        stop["latest_ready"] = min(stop["latest_ready"], later["latest_ready"] - onward)
        stop["late_stops"] += later["late_stops"]
        later = stop


@inlined
def free_departures(day: FleetDay, state: FleetState, van: int) -> tuple[float, float]:
    """With every leg kept as long as it is now: from when there is least waiting, and until when nothing is missed."""
    tour, end = state.draft.tours[van], state.draft.stops[start_of(day, van) + 1]
    first, last = tour["earliest"], min(tour["latest"], day.vans[van]["end"] - tour["busy"])
    if day.has_windows:
        first, last = end["earliest_leave"] - tour["busy"], min(last, end["latest_leave"] - tour["busy"])
    last = max(last, tour["earliest"])
    return max(min(first, last), tour["earliest"]), last


@inlined
def _usual_slot(day: FleetDay, state: FleetState, van: int) -> int:
    """After a drive without a break: the first slot from `break_at` on, or an earlier one with a long wait."""
    stops, tour, shift = state.draft.stops, state.draft.tours[van], day.vans[van]
    finish = tour["departure"] + tour["minutes"]
    out_all_through = tour["departure"] <= shift["break_start"] + ROUNDING and finish >= shift["break_end"] - ROUNDING
    if not out_all_through and tour["minutes"] <= shift["break_after"] + ROUNDING:
        return NO_BREAK
    opens, closes = break_span(shift, tour["departure"], finish + shift["break_minutes"])
    wanted = max(tour["break_at"], opens) if max(tour["break_at"], opens) >= tour["departure"] else closes
    slot, stop, tour["break_opens"], wanted = 0, stops[start_of(day, van)], opens, wanted - ROUNDING
    for k in range(tour["count"] + 1):
        left, stop = stop["leave"], stops[stop["after"]]
        ready, begin = left + stop["leg"], stop["leave"] - stop["service"]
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
def retime(day: FleetDay, state: FleetState, van: int, may_move: bool, given_slot: int) -> None:
    """With `may_move`, the departure moves as little as it takes to spare waiting and lateness.

    Without a `given_slot`, a break stays at about the hour of the last one that was given.
    """
    tour, shift = state.draft.tours[van], day.vans[van]
    tour["departure"] = min(max(tour["departure"], tour["earliest"]), tour["latest"])
    may_move &= tour["earliest"] < tour["latest"] and tour["count"] > 0
    slot, attempt = given_slot, 0
    while True:
        break_at = _drive_forward(day, state, van, max(slot, NO_BREAK))
        if slot == ANY_SLOT and shift["break_minutes"] > 0 and tour["count"] > 0:
            slot = _usual_slot(day, state, van)
            if slot != NO_BREAK:
                continue
        attempt += 1
        if not may_move or attempt == _ATTEMPTS:
            break
        first, last = free_departures(day, state, van)
        if tour["departure"] > last + ROUNDING:
            # The legs change with the hour, so go a little further than seems needed.
            tour["departure"] = max(last - (attempt - 0.7) * (tour["departure"] - last), tour["earliest"])
        elif tour["departure"] < first - _HARMLESS_WAIT and attempt == 1:
            tour["departure"] = first
        else:
            break
        slot = ANY_SLOT
    if given_slot > NO_BREAK:
        tour["break_at"] = break_at
    if day.has_windows:
        _look_back(day, state, van)
