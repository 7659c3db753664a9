"""Where a customer seems to fit best. Prices keep every other leg as long as it is now, so they are estimates."""

from typing import NamedTuple

import numpy as np

from routing.engine.fleet.day import FleetDay, leg_minutes
from routing.engine.fleet.links import has_room, has_room_after, start_of
from routing.engine.fleet.retime import cost_of
from routing.engine.fleet.state import OUT, FleetState, Weights
from routing.engine.model.hours import ROUNDING, window_at
from routing.engine.numerics.compiling import inlined
from routing.engine.numerics.random_numbers import uniform

NOWHERE = -1
_NEIGHBOURS_TRIED = 20
# Overlooking a gap now and then keeps the same ruin from always being mended the same way.
_OVERLOOKED = 0.01
# How often every tour is looked through although a gap was found.
_SCANS, _SCANS_BEFORE_A_NEW_VAN = 0.05, 0.3


class Gap(NamedTuple):
    cost: float
    origin: np.int64
    """The stop before it."""
    departure: float
    """When the van would then best leave."""


class Request(NamedTuple):
    customer: int
    punctual: bool
    """No gap will do that makes anyone later."""
    refused_cost: float
    """Gaps that cost no more than this were tried, and their estimates were wrong."""


@inlined
def _price(
    day: FleetDay, state: FleetState, weights: Weights, request: Request, origin: np.void, there: float, onward: float
) -> tuple[float, float]:
    """The added cost and the van's departure, given the minutes of the two new legs."""
    target, place = state.draft.stops[origin["after"]], day.places[request.customer]
    tour, shift = state.draft.tours[origin["van"]], day.vans[origin["van"]]
    after = place["service"] + onward
    detour = there + after - target["leg"]
    added, late, departure = detour, 0.0, min(tour["departure"], shift["end"] - tour["busy"] - detour)
    if day.has_windows:
        ready = origin["earliest_leave"] + there
        opens, closes = window_at(place, ready)
        begin = max(ready, opens)
        late = max(begin - closes, 0.0) + max(begin + after - target["latest_ready"], 0.0) * max(
            target["late_stops"], 1
        )
        if late > ROUNDING and request.punctual:
            return np.inf, departure
        if begin + after + tour["busy"] - origin["busy"] - target["leg"] > shift["end"] + ROUNDING:
            return np.inf, departure
        first = max(begin, target["earliest_ready"] - after)
        last = min(origin["latest_leave"] + there, max(begin, min(closes, target["latest_ready"] - after)))
        added += max(first - last, 0.0) - (tour["minutes"] - tour["busy"] if tour["count"] else 0.0)
        ahead = origin["busy"] + there
        departure = min(max(departure, first - ahead), last - ahead)
    if not tour["count"]:
        added += tour["busy"]
    if tour["minutes"] + added > shift["longest"] + ROUNDING:
        return np.inf, departure
    added += day.moving[request.customer, shift["kind"]]
    cost = added + weights.lateness * late if tour["count"] else added + weights.lateness * late + shift["fixed"]
    if weights.unfairness:
        work = tour["minutes"] + tour["moved"]
        cost += cost_of(work + added, 0.0, weights) - cost_of(work, 0.0, weights) - added
    return cost, departure


@inlined
def _better_gap(day: FleetDay, state: FleetState, weights: Weights, request: Request, after: int, best: Gap) -> Gap:
    customer, origin = request.customer, state.draft.stops[after]
    here, there = origin["place"], state.draft.stops[origin["after"]]["place"]
    first_leg, second_leg = day.least_to[customer, here], day.least_from[customer, there]
    cost, departure = _price(day, state, weights, request, origin, first_leg, second_leg)
    if cost >= best.cost or (day.has_pickups and not has_room_after(day, state, customer, after)):
        return best
    if day.corners:
        leave = origin["leave"] + departure - state.draft.tours[origin["van"]]["departure"]
        place = day.places[customer]
        if day.has_windows:
            leave = max(leave, origin["earliest_leave"])
        first_leg = leg_minutes(day, here, customer, leave)
        second_leg = leg_minutes(day, customer, there, max(leave + first_leg, place["opens"]) + place["service"])
        cost, departure = _price(day, state, weights, request, origin, first_leg, second_leg)
    if request.refused_cost < cost < best.cost and uniform(state.generator) > _OVERLOOKED:
        return Gap(cost, np.int64(after), departure)
    return best


@inlined
def _best_in_tour(day: FleetDay, state: FleetState, weights: Weights, request: Request, van: int, best: Gap) -> Gap:
    stops, after, closes = state.draft.stops, np.uint32(start_of(day, van)), day.places[request.customer]["closes"]
    for _ in range(state.draft.tours[van]["count"] + 1):
        if day.has_windows and request.punctual and stops[after]["earliest_leave"] > closes:
            break
        best = _better_gap(day, state, weights, request, after, best)
        after = stops[after]["after"]
    return best


@inlined
def spare_van(day: FleetDay, state: FleetState, kind: int) -> int:
    """One of this kind that stays in, or `OUT`."""
    if not state.draft.tours[state.spare[kind]]["count"]:
        return state.spare[kind]
    for van in range(day.kinds[kind], day.kinds[kind + 1]):
        if not state.draft.tours[van]["count"]:
            state.spare[kind] = van
            return van
    return OUT


@inlined
def cheapest_gap(day: FleetDay, state: FleetState, weights: Weights, request: Request) -> Gap:
    """In the tours being rebuilt, beside the customer's neighbours or in a spare van. Failing that, anywhere."""
    stops, tours, customer = state.draft.stops, state.draft.tours, request.customer
    best = Gap(np.inf, np.int64(NOWHERE), 0.0)
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        if tours[van]["count"] and has_room(day, state, customer, van):
            best = _best_in_tour(day, state, weights, request, van, best)
    for rank in range(min(day.neighbours.shape[1], _NEIGHBOURS_TRIED)):
        neighbour = np.uint32(day.neighbours[customer, rank])
        van = stops[neighbour]["van"]
        if van != OUT and not state.is_touched[van] and has_room(day, state, customer, van):
            for after in (neighbour, stops[neighbour]["before"]):
                best = _better_gap(day, state, weights, request, after, best)
    nearby = best.cost
    for kind in range(len(state.spare)):
        van = spare_van(day, state, kind) if day.allowed[customer, kind] else OUT
        if van != OUT:
            best = _better_gap(day, state, weights, request, np.uint32(start_of(day, van)), best)
    chance = _SCANS_BEFORE_A_NEW_VAN if best.cost < nearby else _SCANS
    if best.origin == NOWHERE or uniform(state.generator) < chance:
        for van in range(len(tours)):
            if tours[van]["count"] and not state.is_touched[van] and has_room(day, state, customer, van):
                best = _best_in_tour(day, state, weights, request, van, best)
    return best
