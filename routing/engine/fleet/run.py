from concurrent.futures import ThreadPoolExecutor

import numpy as np

from routing.engine.fleet.cooling import FIRST_WEIGHTS, typical_leg
from routing.engine.fleet.crew import Crew
from routing.engine.fleet.day import FleetDay, prepare
from routing.engine.fleet.lane import Route, Routes
from routing.engine.fleet.locks import with_locks
from routing.engine.fleet.stages import Stages
from routing.engine.fleet.state import RELOAD
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.cores import cores
from routing.engine.progress import Progress, quiet
from routing.engine.result import Result, result_of
from routing.engine.route.evaluation import evaluate
from routing.engine.route.insertion import with_all_that_fit
from routing.engine.route.plan import NO_LOCKS, Locks, Orders, check_orders, time_plan
from routing.engine.search.budget import Budget

_ITERATIONS_PER_SECOND = 100_000
_MOST_LANES, _FEWEST_FOR_TWO_LANES, _CUSTOMERS_IN_A_LANE = 8, 50, 300


def search_fleet(
    problem: Problem,
    *,
    seconds: float | None,
    iterations: int | None = None,
    seed: int = 0,
    initial: Orders | None = None,
    locks: Locks = NO_LOCKS,
    progress: Progress = quiet,
    threads: int | None = None,
) -> Result:
    """The best plan found by whichever limit comes first, never worse than `initial` if that keeps the rules.

    A tour of `initial` that breaks a rule is planned afresh. Without a number of `threads`, it takes all cores.
    """
    budget = Budget(seconds, iterations, _ITERATIONS_PER_SECOND)
    progress(0.0, "Searching")
    initial = initial or {}
    locked = {van: order for van, order in initial.items() if van in locks.vehicles}
    pinned = problem if locks == NO_LOCKS else with_locks(problem, initial, locks)
    day, vans = prepare(pinned, locks.vehicles)
    given = _routes(problem, vans, {van: order for van, order in initial.items() if van not in locked})
    threads = threads or cores()
    lanes = _lanes(len(day.customers), None if budget.repeats else threads)
    with ThreadPoolExecutor(max(min(threads, lanes) - 1, 1)) as pool:
        crew = Crew(day, budget, seed, lanes, pool if threads > 1 else None)
        crew.start_from(given, FIRST_WEIGHTS._replace(punctual=problem.hard_windows))
        if len(day.customers):
            Stages(crew, typical_leg(crew.lanes[0].state), progress).run()
    orders = _orders(problem, day, vans, crew.best, renumber=not initial)
    left_out = sorted(set(day.customers.tolist()).difference(*orders.values()))
    orders = with_all_that_fit(pinned, orders, [van for van in problem.vans if van.id not in locks.vehicles], left_out)
    plan = time_plan(problem, {**orders, **locked}, locks=locks)
    improvements = [*crew.improvements, (budget.elapsed, plan.minutes, plan.late_minutes)]
    return result_of(problem, plan, improvements=improvements, details={"iterations": budget.done})


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no time limit is spent on that."""
    problem = bare_day(TravelTimes.constant(1 - np.eye(2))).changed(vehicles=[Vehicle("van", latest_start=1)])
    search_fleet(problem, seconds=None, iterations=1)


def _lanes(customers: int, threads: int | None) -> int:
    """`threads` is None for a run that is to repeat on any machine."""
    if customers < _FEWEST_FOR_TWO_LANES:
        return 1
    return min(threads or max(customers // _CUSTOMERS_IN_A_LANE, 2), _MOST_LANES)


def _routes(problem: Problem, vans: list[Vehicle], orders: Orders) -> Routes:
    """Those that keep the rules."""
    if not orders:
        return {}
    check_orders(problem, orders)
    routes, customers = {}, set(problem.customer_indices.tolist())
    for number, van in enumerate(vans):
        order = [int(stop) for stop in orders.get(van.id, ())]
        if customers.intersection(order):
            found = evaluate(problem, order, van if problem.vehicles else None)
            if not found.broken:
                stops = tuple(stop if stop in customers else RELOAD for stop in order)
                routes[number] = Route(stops, float(found.tour.departure[0]))
    return routes


def _orders(
    problem: Problem, day: FleetDay, vans: list[Vehicle], routes: Routes, renumber: bool
) -> dict[str, list[int]]:
    """With `renumber`, the first vans of each kind are the ones that go out."""
    orders, next_of_kind = {}, day.kinds.tolist()
    for number, route in sorted(routes.items()):
        kind = day.vans["kind"][number]
        van = vans[next_of_kind[kind] if renumber else number]
        orders[van.id] = [problem.depot_of(van) if stop == RELOAD else stop for stop in route.stops]
        next_of_kind[kind] += 1
    return orders
