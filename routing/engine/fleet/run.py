import numpy as np

from routing.engine.fleet.anneal import anneal
from routing.engine.fleet.cooling import FIRST_WEIGHTS, typical_leg, weights_at
from routing.engine.fleet.day import FleetDay, prepare
from routing.engine.fleet.locks import with_locks
from routing.engine.fleet.state import FleetState, new_state
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Ints
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result, result_of
from routing.engine.route.insertion import with_all_that_fit
from routing.engine.route.plan import NO_LOCKS, Locks, Orders, time_plan
from routing.engine.route.rules import broken_rules
from routing.engine.search.budget import Budget

_ITERATIONS_PER_SECOND = 50_000
_ITERATIONS_AT_A_TIME = 500


def search_fleet(
    problem: Problem,
    *,
    seconds: float | None,
    iterations: int | None = None,
    seed: int = 0,
    initial: Orders | None = None,
    locks: Locks = NO_LOCKS,
    progress: Progress = quiet,
) -> Result:
    """The best plan found by whichever limit comes first, never worse than `initial` if that keeps the rules.

    A tour of `initial` that breaks a rule is planned afresh.
    """
    budget = Budget(seconds, iterations, _ITERATIONS_PER_SECOND)
    progress(0.0, "Searching")
    initial = initial or {}
    locked = {van: order for van, order in initial.items() if van in locks.vehicles}
    pinned = problem if locks == NO_LOCKS else with_locks(problem, initial, locks)
    day, vans = prepare(pinned, locks.vehicles)
    state = new_state(day, seed)
    given = _place_given(problem, state, vans, {van: order for van, order in initial.items() if van not in locked})
    anneal(day, state, FIRST_WEIGHTS, problem.balance, given, 0)
    leg = typical_leg(state)
    best = state.best[0]
    improvements = [(budget.elapsed, float(best["minutes"]), float(best["late"]))]
    while len(day.customers) and (share := budget.share) < 1:
        progress(share, "Searching")
        turn = budget.take(int(np.clip(budget.expected / 100, 1, _ITERATIONS_AT_A_TIME)))
        anneal(day, state, weights_at(share, day, state, leg, problem.balance), problem.balance, given, turn)
        if (best["minutes"], best["late"]) != improvements[-1][1:]:
            improvements.append((budget.elapsed, float(best["minutes"]), float(best["late"])))
    orders = _best_orders(problem, day, state, vans, renumber=not initial)
    left_out = sorted(set(day.customers.tolist()).difference(*orders.values()))
    orders = with_all_that_fit(pinned, orders, [van for van in problem.vans if van.id not in locks.vehicles], left_out)
    plan = time_plan(problem, {**orders, **locked}, locks=locks)
    improvements.append((budget.elapsed, plan.minutes, plan.late_minutes))
    return result_of(problem, plan, improvements=improvements, details={"iterations": budget.done})


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no time limit is spent on that."""
    problem = bare_day(TravelTimes.constant(1 - np.eye(2))).changed(vehicles=[Vehicle("van", latest_start=1)])
    search_fleet(problem, seconds=None, iterations=1)


def _place_given(problem: Problem, state: FleetState, vans: list[Vehicle], orders: Orders) -> Ints:
    """Set each van's departure, and return rows of customer and van."""
    numbers, rows = {van.id: k for k, van in enumerate(vans)}, []
    for tour in time_plan(problem, orders).tours if orders else ():
        if not broken_rules(problem, tour):
            number = numbers[tour.vehicle.id] if tour.vehicle else 0
            state.draft.tours["departure"][number] = tour.departure[0]
            rows += [(customer, number) for customer in tour.order]
    return np.array(rows, np.int64).reshape(-1, 2)


def _best_orders(
    problem: Problem, day: FleetDay, state: FleetState, vans: list[Vehicle], renumber: bool
) -> dict[str, list[int]]:
    """With `renumber`, the first vans of each kind are the ones that go out."""
    orders, next_of_kind = {}, day.kinds.tolist()
    for number, kind in enumerate(day.vans["kind"]):
        order, stop = [], state.best_after[problem.size + 2 * number]
        while stop < problem.size:
            order.append(int(stop))
            stop = state.best_after[stop]
        if order:
            orders[vans[next_of_kind[kind] if renumber else number].id] = order
            next_of_kind[kind] += 1
    return orders
