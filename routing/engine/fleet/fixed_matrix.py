"""The baseline that ignores when each leg is driven."""

from dataclasses import replace

from routing.engine.fleet.run import search_fleet
from routing.engine.model.problem import Problem
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.route.plan import Plan, time_plan
from routing.engine.route.rules import broken_rules
from routing.engine.route.timing import time_tour

_QUICK_ITERATIONS_PER_CUSTOMER = 5


def fixed_matrix_fleet(problem: Problem, progress: Progress = quiet) -> Problem:
    """The same day with each pair's mean travel time over the hours of a fair plan: the fairest fixed matrix."""
    iterations = _QUICK_ITERATIONS_PER_CUSTOMER * problem.size
    tours = search_fleet(problem, seconds=None, iterations=iterations, progress=progress, threads=1).plan.tours
    first = min((tour.departure[0] for tour in tours), default=problem.start)
    last = max((tour.departure[-1] for tour in tours), default=problem.start)
    return problem.changed(times=problem.times.fixed(first, last))


def fixed_matrix_plan(
    problem: Problem,
    *,
    seconds: float | None,
    iterations: int | None = None,
    seed: int = 0,
    progress: Progress = quiet,
    threads: int | None = None,
) -> Plan:
    """A plan searched on the fixed matrix, then driven in the real traffic from the departures that it planned.

    A van that would break a rule, such as the end of its shift, turns back before its last customers.
    """
    fixed = fixed_matrix_fleet(problem, part_of(progress, 0, 0.05))
    found = search_fleet(
        fixed, seconds=seconds, iterations=iterations, seed=seed, progress=part_of(progress, 0.05, 1), threads=threads
    )
    orders, departures, dropped = found.plan.orders, found.plan.departures, {}
    for van in problem.vehicles:
        order = orders.get(van.id, [])
        while order and (broken := broken_rules(problem, tour := time_tour(problem, order, van, departures[van.id]))):
            late = tour.late[1 : len(order) + 1] > 0
            for customer in problem.linked(order[int(late.argmax()) if problem.hard_windows and late.any() else -1]):
                order.remove(customer)
                dropped[problem.places[customer].id] = f"fits only on the fixed matrix; in traffic {broken[0][:-1]}"
            while order and order[-1] == problem.depot_of(van):
                order.pop()
    plan = time_plan(problem, orders, departures)
    return replace(
        plan, unserved=tuple(replace(each, reason=dropped.get(each.id, each.reason)) for each in plan.unserved)
    )
