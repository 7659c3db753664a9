"""Changing the draft's order of stops, and what its vans carry."""

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.state import OUT, FleetState
from routing.engine.numerics.compiling import inlined, inner


@inlined
def start_of(day: FleetDay, van: int) -> int:
    """The van's first stop. Its last has the next number."""
    return day.curves.size + 2 * van


@inlined
def touch(state: FleetState, van: int) -> None:
    if not state.is_touched[van]:
        state.is_touched[van] = 1
        state.touched[state.tally[0]["touched"]] = van
        state.tally[0]["touched"] += 1


@inlined
def link(day: FleetDay, state: FleetState, customer: int, origin: int) -> None:
    """Serve `customer` after the stop `origin`."""
    stops = state.draft.stops
    stop, target, van = stops[customer], stops[origin]["after"], stops[origin]["van"]
    stop["before"], stop["after"], stop["van"] = origin, target, van
    stops[origin]["after"] = stops[target]["before"] = customer
    state.draft.tours[van]["count"] += 1
    state.draft.tours[van]["moved"] += day.moving[customer, day.vans[van]["kind"]]
    for kind in range(day.loads.shape[1]):
        state.draft.carried[van, kind] += day.loads[customer, kind]


@inlined
def unlink(day: FleetDay, state: FleetState, customer: int) -> None:
    stops = state.draft.stops
    stop, van = stops[customer], stops[customer]["van"]
    stops[stop["before"]]["after"], stops[stop["after"]]["before"], stop["van"] = stop["after"], stop["before"], OUT
    state.draft.tours[van]["count"] -= 1
    state.draft.tours[van]["moved"] -= day.moving[customer, day.vans[van]["kind"]]
    for kind in range(day.loads.shape[1]):
        state.draft.carried[van, kind] -= day.loads[customer, kind]


@inlined
def has_room(day: FleetDay, state: FleetState, customer: int, van: int) -> bool:
    """Whether the van may serve the customer, and can set out with its load."""
    for kind in range(day.loads.shape[1]):
        if state.draft.carried[van, kind] + day.loads[customer, kind] > day.capacities[van, kind]:
            return False
    return day.allowed[customer, day.vans[van]["kind"]]


@inlined
def has_room_after(day: FleetDay, state: FleetState, customer: int, origin: int) -> bool:
    """With pickups, the van can be fullest anywhere."""
    van = state.draft.stops[origin]["van"]
    for kind in range(day.loads.shape[1]):
        until = state.peaks[origin, 0, kind] + day.loads[customer, kind]
        if max(until, state.peaks[origin, 1, kind] + day.pickups[customer, kind]) > day.capacities[van, kind]:
            return False
    return True


@inner
def find_peaks(day: FleetDay, state: FleetState, van: int) -> None:
    stops, peaks, start = state.draft.stops, state.peaks, start_of(day, van)
    for kind in range(day.loads.shape[1]):
        stop = start
        aboard = most = peaks[stop, 0, kind] = peaks[stop, 1, kind] = state.draft.carried[van, kind]
        for _ in range(state.draft.tours[van]["count"]):
            stop = stops[stop]["after"]
            aboard += day.pickups[stop, kind] - day.loads[stop, kind]
            most = max(most, aboard)
            peaks[stop, 0, kind], peaks[stop, 1, kind] = most, aboard
        while stop != start:
            later, stop = stop, stops[stop]["before"]
            peaks[stop, 1, kind] = max(peaks[stop, 1, kind], peaks[later, 1, kind])
