"""Where a customer seems to fit best."""

from typing import NamedTuple

import numpy as np

from routing.engine.fleet.day import (
    COLLECTED,
    FIRST_TRIP,
    HANDED,
    LATER_TRIP,
    LOADED,
    NO_SOURCE,
    FleetDay,
)
from routing.engine.fleet.links import depot_row, is_reload, start_of
from routing.engine.fleet.prices import Detour, drive_to, overload_price, pass_through, price_of, rejoin, serve, visit
from routing.engine.fleet.shortlist import EVERYWHERE, RELOAD_AFTER, RELOAD_BEFORE, SAME_TRIP, entry_price, shortlist
from routing.engine.fleet.state import ABOARD, MOST_AFTER, MOST_BEFORE, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, typed
from routing.engine.numerics.random_numbers import uniform

NOWHERE = typed(-1)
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
        leg = day.least_to[place["row"], origin["row"]]
        now = max(min(max(now, min(place["opens"] - leg, latest)), place["closes"] - leg), earliest)
    way = Detour(origin["row"], now, earliest, latest, late, 0.0, 0.0)
    if trip == RELOAD_BEFORE:
        way = serve(
            drive_to(day, state, way, depot_row(day, van)), place["ready"] - van["reload"], np.inf, van["reload"]
        )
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
            onward = serve(drive_to(day, state, onward, depot_row(day, van)), opens, np.inf, van["reload"])
        passed = typed(stops[passed]["after"])
        price, departure = price_of(day, state, weights, rejoin(day, state, onward, stops[passed]), stops[passed])
        if price < best.price and (delivery == NOWHERE or _is_in_turn(day, state, delivery, second, passed)):
            best = Gap(price, typed(after), second, typed(trip), departure)
        if delivery == NOWHERE or trip != SAME_TRIP or passed >= day.curves.size:
            break
        way, second = pass_through(state, rejoin(day, state, way, stops[passed]), stops[passed]), passed
    return best


@inlined
def _is_worth_a_scan(state: FleetState, best: Gap) -> bool:
    if best.origin == NOWHERE:
        return True
    is_new = best.trip != SAME_TRIP or not state.draft.tours[state.draft.stops[best.origin]["van"]]["count"]
    return uniform(state.generator) < (_SCANS_BEFORE_A_NEW_VAN if is_new else _SCANS)


@inlined
def cheapest_gap(day: FleetDay, state: FleetState, weights: Weights, request: Request) -> Gap:
    customer, best = np.uint64(request.customer), Gap(np.inf, NOWHERE, NOWHERE, SAME_TRIP, 0.0)
    for where in range(EVERYWHERE + 1 if day.places[customer]["source"] == NO_SOURCE else 1):
        if where == EVERYWHERE and not _is_worth_a_scan(state, best):
            break
        for k in range(shortlist(day, state, weights, customer, where, best.price)):
            listed = state.shortlist[np.uint64(k)]
            after, trip = listed["origin"], typed(listed["trip"])
            if listed["least"] >= best.price - ROUNDING or (after == best.origin and trip == best.trip):
                continue
            price = _order_price(day, state, weights, customer, after, trip) if day.intricate else 0.0
            if price == np.inf:
                continue
            price += entry_price(day, state, weights, customer, np.uint32(state.draft.stops[after]["van"]))
            if price == np.inf:
                continue
            gap = _priced(day, state, weights, request, after, trip)
            price += gap.price
            if request.refused_price < price < best.price and uniform(state.generator) > _OVERLOOKED:
                best = Gap(price, gap.origin, gap.second, gap.trip, gap.departure)
    return best
