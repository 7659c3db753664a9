"""A quick look at many gaps, which leaves the few that are worth pricing.

Most of a search is spent here. Whether a gap is listed cannot be foreseen by the processor, so the loops do without
that branch: they write every gap down, and count only those that pass.
"""

import numpy as np

from routing.engine.fleet.day import BARRED, LOADED, NO_SOURCE, STRANGER, FleetDay
from routing.engine.fleet.links import depot_row, is_new_door, spare_van, start_of
from routing.engine.fleet.prices import overload_price
from routing.engine.fleet.state import ABOARD, OUT, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, typed

SAME_TRIP, RELOAD_BEFORE, RELOAD_AFTER = map(typed, range(3))
NEARBY, SPARE_VANS, EVERYWHERE = range(3)
"""Where to look: in the tours being rebuilt and beside the neighbours, on a spare van of each kind, or in the rest."""
_NEIGHBOURS_TRIED = 20


@inlined
def entry_price(day: FleetDay, state: FleetState, weights: Weights, customer: int, van: int) -> float:
    """What it costs to have the customer on this van, wherever that is."""
    shift, tour, price = day.vans[van], state.draft.tours[van], 0.0
    if not day.intricate:
        start, overload = np.uint64(start_of(day, van)), -tour["overload"]
        for kind in range(day.goods.shape[2]):
            aboard = state.draft.loads[start, ABOARD, kind] + day.goods[customer, LOADED, kind]
            overload += max(aboard - day.capacities[van, kind], 0.0)
        price = overload_price(weights, overload)
        if price == np.inf:
            return price
    suits = day.suits[customer, shift["kind"]]
    if suits == BARRED:
        return np.inf
    if suits == STRANGER:
        price += shift["per_stranger"] + weights.unfairness * day.keep_minutes
    if day.balance and is_new_door(day, state, customer, van):
        price += weights.door
    if not tour["count"]:
        price += weights.van + shift["fixed"] + shift["per_minute"] * tour["busy"] + shift["per_km"] * tour["km"]
    return price


@inlined
def _note(state: FleetState, count: int, origin: int, trip: int, least: float) -> None:
    listed = state.shortlist[np.uint64(count)]
    listed["origin"], listed["trip"], listed["least"] = origin, trip, least


@inlined
def _least_anywhere(day: FleetDay, state: FleetState, stop: np.void, van: int) -> float:
    """The customer's service, less the waiting that it might take the place of."""
    tour = state.draft.tours[van]
    waiting = max(tour["minutes"] - tour["busy"], 0.0) if day.has_windows else 0.0
    return day.vans[van]["per_minute"] * (stop["service"] - waiting)


@inlined
def _detour(day: FleetDay, van: np.void, stop: np.void, origin: np.void, target: np.void) -> tuple[float, float]:
    """At the quickest hour: the price of going through the stop, and how late that makes the van."""
    row = stop["row"]
    there, onward = day.least_to[row, origin["row"]], day.least_from[row, target["row"]]
    price, late = van["per_minute"] * (there + onward - target["leg"]), 0.0
    if day.has_km:
        price += van["per_km"] * (day.km_to[row, origin["row"]] + day.km_from[row, target["row"]] - target["km"])
    if day.has_windows:
        begin = max(origin["earliest_leave"] + there, stop["opens"])
        late = max(begin - stop["closes"], begin + stop["service"] + onward - target["latest_ready"])
    return price, late


@inlined
def _most_late(weights: Weights) -> float:
    return ROUNDING if weights.punctual else np.inf


@inlined
def _own_trip(day: FleetDay, origin: np.void, number: int) -> int:
    """How a customer could have a trip of its own after this stop, or else `SAME_TRIP`."""
    van, at_start = day.vans[origin["van"]], number == start_of(day, origin["van"])
    if van["reload"] < 0:
        return SAME_TRIP
    if origin["after"] >= day.curves.size:
        return RELOAD_BEFORE if number < day.curves.size or (at_start and van["away"]) else SAME_TRIP
    return RELOAD_AFTER if at_start and not van["away"] else SAME_TRIP


@inlined
def _price_between(day: FleetDay, van: np.void, origin: int, row: int, target: int) -> float:
    minutes = day.least_to[row, origin] + day.least_from[row, target]
    return van["per_minute"] * minutes + van["per_km"] * (day.km_to[row, origin] + day.km_from[row, target])


@inlined
def _least_for_a_trip(day: FleetDay, van: np.void, row: int) -> float:
    """Out from the depot and back, where the van passes there anyway."""
    if van["finish"] != van["depot"] or van["away"]:
        return -np.inf
    return _price_between(day, van, depot_row(day, van), row, depot_row(day, van))


@inlined
def _list_stretch(
    day: FleetDay, state: FleetState, weights: Weights, customer: int, first: int, gaps: int, to_beat: float, count: int
) -> int:
    """So many gaps of one tour, from the stop `first` on."""
    stops, number = state.draft.stops, np.uint32(first)
    stop, origin, van = stops[customer], stops[number], np.uint32(stops[number]["van"])
    entry = entry_price(day, state, weights, customer, van)
    if entry > 0 and entry >= to_beat:
        return count
    anyway, most_late = entry + _least_anywhere(day, state, stop, van), _most_late(weights)
    may_reload = day.has_reloads and day.places[customer]["source"] == NO_SOURCE
    if day.has_windows:
        while gaps and stop["opens"] + stop["service"] > stops[origin["after"]]["latest_ready"] + most_late:
            number, origin, gaps = origin["after"], stops[origin["after"]], gaps - 1
    while gaps and not (day.has_windows and origin["earliest_leave"] > stop["closes"] + most_late):
        target = stops[origin["after"]]
        price, late = _detour(day, day.vans[van], stop, origin, target)
        _note(state, count, number, SAME_TRIP, anyway + price)
        count += (late <= most_late) & (anyway + price < to_beat)
        trip = _own_trip(day, origin, number) if may_reload else SAME_TRIP
        if trip != SAME_TRIP:
            _note(state, count, number, trip, anyway + _least_for_a_trip(day, day.vans[van], stop["row"]))
            count += 1
        number, origin, gaps = origin["after"], target, gaps - 1
    return count


@inlined
def _room_needed(day: FleetDay, weights: Weights, customer: int) -> float:
    return day.goods[customer, LOADED, 0] - ROUNDING if day.goods.shape[2] and weights.overload == np.inf else -np.inf


@inlined
def _list_beside_neighbours(day: FleetDay, state: FleetState, weights: Weights, customer: int, count: int) -> int:
    """In the tours that are not being rebuilt."""
    stops, needed, found = state.draft.stops, _room_needed(day, weights, customer), 0
    for rank in range(min(day.neighbours.shape[1], _NEIGHBOURS_TRIED)):
        state.picked[np.uint64(found)] = number = day.neighbours[customer, np.uint64(rank)]
        van = np.uint32(max(stops[number]["van"], 0))
        has_room = state.draft.tours[van]["room"] >= needed
        found += (stops[number]["van"] != OUT) & has_room & (not state.marks[van]["touched"])
    stop, most_late = stops[customer], _most_late(weights)
    for k in range(found):
        number = state.picked[np.uint64(k)]
        neighbour, van = stops[number], np.uint32(stops[number]["van"])
        anyway = _least_anywhere(day, state, stop, van)
        price, late = _detour(day, day.vans[van], stop, stops[neighbour["before"]], neighbour)
        _note(state, count, neighbour["before"], SAME_TRIP, anyway + price)
        count += late <= most_late
        price, late = _detour(day, day.vans[van], stop, neighbour, stops[neighbour["after"]])
        _note(state, count, number, SAME_TRIP, anyway + price)
        count += late <= most_late
    return count


@inlined
def _pick_vans(day: FleetDay, state: FleetState, weights: Weights, customer: int, where: int, to_beat: float) -> int:
    """Those whose whole tours are to be looked through."""
    stops, tours = state.draft.stops, state.draft.tours
    needed, found = _room_needed(day, weights, customer), 0
    if where == SPARE_VANS:
        for kind in range(len(state.spare)):
            shift, start = day.vans[np.uint64(day.kinds[kind])], np.uint32(start_of(day, day.kinds[kind]))
            ends = stops[start]["row"], stops[np.uint32(start + 1)]["row"]
            least = weights.van + shift["fixed"] + _price_between(day, shift, ends[0], stops[customer]["row"], ends[1])
            if least < to_beat and day.suits[customer, kind] != BARRED:
                state.picked[found] = van = spare_van(day, state, kind)
                found += van != OUT
        return found
    for k in range(state.tally[0]["touched"] if where == NEARBY else len(day.vans)):
        state.picked[np.uint64(found)] = van = np.uint32(state.touched[k] if where == NEARBY else k)
        is_due = (where == NEARBY) | (not state.marks[van]["touched"])
        found += is_due & (tours[van]["count"] > 0) & (tours[van]["room"] >= needed)
    return found


@inlined
def _gaps_to_the_end_of_its_trip(day: FleetDay, state: FleetState, customer: int) -> int:
    stop, gaps = state.draft.stops[customer], 1
    while stop["after"] < day.curves.size:
        stop, gaps = state.draft.stops[stop["after"]], gaps + 1
    return gaps


@inlined
def _put_likeliest_first(state: FleetState, count: int) -> None:
    """Its price then rules out most of the others."""
    listed, likeliest, least = state.shortlist, 0, np.inf
    for k in range(count):
        each = listed[np.uint64(k)]["least"]
        likeliest, least = k if each < least else likeliest, min(each, least)
    if likeliest:
        listed[count] = listed[0]
        listed[0] = listed[likeliest]
        listed[likeliest] = listed[count]


@inlined
def shortlist(day: FleetDay, state: FleetState, weights: Weights, customer: int, where: int, to_beat: float) -> int:
    """Fill `state.shortlist`, and give its length. A customer with a source can only go in the rest of that trip."""
    source, count = day.places[customer]["source"], 0
    for k in range(_pick_vans(day, state, weights, customer, where, to_beat) if source == NO_SOURCE else 1):
        if source == NO_SOURCE:
            first, gaps = start_of(day, state.picked[k]), state.draft.tours[state.picked[k]]["count"] + 1
        else:
            first, gaps = source, _gaps_to_the_end_of_its_trip(day, state, source)
        count = _list_stretch(day, state, weights, customer, first, gaps, to_beat, count)
    if where == NEARBY and source == NO_SOURCE:
        count = _list_beside_neighbours(day, state, weights, customer, count)
    _put_likeliest_first(state, count)
    return count
