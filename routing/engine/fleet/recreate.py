"""Putting the removed customers back, each where it costs least."""

import numpy as np

from routing.engine.compiling import inlined, inner
from routing.engine.fleet.day import Day
from routing.engine.fleet.gaps import NOWHERE, Gap, Wish, cheapest_gap
from routing.engine.fleet.links import has_room, has_room_after, link, start_of, touch, unlink
from routing.engine.fleet.retime import reprice, retime
from routing.engine.fleet.state import State, Weights
from routing.engine.random_numbers import below, uniform
from routing.engine.schedule import ROUNDING

_GAPS_TRIED = 3
_AT_RANDOM_ON_SMALL_DAYS = 0.4


@inlined
def _sort_removed(day: Day, state: State) -> None:
    """By one of several keys. While some are unserved, by priority first."""
    removed, keys, short = state.removed, state.keys, state.tally[0]["kept_unserved"] > 0
    draw = uniform(state.generator) * (11 + 4 * day.has_windows + 8 * short)
    for k in range(state.tally[0]["removed"]):
        customer, place = removed[k], day.places[removed[k]]
        key = uniform(state.generator)
        if 4 <= draw < 8 and place["size"]:
            key = -place["size"]
        elif 8 <= draw < 11:
            key = -place["distance"] if draw < 10 else place["distance"]
        elif 11 <= draw < 11 + 4 * day.has_windows:
            key = min(place["closes"] - place["opens"], 1e6 + key)
        elif draw >= 11:
            key = -state.absence[customer] - key if draw % 1 < 0.5 else place["size"] + 1e-9 * key
        while k and (short * day.places[removed[k - 1]]["level"], keys[k - 1]) > (short * place["level"], key):
            removed[k], keys[k] = removed[k - 1], keys[k - 1]
            k -= 1
        removed[k], keys[k] = customer, key


@inlined
def _any_gap(day: Day, state: State, customer: int) -> Gap:
    van = below(state.generator, len(day.vans))
    tour, origin = state.draft.tours[van], start_of(day, van)
    for _ in range(below(state.generator, tour["count"] + 1)):
        origin = state.draft.stops[origin]["after"]
    fits = has_room(day, state, customer, van) and (not day.has_pickups or has_room_after(day, state, customer, origin))
    return Gap(0.0, origin if fits else NOWHERE, tour["departure"])


@inlined
def _insert_timelessly(day: Day, state: State, weights: Weights, customer: int, van: int) -> None:
    """Where nothing depends on the hour, only the two new legs change."""
    stops, tour = state.draft.stops, state.draft.tours[van]
    stop, target = stops[customer], stops[stops[customer]["after"]]
    stop["leg"] = day.least_to[customer, stops[stop["before"]]["place"]]
    onward = day.least_from[customer, target["place"]]
    tour["busy"] += stop["leg"] + day.places[customer]["service"] + onward - target["leg"]
    target["leg"], tour["minutes"] = onward, tour["busy"]
    reprice(day, tour, van, weights)


@inlined
def _insert(day: Day, state: State, weights: Weights, customer: int, punctual: bool, at_random: bool) -> bool:
    above = -np.inf
    for _ in range(_GAPS_TRIED):
        gap = (
            _any_gap(day, state, customer)
            if at_random
            else cheapest_gap(day, state, weights, Wish(customer, punctual, above))
        )
        if gap.origin == NOWHERE:
            if at_random:
                continue
            break
        van = np.int64(state.draft.stops[gap.origin]["van"])
        tour = state.draft.tours[van]
        departure, late, excess = tour["departure"], tour["late"], tour["excess"]
        touch(state, van)
        link(day, state, customer, gap.origin)
        if day.timeless and not (day.has_pickups or day.small):
            _insert_timelessly(day, state, weights, customer, van)
            return True
        tour["departure"] = min(max(gap.departure, day.vans[van]["earliest"]), day.vans[van]["latest"])
        retime(day, state, weights, van, np.bool_(True))
        if at_random or (tour["excess"] <= excess and not (punctual and tour["late"] > late + ROUNDING)):
            return True
        unlink(day, state, customer)
        tour["departure"], above = departure, gap.cost
        retime(day, state, weights, van, np.bool_(False))
    return False


@inner
def recreate(day: Day, state: State, weights: Weights, punctual: bool, allowance: float) -> bool:
    """Give up, with False, once the draft is sure to be worse: by a customer left out, or by more than `allowance`."""
    tally = state.tally[0]
    complete = allowance < np.inf and not tally["kept_unserved"]
    # Estimates and greed may never find a small day's best plan, but chance does.
    at_random = day.small and allowance < np.inf and uniform(state.generator) < _AT_RANDOM_ON_SMALL_DAYS
    _sort_removed(day, state)
    for k in range(tally["removed"]):
        customer = state.removed[k]
        if not _insert(day, state, weights, customer, punctual, at_random and uniform(state.generator) < 0.7):
            if complete:
                return False
            state.draft.unserved[tally["unserved"]] = customer
            tally["unserved"] += 1
        if complete and not day.small and added_cost(state) > allowance + weights.tune[11]:
            return False
    return True


@inlined
def added_cost(state: State) -> float:
    """Of the draft's tours over the kept ones."""
    added = 0.0
    for k in range(state.tally[0]["touched"]):
        added += state.draft.tours[state.touched[k]]["cost"] - state.kept.tours[state.touched[k]]["cost"]
    return added
