"""The rules that depend on the order of stops: trips and their loads, pairs, positions and the number of stops."""

import numpy as np

from routing.engine.fleet.day import COLLECTED, FIRST_TRIP, HANDED, LATER_TRIP, LOADED, NO_SOURCE, FleetDay
from routing.engine.fleet.links import is_reload, move, start_of
from routing.engine.fleet.state import ABOARD, MOST_AFTER, MOST_BEFORE, OUT, FleetState
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, inner, typed


@inlined
def _drop_empty_trips(day: FleetDay, state: FleetState, van: int) -> None:
    """Only a van that starts on the road may go to load first."""
    stops, start = state.draft.stops, start_of(day, van)
    number = typed(stops[start]["after"])
    while number != start + 1:
        stop, following = stops[number], typed(stops[number]["after"])
        at_once = stop["before"] == start and not day.vans[van]["away"]
        if is_reload(day, number) and (following >= day.curves.size or at_once):
            move(day, state, number, OUT)
        number = following


@inlined
def _check_order(day: FleetDay, state: FleetState, van: int) -> None:
    """Leaves in `ABOARD` what each trip sets out with, and how each customer changes that."""
    stops, loads, tally = state.draft.stops, state.draft.loads, state.tally[0]
    tour, shift, start = state.draft.tours[van], day.vans[van], start_of(day, van)
    number = head = start
    faults, visits, turn, door = 0, 0, -1, -1
    for _ in range(tour["count"] + 1):
        stop = stops[number]
        tally["seen"] += 1
        if number >= day.curves.size:
            head, door, stop["opens"] = number, -1, -np.inf
            faults += number != start and shift["reload"] < 0
            for kind in range(loads.shape[2]):
                loads[number, ABOARD, kind] = 0.0
        else:
            place = day.places[number]
            stops[head]["opens"] = max(stops[head]["opens"], place["ready"] - stops[head]["service"])
            is_collected = place["source"] != NO_SOURCE and stops[place["source"]]["seen"] > stops[head]["seen"]
            faults += place["turn"] < turn or (place["source"] != NO_SOURCE and not is_collected)
            faults += shift["away"] > 0 and place["trip"] == (LATER_TRIP if head == start else FIRST_TRIP)
            visits, turn, door = visits + (place["door"] != door), place["turn"], place["door"]
            for kind in range(loads.shape[2]):
                loaded, handed = day.goods[number, LOADED, kind], day.goods[number, HANDED, kind]
                loads[head, ABOARD, kind] += loaded
                loads[number, ABOARD, kind] = day.goods[number, COLLECTED, kind] - loaded - handed
                if is_collected:
                    loads[place["source"], ABOARD, kind] += handed
        stop["head"], stop["seen"], number = head, tally["seen"], stop["after"]
    ready = stops[start]["opens"]
    tour["earliest"], tour["latest"] = max(shift["earliest"], ready), max(shift["latest"], ready)
    tour["stops"] = visits
    tour["faults"] = faults + (visits > shift["max_stops"]) + (ready > shift["leaves_by"] + ROUNDING)


@inner
def survey(day: FleetDay, state: FleetState, van: int) -> None:
    if day.has_reloads:
        _drop_empty_trips(day, state, van)
    _check_order(day, state, van)
    stops, loads, tour = state.draft.stops, state.draft.loads, state.draft.tours[van]
    tour["overload"] = 0.0
    for kind in range(loads.shape[2]):
        number, aboard, most = np.uint32(start_of(day, van)), 0.0, 0.0
        for _ in range(tour["count"] + 1):
            if number >= day.curves.size:
                aboard = most = 0.0
            aboard += loads[number, ABOARD, kind]
            most = max(most, aboard)
            loads[number, ABOARD, kind], loads[number, MOST_BEFORE, kind], number = aboard, most, stops[number]["after"]
        most = 0.0
        for _ in range(tour["count"] + 1):
            number = stops[number]["before"]
            loads[number, MOST_AFTER, kind] = most = max(most, loads[number, ABOARD, kind])
            if number >= day.curves.size:
                tour["overload"] += max(most - day.capacities[van, kind], 0.0)
                most = 0.0
