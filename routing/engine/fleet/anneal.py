"""The compiled loop: ruin a part of the plan, recreate it, and keep it or not."""

import math

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.exchanges import change_van, exchange_tails, refit
from routing.engine.fleet.keeping import count_missing, deciding_level, finish, is_best, remember_kept
from routing.engine.fleet.links import free_reload, move, start_of, take, touch
from routing.engine.fleet.prices import added_price, length_of
from routing.engine.fleet.recreate import absence_price, recreate
from routing.engine.fleet.reschedule import is_broken, refresh_all, reschedule, try_other_schedules
from routing.engine.fleet.ruin import remove_groups, remove_strings, take_unserved
from routing.engine.fleet.state import NEVER, OUT, RELOAD, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.compiling import LEAN, inlined, inner, kernel, typed
from routing.engine.numerics.random_numbers import uniform
from routing.engine.numerics.references import refer_to

# The longer the best plan stands, the more iterations are thorough: they take the evaluator's schedules, try unlikely
# gaps and are never cut short. Their share begins at the first figure and ends at the second.
_FEWEST_THOROUGH, _MOST_THOROUGH = 0.01, 0.5
# The shares of iterations with each of the moves in `exchanges`.
_TAILS_EXCHANGED, _VANS_CHANGED, _REFITS = 0.12, 0.05, 0.2


@inlined
def _load(day: FleetDay, state: FleetState, plan: Ints) -> None:
    """Into a state where no van goes out. Whoever is on no tour is then removed."""
    stops, tours = state.draft.stops, state.draft.tours
    state.tally[0]["thorough"] = 0
    for k in range(len(plan)):
        stop = free_reload(day, state) if plan[k, 0] == RELOAD else plan[k, 0]
        move(day, state, stop, typed(stops[start_of(day, plan[k, 1]) + 1]["before"]))
    for van in range(len(day.vans)):
        if not state.marks[van]["closed"]:
            departure = tours[van]["departure"]
            touch(state, van)
            refresh_all(day, state, van)
            if tours[van]["count"] and (tours[van]["excess"] > ROUNDING or not day.steady):
                reschedule(day, state, van, departure, departure)
    for k in range(state.tally[0]["customers"]):
        customer = state.customers[k]
        if stops[customer]["van"] == OUT and day.places[customer]["lead"] == customer:
            take(state, customer)


@inlined
def _ruin(day: FleetDay, state: FleetState, weights: Weights) -> bool:
    """False if what is left cannot become a plan."""
    stops, tally, generator = state.draft.stops, state.tally[0], state.generator
    # Going from each customer to the next in its area finds most of what an iteration reads still in the cache.
    tally["turn"] = (tally["turn"] + 1) % tally["customers"]
    centre = state.customers[tally["turn"]]
    if tally["removed"] and uniform(generator) < 0.5:
        centre = state.removed[0]
    cut, second_cut = remove_strings(day, state, centre)
    if cut != OUT and stops[cut]["van"] != OUT:
        draw = uniform(generator)
        if draw < _TAILS_EXCHANGED:
            exchange_tails(day, state, cut, second_cut)
        elif len(state.spare) > 1 and draw > 1 - _VANS_CHANGED:
            change_van(day, state, typed(stops[cut]["van"]), centre)
    if day.has_groups:
        remove_groups(day, state)
    longest = 0.0
    for k in range(tally["touched"]):
        van = state.touched[k]
        refresh_all(day, state, van)
        if state.draft.tours[van]["faults"] or (state.draft.tours[van]["overload"] and weights.overload == np.inf):
            return False
        longest = max(longest, length_of(day, state.kept.tours[van]))
    tally["fair_minutes"] = weights.fair_share * longest
    return True


@inlined
def _mend(day: FleetDay, state: FleetState, weights: Weights, refits: bool) -> bool:
    """Give each rebuilt tour its best van and schedule. False if one still breaks a rule."""
    for k in range(state.tally[0]["touched"] if refits else 0):
        if state.draft.tours[state.touched[k]]["count"]:
            refit(day, state, weights, state.touched[k])
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        if state.draft.tours[van]["count"] and not (state.tally[0]["thorough"] or day.steady):
            try_other_schedules(day, state, van, is_broken(day, state, van, weights.punctual))
        if is_broken(day, state, van, weights.punctual):
            return False
    return True


@inlined
def _unserved_price(day: FleetDay, state: FleetState, weights: Weights) -> float:
    """Of those whom the draft leaves out, over the kept plan's. The highest priority in which they differ decides."""
    count_missing(day, state)
    level = deciding_level(state.draft.missing, state.kept.missing)
    each = weights.unserved if state.best_missing[level] else NEVER
    price = each * (state.draft.missing[level] - state.kept.missing[level])
    for k in range(state.tally[0]["unserved"] if weights.absence else 0):
        price += weights.absence * state.absence[state.draft.unserved[k]]
    for k in range(state.tally[0]["kept_unserved"] if weights.absence else 0):
        price -= weights.absence * state.absence[state.kept.unserved[k]]
    return price


@inlined
def _iterate(day: FleetDay, state: FleetState, weights: Weights, plan: Ints) -> tuple[bool, bool]:
    """Whether to keep the draft, and whether it is the best plan so far. A new state's first draft is `plan`."""
    tally, generator = state.tally[0], state.generator
    allowance = limit = np.inf
    refits = day.has_sizes and uniform(generator) < _REFITS
    if tally["loaded"]:
        tally["stalled"] += 1
        share = min(tally["stalled"] / day.patience, _MOST_THOROUGH)
        tally["thorough"] = share >= _FEWEST_THOROUGH and uniform(generator) < share
        allowance = limit = -weights.temperature * math.log(1 - uniform(generator))
        take_unserved(state)
        for k in range(tally["removed"]):
            limit += absence_price(day, state, weights, state.removed[k])
        if tally["thorough"] or refits or (tally["kept_unserved"] and len(state.best_missing) > 1):
            limit = np.inf if tally["kept_unserved"] else NEVER / 2
        if not _ruin(day, state, weights):
            return False, False
    else:
        _load(day, state, plan)
    if not recreate(day, state, weights, limit) or (tally["loaded"] and not _mend(day, state, weights, refits)):
        return False, False
    added = added_price(day, state, weights)
    if tally["unserved"] or tally["kept_unserved"]:
        added += _unserved_price(day, state, weights)
    # The weights only stand in for the ranking, so a draft that they refuse may still be the best.
    may_be_best = added <= allowance or day.balance or tally["thorough"] or tally["unserved"] or not weights.punctual
    best = may_be_best and is_best(day, state)
    return best or added <= allowance or not tally["loaded"], best


@inner
def _anneal(day: FleetDay, state: FleetState, weights: Weights, plan: Ints, iterations: int, halt: Ints) -> int:
    tally, done = state.tally[0], 0
    while not tally["loaded"] or (done < iterations and not halt[0]):
        keep, best = _iterate(day, state, weights, plan)
        finish(day, state, keep)
        if best:
            remember_kept(day, state)
            tally["stalled"] *= 1 - tally["loaded"]
        done, tally["loaded"] = done + tally["loaded"], 1
    return done


@kernel("pieces", "random_numbers", "references", "hours", "schedule", **LEAN)
def anneal(day: FleetDay, state: FleetState, weights: Weights, plan: Ints, iterations: int, halt: Ints) -> int:
    """Go on from the kept plan, and return the iterations done. It ends early once another thread sets `halt`.

    A state that is not `loaded` begins with `plan`, rows of stop and van, and whoever else fits.
    """
    return _anneal(refer_to(day), refer_to(state), weights, plan, iterations, halt)
