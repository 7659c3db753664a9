"""The methods for several vans, and for the one van whose customers have rules that only they plan for."""

from dataclasses import replace
from time import perf_counter
from typing import Any

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.one_van import solve_one_van
from routing.engine.progress import Progress, part_of
from routing.engine.result import Result, result_of
from routing.engine.route.plan import Locks, Orders, time_plan
from routing.engine.settings import Settings

_SHARE_AS_ONE_VAN = 0.4


def fleet_seconds(settings: Settings, customers: int) -> float:
    """The time limit, or else a moment for a handful, 5 s for 100 customers and at most 30."""
    if settings.time_limit is not None:
        return settings.time_limit
    return 0.2 if customers <= 7 else float(min(30, max(1, round(customers / 20))))


def solve_fleet(
    problem: Problem, settings: Settings, initial: Orders | None, locks: Locks, progress: Progress
) -> Result:
    if settings.method == "manual":
        if initial is None:
            raise InputError("An adjusted plan needs the order of its stops.")
        return result_of(problem, time_plan(problem, initial))
    # Imported here, so that a day for one van does not wait for it.
    from routing.engine.fleet import fixed_matrix_plan, search_fleet

    seconds = settings.time_limit if settings.iterations else fleet_seconds(settings, problem.customers)
    limits: dict[str, Any] = {"iterations": settings.iterations, "seed": settings.seed, "threads": settings.threads}
    if settings.method == "fixed-matrix":
        plan = fixed_matrix_plan(problem, seconds=seconds, progress=progress, **limits)
        return result_of(problem, plan)
    if initial is None and len(problem.vans) == 1:
        # The search for one van is the better one at a single long tour.
        began, limit = perf_counter(), seconds and _SHARE_AS_ONE_VAN * seconds
        first = solve_one_van(
            problem, replace(settings, time_limit=limit), None, None, part_of(progress, 0, _SHARE_AS_ONE_VAN)
        )
        initial, progress = first.plan.orders, part_of(progress, _SHARE_AS_ONE_VAN, 1)
        seconds = seconds and max(seconds - (perf_counter() - began), 0.0)
    return search_fleet(problem, seconds=seconds, initial=initial, locks=locks, progress=progress, **limits)
