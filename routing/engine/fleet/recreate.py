"""Putting the removed customers back, each where it costs least."""

import numpy as np

from routing.engine.fleet.day import BARRED, NO_SOURCE, FleetDay
from routing.engine.fleet.gaps import NOWHERE, Gap, Request, cheapest_gap
from routing.engine.fleet.links import free_reload, link, move, start_of, touch
from routing.engine.fleet.prices import added_price
from routing.engine.fleet.reschedule import is_broken, refresh, refresh_all, try_other_schedules
from routing.engine.fleet.shortlist import RELOAD_AFTER, RELOAD_BEFORE, SAME_TRIP
from routing.engine.fleet.state import OUT, FleetState, Weights
from routing.engine.numerics.compiling import inlined, inner, typed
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
        return -place["size"] - 1e-9 * chance
    if order == _FARTHEST:
        return -place["distance"]
    if order == _NEAREST:
        return place["distance"]
    if order == _NARROWEST:
        return min(place["closes"] - place["opens"], 1e6) + 1e-6 * chance
    if order == _SMALLEST:
        return place["size"] + 1e-9 * chance
    if order == _LONGEST_OUT:
        return -state.absence[customer] - chance
    return chance


@inlined
def _sort_removed(day: FleetDay, state: FleetState) -> None:
    """In an order drawn by lot. For a first plan, and mostly while some are unserved, by priority before that."""
    removed, keys, first = state.removed, state.keys, not state.tally[0]["loaded"]
    short = first or state.tally[0]["kept_unserved"] > 0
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
    stops, generator, source = state.draft.stops, state.generator, day.places[customer]["source"]
    van = below(generator, len(day.vans)) if source == NO_SOURCE else stops[source]["van"]
    origin, trip = start_of(day, van) if source == NO_SOURCE else source, SAME_TRIP
    for _ in range(below(generator, state.draft.tours[van]["count"] + 1)):
        origin = origin if stops[origin]["after"] == start_of(day, van) + 1 else stops[origin]["after"]
    if day.vans[van]["reload"] >= 0 and uniform(generator) < 0.5:
        trip = RELOAD_BEFORE if uniform(generator) < 0.5 else RELOAD_AFTER
    if day.suits[customer, day.vans[van]["kind"]] == BARRED or state.marks[van]["closed"]:
        origin = NOWHERE
    return Gap(-np.inf, typed(origin), typed(customer), typed(trip), state.draft.tours[van]["departure"])


@inlined
def _insert(day: FleetDay, state: FleetState, weights: Weights, customer: int, delivery: int, at_random: bool) -> bool:
    refused_price = -np.inf
    for _ in range(_GAPS_TRIED):
        request = Request(customer, delivery, refused_price)
        gap = _any_gap(day, state, customer) if at_random else cheapest_gap(day, state, weights, request)
        if gap.origin == NOWHERE:
            if at_random:
                continue
            break
        van = typed(state.draft.stops[gap.origin]["van"])
        tour, reload = state.draft.tours[van], NOWHERE
        departure, tour["departure"] = tour["departure"], gap.departure
        touch(state, van)
        link(day, state, customer, gap.origin)
        if delivery != NOWHERE:
            move(day, state, delivery, gap.second)
        if gap.trip != SAME_TRIP:
            reload, last = free_reload(day, state), customer if delivery == NOWHERE else delivery
            move(day, state, reload, gap.origin if gap.trip == RELOAD_BEFORE else last)
        refresh(day, state, van, gap.origin, customer)
        broken = is_broken(day, state, van, weights.punctual)
        if broken and day.vans[van]["break_minutes"] and not state.tally[0]["thorough"]:
            try_other_schedules(day, state, van, broken)
            broken = is_broken(day, state, van, weights.punctual)
        # A random gap may break a rule for now: the next customer can be a short cut.
        if not (broken and not at_random) and not (tour["overload"] and weights.overload == np.inf):
            return True
        for stop in (customer, delivery, reload):
            if stop != NOWHERE:
                move(day, state, stop, OUT)
        tour["departure"], refused_price = departure, gap.price
        refresh_all(day, state, van)
    return False


@inlined
def _insert_linked(day: FleetDay, state: FleetState, weights: Weights, lead: int, at_random: bool) -> bool:
    """The lead goes in together with its first delivery, and then the others one by one. It is all or none."""
    customer, following = lead, typed(day.places[lead]["next_linked"])
    delivery = NOWHERE if following == lead else following
    while _insert(day, state, weights, customer, delivery, at_random):
        customer, delivery = typed(day.places[customer if delivery == NOWHERE else delivery]["next_linked"]), NOWHERE
        if customer == lead:
            return True
    van = typed(state.draft.stops[lead]["van"])
    if van != OUT:
        while lead != customer:
            move(day, state, lead, OUT)
            lead = typed(day.places[lead]["next_linked"])
        refresh_all(day, state, van)
    return False


@inlined
def absence_price(day: FleetDay, state: FleetState, weights: Weights, lead: int) -> float:
    """Of leaving out a customer and those linked to it."""
    count, other = 1, day.places[lead]["next_linked"]
    while other != lead:
        count, other = count + 1, day.places[other]["next_linked"]
    return count * weights.unserved + weights.absence * state.absence[lead]


@inner
def recreate(day: FleetDay, state: FleetState, weights: Weights, allowance: float) -> bool:
    """Give up, with False, once the draft and those it leaves out cost over `allowance` more than the kept plan."""
    tally = state.tally[0]
    # The cheapest gap for each customer in turn does not lead to every plan.
    at_random = tally["thorough"] > 0 and uniform(state.generator) < _RANDOM_ITERATIONS
    _sort_removed(day, state)
    for k in range(tally["removed"]):
        customer = state.removed[k]
        if not _insert_linked(day, state, weights, customer, at_random and uniform(state.generator) < _RANDOM_GAPS):
            allowance -= absence_price(day, state, weights, customer)
            state.draft.unserved[tally["unserved"]] = customer
            tally["unserved"] += 1
        if added_price(day, state, weights) > allowance:
            return False
    return True
