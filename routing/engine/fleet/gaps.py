"""Where a customer seems to fit best."""

from typing import NamedTuple

import numpy as np

from routing.engine.fleet.day import (
    BARRED,
    COLLECTED,
    FIRST_TRIP,
    HANDED,
    LATER_TRIP,
    LOADED,
    NO_SOURCE,
    STRANGER,
    FleetDay,
)
from routing.engine.fleet.links import is_new_door, is_reload, spare_van, start_of
from routing.engine.fleet.prices import Detour, drive_to, overload_price, pass_through, price_of, rejoin, serve, visit
from routing.engine.fleet.state import ABOARD, MOST_AFTER, MOST_BEFORE, OUT, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, typed
from routing.engine.numerics.random_numbers import uniform

NOWHERE = typed(-1)
SAME_TRIP, RELOAD_BEFORE, RELOAD_AFTER = map(typed, range(3))
_NEIGHBOURS_TRIED = 20
# Overlooking a gap now and then keeps the same ruin from always being mended the same way.
_OVERLOOKED = 0.01
# How often every tour is looked through although a gap was found.
_SCANS, _SCANS_BEFORE_A_NEW_VAN = 0.05, 0.3


class Gap(NamedTuple):
    price: float
    origin: int
    """The stop before it."""
    second: int
    """For a pair, the stop before the delivery."""
    trip: int
    departure: float
    """When the van would then best leave."""


class Request(NamedTuple):
    customer: int
    delivery: int
    """A customer whose goods are collected at the first, to be placed with it. Otherwise `NOWHERE`."""
    refused_price: float
    """Gaps that cost no more than this were tried, and their estimates were wrong."""


@inlined
def _entry_price(day: FleetDay, state: FleetState, weights: Weights, customer: int, van: int) -> float:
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
        price += shift["fixed"] + shift["per_minute"] * tour["busy"] + shift["per_km"] * tour["km"]
    return price


@inlined
def _is_in_turn(day: FleetDay, state: FleetState, customer: int, origin: int, target: int) -> bool:
    """Whether the positions of the customers on either side allow it."""
    stops, places = state.draft.stops, day.places
    origin = typed(stops[origin]["before"] if is_reload(day, origin) else origin)
    target = typed(stops[target]["after"] if is_reload(day, target) else target)
    if origin < day.curves.size and places[origin]["turn"] > places[customer]["turn"]:
        return False
    return target >= day.curves.size or places[target]["turn"] >= places[customer]["turn"]


@inlined
def _order_price(day: FleetDay, state: FleetState, weights: Weights, customer: int, after: int, trip: int) -> float:
    """For the rules that `survey` checks."""
    origin, place, loads = state.draft.stops[after], day.places[customer], state.draft.loads
    van, target, overload = origin["van"], typed(origin["after"]), 0.0
    for kind in range(loads.shape[2] if trip == SAME_TRIP else 0):
        until, onward, room = loads[after, MOST_BEFORE, kind], loads[after, MOST_AFTER, kind], day.capacities[van, kind]
        most = max(until + day.goods[customer, LOADED, kind], onward + day.goods[customer, COLLECTED, kind])
        overload += max(most - room, 0.0) - max(max(until, onward) - room, 0.0)
    in_first_trip = origin["head"] == start_of(day, van) and trip != RELOAD_BEFORE
    if day.vans[van]["away"] and place["trip"] == (LATER_TRIP if in_first_trip else FIRST_TRIP):
        return np.inf
    if in_first_trip and place["ready"] > day.vans[van]["leaves_by"] + ROUNDING:
        return np.inf
    if state.draft.tours[van]["stops"] >= day.vans[van]["max_stops"]:
        before = after < day.curves.size and day.places[after]["door"] == place["door"]
        if not before and not (target < day.curves.size and day.places[target]["door"] == place["door"]):
            return np.inf
    return overload_price(weights, overload) if _is_in_turn(day, state, customer, after, target) else np.inf


@inlined
def _has_room_for(day: FleetDay, state: FleetState, delivery: int, stop: int) -> bool:
    """Whether a pair's goods can be on board too as the van leaves this stop."""
    van = state.draft.stops[stop]["van"]
    for kind in range(day.goods.shape[2]):
        if state.draft.loads[stop, ABOARD, kind] + day.goods[delivery, HANDED, kind] > day.capacities[van, kind]:
            return False
    return True


@inlined
def _setting_out(day: FleetDay, state: FleetState, customer: int, after: int, trip: int) -> Detour:
    """The van as it leaves for the customer, with the goods on board."""
    origin, place = state.draft.stops[after], day.places[customer]
    van, now, late = day.vans[origin["van"]], origin["leave"], 0.0
    earliest, latest = origin["earliest_leave"], origin["latest_leave"]
    if trip == RELOAD_AFTER:
        earliest, latest = max(van["earliest"], place["ready"]), max(van["latest"], place["ready"])
    elif trip == SAME_TRIP and place["ready"] > -np.inf:
        head = state.draft.stops[origin["head"]]
        late = max(place["ready"] - head["service"] - head["latest_ready"], 0.0)
        held_back = place["ready"] + origin["busy"] - head["busy"]
        earliest, latest = (
            max(earliest, held_back),
            latest if is_reload(day, origin["head"]) else max(latest, held_back),
        )
    if day.corners and day.has_windows:
        leg = day.least_to[customer, origin["place"]]
        now = max(min(max(now, min(place["opens"] - leg, latest)), place["closes"] - leg), earliest)
    way = Detour(origin["place"], now, earliest, latest, late, 0.0, 0.0)
    if trip == RELOAD_BEFORE:
        way = serve(drive_to(day, state, way, van["depot"]), place["ready"] - van["reload"], np.inf, van["reload"])
    return way


@inlined
def _priced(day: FleetDay, state: FleetState, weights: Weights, request: Request, after: int, trip: int) -> Gap:
    """For a pair, with the best place for its delivery in the rest of the trip."""
    stops, customer, delivery = state.draft.stops, request.customer, request.delivery
    van, best = day.vans[stops[after]["van"]], Gap(np.inf, NOWHERE, NOWHERE, typed(trip), 0.0)
    way = visit(day, state, _setting_out(day, state, customer, after, trip), stops[customer])
    passed, second = typed(after), typed(customer)
    while delivery == NOWHERE or trip != SAME_TRIP or _has_room_for(day, state, delivery, passed):
        onward = way if delivery == NOWHERE else visit(day, state, way, stops[delivery])
        if weights.punctual and onward.late > ROUNDING:
            break
        if trip == RELOAD_AFTER:
            opens = stops[after]["opens"] - van["reload"]
            onward = serve(drive_to(day, state, onward, van["depot"]), opens, np.inf, van["reload"])
        passed = typed(stops[passed]["after"])
        price, departure = price_of(day, state, weights, rejoin(day, state, onward, stops[passed]), stops[passed])
        if price < best.price and (delivery == NOWHERE or _is_in_turn(day, state, delivery, second, passed)):
            best = Gap(price, typed(after), second, typed(trip), departure)
        if delivery == NOWHERE or trip != SAME_TRIP or passed >= day.curves.size:
            break
        way, second = pass_through(state, rejoin(day, state, way, stops[passed]), stops[passed]), passed
    return best


@inlined
def _pass_dear_gaps(
    day: FleetDay, state: FleetState, weights: Weights, customer: int, after: int, gaps: int, to_beat: float
) -> tuple[int, int, float]:
    """A quick look, which rules out most gaps. It stops at the ends of trips, where a reload may help.

    Gives the stop before the next gap that is worth pricing, the gaps left from there, and the least that it costs.
    """
    stops, row = state.draft.stops, np.uint64(customer)
    origin, stop = stops[after], stops[row]
    van, tour = day.vans[np.uint32(origin["van"])], state.draft.tours[np.uint32(origin["van"])]
    timed, opens, closes, service = day.has_windows and weights.punctual, stop["opens"], stop["closes"], stop["service"]
    per_minute, per_km = van["per_minute"], van["per_km"]
    anyway = per_minute * (service - (tour["minutes"] - tour["busy"] if day.has_windows and tour["count"] else 0.0))
    while gaps:
        target, least = stops[origin["after"]], np.inf
        if timed and origin["earliest_leave"] > closes + ROUNDING:
            break
        if not timed or opens + service <= target["latest_ready"] + ROUNDING:
            there, onward = day.least_to[row, origin["place"]], day.least_from[row, target["place"]]
            least = anyway + per_minute * (there + onward - target["leg"])
            if day.has_km:
                least += per_km * (day.km_to[row, origin["place"]] + day.km_from[row, target["place"]] - target["km"])
            begin = max(origin["earliest_leave"] + there, opens)
            if timed and max(begin - closes, begin + service + onward - target["latest_ready"]) > ROUNDING:
                least = np.inf
        if least < to_beat or (day.has_reloads and _own_trip(day, state, after) != SAME_TRIP):
            return after, gaps, least
        after, origin, gaps = origin["after"], target, gaps - 1
    return after, 0, np.inf


@inlined
def _least_for_a_trip(day: FleetDay, state: FleetState, customer: int, after: int) -> float:
    """Out from the depot and back, where the van passes there anyway."""
    origin = state.draft.stops[after]
    van, tour = day.vans[origin["van"]], state.draft.tours[origin["van"]]
    if van["finish"] != van["depot"] or van["away"]:
        return -np.inf
    minutes = day.least_to[customer, van["depot"]] + day.least_from[customer, van["depot"]]
    km = day.km_to[customer, van["depot"]] + day.km_from[customer, van["depot"]]
    return van["per_minute"] * (minutes - tour["minutes"] + tour["busy"]) + van["per_km"] * km


@inlined
def _own_trip(day: FleetDay, state: FleetState, after: int) -> int:
    """How a customer could have a trip of its own in this gap, or else `SAME_TRIP`."""
    origin = state.draft.stops[after]
    van, at_start = day.vans[origin["van"]], after == start_of(day, origin["van"])
    if van["reload"] < 0:
        return SAME_TRIP
    if origin["after"] >= day.curves.size:
        return RELOAD_BEFORE if after < day.curves.size or (at_start and van["away"]) else SAME_TRIP
    return RELOAD_AFTER if at_start and not van["away"] else SAME_TRIP


@inlined
def _stretch(day: FleetDay, state: FleetState, customer: int, turn: int, to_beat: float) -> tuple[int, int]:
    """A stop, and how many gaps to try from there on.

    In turn: the tours being rebuilt, beside the customer's neighbours, a spare van of each kind, and the other tours.
    """
    stops, tours = state.draft.stops, state.draft.tours
    if turn < state.tally[0]["touched"]:
        count = typed(tours[state.touched[turn]]["count"])
        return start_of(day, state.touched[turn]), count + 1 if count else 0
    turn -= state.tally[0]["touched"]
    if turn < _neighbours_tried(day):
        stop = stops[day.neighbours[np.uint64(customer), np.uint64(turn)]]
        return typed(stop["before"]), 0 if stop["van"] == OUT or state.marks[np.uint32(stop["van"])]["touched"] else 2
    turn -= _neighbours_tried(day)
    if turn < len(state.spare):
        shift = day.vans[day.kinds[turn]]
        least = shift["per_minute"] * day.least_to[customer, shift["start"]] + shift["fixed"]
        least += shift["per_km"] * day.km_to[customer, shift["start"]]
        van = spare_van(day, state, turn) if least < to_beat and day.suits[customer, turn] != BARRED else OUT
        return start_of(day, van), 0 if van == OUT else 1
    van = turn - len(state.spare)
    count = typed(tours[van]["count"])
    return start_of(day, van), count + 1 if count and not state.marks[van]["touched"] else 0


@inlined
def _rest_of_trip(day: FleetDay, state: FleetState, customer: int) -> tuple[int, int]:
    stop, gaps = state.draft.stops[customer], 1
    while stop["after"] < day.curves.size:
        stop, gaps = state.draft.stops[stop["after"]], gaps + 1
    return typed(customer), gaps


@inlined
def _neighbours_tried(day: FleetDay) -> int:
    return min(day.neighbours.shape[1], _NEIGHBOURS_TRIED)


@inlined
def cheapest_gap(day: FleetDay, state: FleetState, weights: Weights, request: Request) -> Gap:
    """A customer whose source is on a tour can only go in the rest of that trip."""
    stops, customer, source = state.draft.stops, request.customer, day.places[request.customer]["source"]
    best = Gap(np.inf, NOWHERE, NOWHERE, SAME_TRIP, 0.0)
    nearby = state.tally[0]["touched"] + _neighbours_tried(day) + len(state.spare)
    for turn in range(nearby + len(day.vans) if source == NO_SOURCE else 1):
        if turn == nearby and best.origin != NOWHERE:
            is_new = best.trip != SAME_TRIP or not state.draft.tours[stops[best.origin]["van"]]["count"]
            if uniform(state.generator) > (_SCANS_BEFORE_A_NEW_VAN if is_new else _SCANS):
                break
        if source == NO_SOURCE:
            first, gaps = _stretch(day, state, customer, turn, best.price)
        else:
            first, gaps = _rest_of_trip(day, state, source)
        if not gaps:
            continue
        entry, after = (
            _entry_price(day, state, weights, np.uint64(customer), np.uint32(stops[first]["van"])),
            np.uint32(first),
        )
        if entry > 0 and entry >= best.price:
            continue
        while gaps:
            after, gaps, least = _pass_dear_gaps(day, state, weights, customer, after, gaps, best.price - entry)
            if not gaps:
                break
            trip = SAME_TRIP
            own = _own_trip(day, state, after) if day.has_reloads and source == NO_SOURCE else SAME_TRIP
            while True:
                if entry + least < best.price:
                    more = _order_price(day, state, weights, customer, after, trip) if day.intricate else 0.0
                    if more < np.inf and entry + least + more < best.price:
                        gap = _priced(day, state, weights, request, after, trip)
                        price = entry + more + gap.price
                        if request.refused_price < price < best.price and uniform(state.generator) > _OVERLOOKED:
                            best = Gap(price, gap.origin, gap.second, gap.trip, gap.departure)
                if trip == own:
                    break
                trip, least = own, _least_for_a_trip(day, state, customer, after)
            after, gaps = stops[after]["after"], gaps - 1
    return best
