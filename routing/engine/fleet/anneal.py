"""The compiled loop: ruin a part of the plan, recreate it, and keep it or not."""

import math

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.keeping import count_missing, deciding_level, finish, keep_if_best
from routing.engine.fleet.links import link, start_of, touch
from routing.engine.fleet.recreate import added_cost, is_broken, recreate
from routing.engine.fleet.reschedule import try_other_schedules
from routing.engine.fleet.retime import ANY_SLOT, follow, reprice, retime, schedule_between
from routing.engine.fleet.ruin import ruin, take
from routing.engine.fleet.state import OUT, FleetState, Weights
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.compiling import LEAN, inlined, inner, kernel
from routing.engine.numerics.random_numbers import uniform

# The longer the best plan stands, the more iterations are thorough: they take the evaluator's schedules, try unlikely
# gaps and are never cut short. Their share begins at the first figure and ends at the second.
_FEWEST_THOROUGH, _MOST_THOROUGH = 0.01, 0.5


@inlined
def _is_overloaded(day: FleetDay, state: FleetState, van: int) -> bool:
    for kind in range(day.loads.shape[1]):
        most = state.peaks[start_of(day, van), 1, kind] if day.has_pickups else state.draft.carried[van, kind]
        if most > day.capacities[van, kind]:
            return True
    return False


@inlined
def _draft_is_acceptable(day: FleetDay, state: FleetState, weights: Weights, balance: bool) -> bool:
    tally, best = state.tally[0], state.best[0]
    # Once everyone has been served on time, no plan with lateness can be the best.
    punctual = day.hard_windows or (best["late"] == 0 and best["unserved"] == 0)
    allowance = -weights.temperature * math.log(1 - uniform(state.generator))
    tally["stalled"] += 1
    share = min(tally["stalled"] / day.patience, _MOST_THOROUGH)
    tally["thorough"] = thorough = share >= _FEWEST_THOROUGH and uniform(state.generator) < share
    if not ruin(day, state):
        return False
    for k in range(tally["touched"]):
        retime(day, state, weights, state.touched[k], np.bool_(True), np.int64(ANY_SLOT))
        if _is_overloaded(day, state, state.touched[k]):
            return False
    if not recreate(day, state, weights, punctual, allowance):
        return False
    for k in range(tally["touched"]):
        van = state.touched[k]
        tour = state.draft.tours[van]
        if tour["count"] and not (thorough or day.timeless):
            try_other_schedules(day, state, weights, van, is_broken(tour, punctual))
        if is_broken(tour, punctual):
            return False
    added, more = added_cost(state), 0
    if tally["kept_unserved"]:
        allowance -= weights.absence * count_missing(day, state)
        level = deciding_level(state.draft.missing, state.kept.missing)
        more = state.draft.missing[level] - state.kept.missing[level]
        if more:
            allowance -= more * (weights.unserved if state.best_missing[level] else np.inf)
    acceptable = added <= allowance
    # The weights only stand in for the ranking, so a draft that they refuse may still be the best.
    if more < 0 or (abs(added) > ROUNDING and (acceptable or balance or thorough or tally["unserved"] or not punctual)):
        acceptable |= keep_if_best(day, state, balance)
    return acceptable


@inner
def _start_from(day: FleetDay, state: FleetState, weights: Weights, balance: bool, plan: Ints) -> None:
    for van in range(len(day.vans)):
        touch(state, van)
    for k in range(len(plan)):
        link(day, state, plan[k, 0], state.draft.stops[start_of(day, plan[k, 1]) + 1]["before"])
    for van in range(len(day.vans)):
        departure = state.draft.tours[van]["departure"]
        slot = ANY_SLOT
        if state.draft.tours[van]["count"]:
            schedule = schedule_between(day, state, van, departure, departure)
            slot = follow(state.draft.tours[van], day.vans[van], schedule)
        retime(day, state, weights, van, np.bool_(False), slot)
    for customer in day.customers:
        if state.draft.stops[customer]["van"] == OUT:
            take(state, customer)
    recreate(day, state, weights, day.hard_windows, np.inf)
    count_missing(day, state)
    keep_if_best(day, state, balance)
    finish(day, state, np.bool_(True))


@kernel("pieces", "random_numbers", "hours", "schedule", **LEAN)
def anneal(day: FleetDay, state: FleetState, weights: Weights, balance: bool, plan: Ints, iterations: int) -> None:
    """Go on from the kept plan. A new state begins with `plan`, rows of customer and van, and whoever else fits."""
    if not state.best[0]["tour_length"]:
        _start_from(day, state, weights, balance, plan)
    for van in range(len(day.vans)):
        reprice(day, state.draft.tours[van], van, weights)
        reprice(day, state.kept.tours[van], van, weights)
    for _ in range(iterations):
        finish(day, state, _draft_is_acceptable(day, state, weights, balance))
