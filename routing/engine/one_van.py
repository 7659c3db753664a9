"""The methods for one van."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel
from routing.engine.methods import METHODS
from routing.engine.model.problem import Problem
from routing.engine.notice import Notice
from routing.engine.own_day import plain_day
from routing.engine.progress import Progress, part_of
from routing.engine.result import Result, result_of
from routing.engine.route.plan import Plan
from routing.engine.route.timing import time_tour
from routing.engine.search import default_seconds, fixed_matrix_tour, search
from routing.engine.settings import Settings

# Methods that end by themselves get a limit that they seldom reach.
PATIENT_SECONDS = 60.0
LITERAL_FIT_SECONDS = 600.0


def one_van_seconds(settings: Settings, customers: int) -> float:
    """The time limit, or the method's default."""
    if settings.time_limit is not None:
        return settings.time_limit
    if settings.method in ("search", "fixed-matrix", "mlpl-htsp+search"):
        return default_seconds(customers)
    return LITERAL_FIT_SECONDS if settings.fit == "literal" else PATIENT_SECONDS


def solve_one_van(
    problem: Problem, settings: Settings, model: EtaModel | None, initial: Sequence[int] | None, progress: Progress
) -> Result:
    """Every customer on the one van, whatever rules that breaks. The method sees the plain version of the day."""
    if problem.is_plain:
        return _run(problem, settings, model, initial, progress)
    van, customers = problem.vans[0], problem.customer_indices
    if initial is not None:
        time_tour(problem, initial)
        initial = (customers.searchsorted(initial) + 1).tolist()
    leaves = float(problem.ready[customers].max(initial=van.departures(problem.start)[0]))
    day = plain_day(problem, van, customers, leaves)
    found = _run(day, settings, model, initial, progress)
    tour = time_tour(problem, customers[found.tour.order - 1])
    plan = Plan((tour,) if problem.customers or not problem.vehicles else (), (), problem.balance, problem)
    warnings = [*found.warnings, *_unplanned(problem, settings.method)]
    result = result_of(problem, plan, improvements=found.improvements, details=found.details, warnings=warnings)
    if problem.vehicles or tour.rank != found.tour.rank:
        return result
    return replace(result, lower_bound=found.lower_bound, optimal=found.optimal)


def _unplanned(problem: Problem, method: str) -> list[Notice]:
    """What the tour is timed with, but the method did not see."""
    van = problem.vans[0]
    earliest, latest = van.departures(problem.start)
    rules = {
        "second windows": problem.has_second_windows,
        "the cost per km": van.cost_per_km,
        "the break": van.break_minutes,
        "a later start": earliest < latest,
    }
    unseen = [name for name, used in rules.items() if used]
    if not unseen or not (METHODS[method].solves and METHODS[method].one_van):
        return []
    return [Notice(f"{METHODS[method].label} does not plan for {' or '.join(unseen)}. Search does, and may do better.")]


def _run(
    problem: Problem, settings: Settings, model: EtaModel | None, initial: Sequence[int] | None, progress: Progress
) -> Result:
    seconds = one_van_seconds(settings, problem.customers)
    match settings.method:
        case "search":
            limit = settings.time_limit if settings.iterations else seconds
            return search(
                problem,
                seconds=limit,
                iterations=settings.iterations,
                seed=settings.seed,
                initial=initial,
                progress=progress,
            )
        case "fixed-matrix":
            return Result(fixed_matrix_tour(problem, seconds=seconds, seed=settings.seed, progress=progress))
        case "exact":
            from routing.engine.exact import exact

            return exact(problem, seconds=seconds, seed=settings.seed, progress=progress)
        case "file-order":
            return Result(time_tour(problem, range(1, problem.size)))
        case "manual":
            if initial is None:
                raise InputError("An adjusted tour needs the order of its stops.")
            return Result(time_tour(problem, initial))
        case "mlpl-htsp+search":
            return _learned_then_searched(problem, settings, model, progress)
        case _:
            return _by_the_paper(problem, settings, model, seconds, progress)


def _by_the_paper(
    problem: Problem, settings: Settings, model: EtaModel | None, seconds: float, progress: Progress
) -> Result:
    from routing.engine.paper import htsp, mlpl_htsp, pl_htsp

    if settings.method == "htsp":
        return htsp(problem, seconds=seconds, progress=progress)
    if settings.method == "pl-htsp":
        return pl_htsp(problem, seconds=seconds, fit=settings.fit, progress=progress)
    if model is None:
        raise InputError(f"{METHODS[settings.method].label} needs a trained model.")
    return mlpl_htsp(problem, model, seconds=seconds, fit=settings.fit, progress=progress)


def _learned_then_searched(problem: Problem, settings: Settings, model: EtaModel | None, progress: Progress) -> Result:
    """The limits apply to the search, which comes on top of MLPL-HTSP's own time."""
    began = perf_counter()
    learned = _run(problem, Settings("mlpl-htsp", fit=settings.fit), model, None, part_of(progress, 0, 0.5))
    spent = perf_counter() - began
    order = learned.tour.order.tolist()
    searched = _run(problem, replace(settings, method="search"), None, order, part_of(progress, 0.5, 1))
    return replace(
        searched,
        improvements=[(spent + seconds, minutes, late) for seconds, minutes, late in searched.improvements],
        details={**learned.details, **searched.details, "minutes_before_search": learned.tour.minutes},
        warnings=[*learned.warnings, *searched.warnings],
    )
