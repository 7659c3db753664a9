"""Putting the removed customers back, each where it costs least."""

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.gaps import NOWHERE, Gap, Request, cheapest_gap
from routing.engine.fleet.links import has_room, has_room_after, link, start_of, touch, unlink
from routing.engine.fleet.reschedule import try_other_schedules
from routing.engine.fleet.retime import ANY_SLOT, reprice, retime
from routing.engine.fleet.state import FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.random_numbers import below, uniform

# Who is put back first, each as often as it is to be drawn.
_ANY, _LARGEST, _FARTHEST, _NEAREST, _NARROWEST, _SMALLEST, _LONGEST_OUT = range(7)
_ORDERS = np.repeat(np.arange(7), [4, 4, 2, 1, 4, 4, 4])
_GAPS_TRIED = 3
# How often priorities decide the order. Always would keep a lower one from taking the only gap that suits it.
_BY_PRIORITY = 0.8
# The share of thorough iterations that draw gaps at random, and of their customers that get such a gap.
_RANDOM_ITERATIONS, _RANDOM_GAPS = 0.7, 0.7


@inlined
def _sort_key(day: FleetDay, state: FleetState, customer: int, order: int) -> float:
    place, chance = day.places[customer], uniform(state.generator)
    if order == _LARGEST and place["size"]:
        return -place["size"]
    if order == _FARTHEST:
        return -place["distance"]
    if order == _NEAREST:
        return place["distance"]
    if order == _NARROWEST:
        return min(place["closes"] - place["opens"], 1e6 + chance)
    if order == _SMALLEST:
        return place["size"] + 1e-9 * chance
    if order == _LONGEST_OUT:
        return -state.absence[customer] - chance
    return chance


@inlined
def _sort_removed(day: FleetDay, state: FleetState, first: bool) -> None:
    """In an order drawn by lot. For the `first` plan, and mostly while some are unserved, by priority before that."""
    removed, keys, short = state.removed, state.keys, state.tally[0]["kept_unserved"] > 0 or first
    order = _ORDERS[below(state.generator, len(_ORDERS))]
    while (order == _NARROWEST and not day.has_windows) or (order >= _SMALLEST and not short):
        order = _ORDERS[below(state.generator, len(_ORDERS))]
    by_priority = first or (short and uniform(state.generator) < _BY_PRIORITY)
    for k in range(state.tally[0]["removed"]):
        customer = removed[k]
        level, key = day.places[customer]["level"], _sort_key(day, state, customer, order)
        while k and (day.places[removed[k - 1]]["level"] if by_priority else level, keys[k - 1]) > (level, key):
            removed[k], keys[k] = removed[k - 1], keys[k - 1]
            k -= 1
        removed[k], keys[k] = customer, key


@inlined
def _any_gap(day: FleetDay, state: FleetState, customer: int) -> Gap:
    van = below(state.generator, len(day.vans))
    tour, origin = state.draft.tours[van], start_of(day, van)
    for _ in range(below(state.generator, tour["count"] + 1)):
        origin = state.draft.stops[origin]["after"]
    fits = has_room(day, state, customer, van) and (not day.has_pickups or has_room_after(day, state, customer, origin))
    return Gap(0.0, np.int64(origin if fits else NOWHERE), tour["departure"])


@inlined
def is_broken(tour: np.void, punctual: bool) -> bool:
    return tour["excess"] > 0 or (punctual and tour["late"] > 0)


@inlined
def _insert_timelessly(day: FleetDay, state: FleetState, weights: Weights, customer: int, van: int) -> None:
    """Where nothing depends on the hour, only the two new legs change."""
    stops, tour = state.draft.stops, state.draft.tours[van]
    stop, target = stops[customer], stops[stops[customer]["after"]]
    stop["leg"] = day.least_to[customer, stops[stop["before"]]["place"]]
    onward = day.least_from[customer, target["place"]]
    tour["busy"] += stop["leg"] + day.places[customer]["service"] + onward - target["leg"]
    target["leg"], tour["minutes"] = onward, tour["busy"]
    tour["excess"] = max(tour["minutes"] - day.vans[van]["longest"] - ROUNDING, 0.0)
    reprice(day, tour, van, weights)


@inlined
def _insert(day: FleetDay, state: FleetState, weights: Weights, customer: int, punctual: bool, at_random: bool) -> bool:
    refused_cost = -np.inf
    for _ in range(_GAPS_TRIED):
        gap = (
            _any_gap(day, state, customer)
            if at_random
            else cheapest_gap(day, state, weights, Request(customer, punctual, refused_cost))
        )
        if gap.origin == NOWHERE:
            if at_random:
                continue
            break
        van = np.int64(state.draft.stops[gap.origin]["van"])
        tour = state.draft.tours[van]
        departure = tour["departure"]
        touch(state, van)
        link(day, state, customer, gap.origin)
        if day.timeless and not (day.has_pickups or at_random):
            _insert_timelessly(day, state, weights, customer, van)
            return True
        tour["departure"] = min(max(gap.departure, day.vans[van]["earliest"]), day.vans[van]["latest"])
        retime(day, state, weights, van, np.bool_(True), np.int64(ANY_SLOT))
        if day.vans[van]["break_minutes"] and is_broken(tour, punctual) and not state.tally[0]["thorough"]:
            try_other_schedules(day, state, weights, van, np.bool_(True))
        # A random gap may break a rule for now: the next customer can be a short cut.
        if at_random or not is_broken(tour, punctual):
            return True
        unlink(day, state, customer)
        tour["departure"], refused_cost = departure, gap.cost
        retime(day, state, weights, van, np.bool_(False), np.int64(ANY_SLOT))
    return False


@inner
def recreate(day: FleetDay, state: FleetState, weights: Weights, punctual: bool, allowance: float) -> bool:
    """Give up, with False, once the draft is sure to be worse: by a customer left out, or by more than `allowance`."""
    tally = state.tally[0]
    complete = allowance < np.inf and not tally["kept_unserved"]
    # The cheapest gap for each customer in turn does not lead to every plan.
    at_random = tally["thorough"] > 0 and uniform(state.generator) < _RANDOM_ITERATIONS
    _sort_removed(day, state, allowance == np.inf)
    for k in range(tally["removed"]):
        customer = state.removed[k]
        if not _insert(day, state, weights, customer, punctual, at_random and uniform(state.generator) < _RANDOM_GAPS):
            if complete:
                return False
            state.draft.unserved[tally["unserved"]] = customer
            tally["unserved"] += 1
        if complete and not tally["thorough"] and added_cost(state) > allowance:
            return False
    return True


@inlined
def added_cost(state: FleetState) -> float:
    """Of the draft's tours over the kept ones."""
    added = 0.0
    for k in range(state.tally[0]["touched"]):
        added += state.draft.tours[state.touched[k]]["cost"] - state.kept.tours[state.touched[k]]["cost"]
    return added
