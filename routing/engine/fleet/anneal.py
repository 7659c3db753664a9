"""The compiled loop: ruin a part of the plan, recreate it, and keep it or not."""

import math

import numpy as np

from routing.engine.arrays import Ints
from routing.engine.compiling import LEAN, inlined, inner, kernel
from routing.engine.fleet.day import Day
from routing.engine.fleet.links import find_peaks, link, start_of, touch
from routing.engine.fleet.recreate import added_cost, recreate
from routing.engine.fleet.retime import free_departures, reprice, retime, schedule_between
from routing.engine.fleet.ruin import ruin
from routing.engine.fleet.state import OUT, State, Tours, Weights
from routing.engine.random_numbers import uniform
from routing.engine.schedule import ROUNDING


@inlined
def _copy_touched(day: Day, state: State, source: Tours, target: Tours, unserved: int) -> None:
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        target.tours[van], stop = source.tours[van], np.uint32(start_of(day, van))
        for kind in range(day.loads.shape[1]):
            target.carried[van, kind] = source.carried[van, kind]
        for _ in range(source.tours[van]["count"] + 2):
            target.stops[stop] = source.stops[stop]
            stop = source.stops[stop]["after"]
    for k in range(unserved):
        target.unserved[k] = source.unserved[k]
        target.stops[source.unserved[k]]["van"] = OUT
    for level in range(len(source.missing)):
        target.missing[level] = source.missing[level]


@inner
def _finish(day: Day, state: State, keep: bool) -> None:
    """Make the draft and the kept plan the same again."""
    tally = state.tally[0]
    if keep:
        tally["kept_unserved"] = tally["unserved"]
        _copy_touched(day, state, state.draft, state.kept, tally["unserved"])
    else:
        tally["unserved"] = tally["kept_unserved"]
        _copy_touched(day, state, state.kept, state.draft, tally["unserved"])
    for k in range(tally["touched"]):
        state.is_touched[state.touched[k]] = 0
        if day.has_pickups and not keep:
            find_peaks(day, state, state.touched[k])
    tally["touched"] = tally["removed"] = 0


@inlined
def _more_missing(one: Ints, other: Ints) -> int:
    """Above 0 if `one` leaves out more at the highest priority where the two differ."""
    for level in range(len(one)):
        if one[level] != other[level]:
            return one[level] - other[level]
    return 0


@inlined
def _count_missing(day: Day, state: State) -> float:
    """Return how much longer the draft's unserved have been absent than the kept plan's."""
    draft, tally, absence = state.draft, state.tally[0], 0.0
    for level in range(len(draft.missing)):
        draft.missing[level] = 0
    for k in range(tally["unserved"]):
        draft.missing[day.places[draft.unserved[k]]["level"]] += 1
        absence += state.absence[draft.unserved[k]]
    for k in range(tally["kept_unserved"]):
        absence -= state.absence[state.kept.unserved[k]]
    for k in range(tally["kept_unserved"]):
        state.absence[state.kept.unserved[k]] += 1
    return absence


@inner
def _keep_if_best(day: Day, state: State, balance: bool) -> float:
    """By `Rank`'s order. Return the kept plan's usual number of stops in a tour."""
    late = longest = minutes = fixed = 0.0
    used = 0
    for van in range(len(day.vans)):
        tour = state.kept.tours[van]
        if tour["count"]:
            late, minutes, fixed = late + tour["late"], minutes + tour["minutes"], fixed + day.vans[van]["fixed"]
            longest, used = max(longest, balance * tour["minutes"]), used + 1
    best, worse = state.best[0], float(_more_missing(state.kept.missing, state.best_missing))
    for excess in (late - best["late"], longest - best["longest"], minutes + fixed - best["minutes"] - best["fixed"]):
        worse = excess if abs(worse) <= ROUNDING else worse
    if worse < -ROUNDING:
        best["late"], best["longest"], best["minutes"], best["fixed"] = late, longest, minutes, fixed
        best["unserved"] = state.tally[0]["unserved"]
        for level in range(len(state.best_missing)):
            state.best_missing[level] = state.kept.missing[level]
        for stop in range(len(state.best_after)):
            state.best_after[stop] = state.kept.stops[stop]["after"]
    return max((len(day.customers) - state.tally[0]["unserved"]) / max(used, 1), 1.0)


@inlined
def _try_other_departures(day: Day, state: State, weights: Weights, van: int) -> None:
    """Over a stretch with about as many corners as there is time for."""
    tour, shift = state.draft.tours[van], day.vans[van]
    reach = -math.log(1 - uniform(state.generator)) * weights.tune[12] / (day.corners * (tour["count"] + 1) ** 2)
    first, last = free_departures(day, state, van)
    centre = tour["departure"]
    if uniform(state.generator) < weights.tune[13]:
        centre = first + uniform(state.generator) * (last - first)
    margin = weights.tune[14] * tour["busy"]
    first = max(centre - reach, first - margin, shift["earliest"])
    last = min(centre + reach, last + margin, shift["latest"])
    if first < last:
        found = schedule_between(day, state, van, first, last)
        if not found.excess and found.late <= tour["late"] + ROUNDING and found.minutes < tour["minutes"] - ROUNDING:
            tour["departure"] = found.departure
            retime(day, state, weights, van, np.bool_(False))


@inlined
def _is_overloaded(day: Day, state: State, van: int) -> bool:
    for kind in range(day.loads.shape[1]):
        most = state.peaks[start_of(day, van), 1, kind] if day.has_pickups else state.draft.carried[van, kind]
        if most > day.capacities[van, kind]:
            return True
    return False


@inlined
def _draft_is_acceptable(day: Day, state: State, weights: Weights, tour_length: float) -> bool:
    tally, best = state.tally[0], state.best[0]
    # Once everyone has been served on time, no plan with lateness can be the best.
    punctual = day.hard_windows or (best["late"] == 0 and best["unserved"] == 0)
    allowance = -weights.temperature * math.log(1 - uniform(state.generator))
    if not ruin(day, state, weights, tour_length):
        return False
    for k in range(tally["touched"]):
        retime(day, state, weights, state.touched[k], np.bool_(True))
        if _is_overloaded(day, state, state.touched[k]):
            return False
    if not recreate(day, state, weights, punctual, allowance):
        return False
    for k in range(tally["touched"]):
        van = state.touched[k]
        tour, shift = state.draft.tours[van], day.vans[van]
        if day.corners and tour["count"] and shift["earliest"] < shift["latest"] and not day.small:
            _try_other_departures(day, state, weights, van)
        if tour["excess"] or (punctual and tour["late"]):
            return False
    if tally["kept_unserved"]:
        allowance -= weights.absence * _count_missing(day, state)
        more = _more_missing(state.draft.missing, state.kept.missing)
        if more:
            return more < 0
    return added_cost(state) <= allowance


@inlined
def _start_from(day: Day, state: State, weights: Weights, plan: Ints) -> None:
    for van in range(len(day.vans)):
        touch(state, van)
    for k in range(len(plan)):
        link(day, state, plan[k, 0], state.draft.stops[start_of(day, plan[k, 1]) + 1]["before"])
    for van in range(len(day.vans)):
        retime(day, state, weights, van, np.bool_(False))
    _finish(day, state, np.bool_(True))
    for customer in day.customers:
        if state.draft.stops[customer]["van"] == OUT:
            state.removed[state.tally[0]["removed"]] = customer
            state.tally[0]["removed"] += 1
    recreate(day, state, weights, day.hard_windows, np.inf)
    _count_missing(day, state)
    _finish(day, state, np.bool_(True))


@kernel("pieces", "random_numbers", "schedule", **LEAN)
def anneal(day: Day, state: State, weights: Weights, balance: bool, plan: Ints, iterations: int) -> None:
    """Go on from the kept plan. A new state begins with `plan`, rows of customer and van, and whoever else fits."""
    if state.best_missing[0] > day.curves.size:
        _start_from(day, state, weights, plan)
    for van in range(len(day.vans)):
        reprice(day, state.draft.tours[van], van, weights)
        reprice(day, state.kept.tours[van], van, weights)
    tour_length = _keep_if_best(day, state, balance)
    for _ in range(iterations):
        accepted = _draft_is_acceptable(day, state, weights, tour_length)
        changed = accepted and (state.tally[0]["kept_unserved"] > 0 or abs(added_cost(state)) > ROUNDING)
        _finish(day, state, accepted)
        if changed:
            tour_length = _keep_if_best(day, state, balance)
