"""The one way in to every method, for the command line, the pages and the API."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from time import perf_counter

from routing.engine.errors import InputError
from routing.engine.lateness import lateness_warnings
from routing.engine.learning import EtaModel
from routing.engine.methods import METHODS, check_size
from routing.engine.problem import Problem
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.result import PROOF_MINUTES, Result
from routing.engine.search import default_seconds, fixed_matrix_tour, search
from routing.engine.settings import Settings
from routing.engine.timing import time_tour

__all__ = ["Settings", "seconds_allowed", "solve", "warm_up"]

BOUND_SECONDS = 10.0
# Methods that end by themselves get a limit that they seldom reach.
PATIENT_SECONDS = 60.0
LITERAL_FIT_SECONDS = 600.0


def solve(
    problem: Problem,
    settings: Settings | None = None,
    model: EtaModel | None = None,
    initial: Sequence[int] | None = None,
    progress: Progress = quiet,
) -> Result:
    """Plan the day.

    `initial` is the order that `manual` times, or that `search` starts from. Without one, `search` starts from what the
    past tours of `model` have in common, if there is a model.
    """
    settings = settings or Settings()
    check_size(settings.method, problem.customers, settings.fit)
    _load_kernels(settings, model)
    began = perf_counter()
    share = 0.5 if settings.bound else 1.0
    result = _run(problem, settings, model, initial, part_of(progress, 0, share))
    if settings.bound and not result.optimal:
        result = _with_bound(problem, result, part_of(progress, share, 1))
    warnings = [*result.warnings, *lateness_warnings(problem, result.tour)]
    return replace(result, method=settings.method, seconds=perf_counter() - began, warnings=warnings)


def seconds_allowed(settings: Settings, customers: int) -> float:
    """The time limit, or the method's default."""
    if settings.time_limit is not None:
        return settings.time_limit
    if settings.method in ("search", "fixed-matrix", "mlpl-htsp+search"):
        return default_seconds(customers)
    return LITERAL_FIT_SECONDS if settings.fit == "literal" else PATIENT_SECONDS


def warm_up(*packages: str) -> None:
    """Compile the code of these engine packages, or of all, or load it from disk, so that no time limit pays for it."""
    for package in packages or ("search", "paper", "bounds", "exact", "learning"):
        _load(package)


def _run(
    problem: Problem, settings: Settings, model: EtaModel | None, initial: Sequence[int] | None, progress: Progress
) -> Result:
    seconds = seconds_allowed(settings, problem.customers)
    match settings.method:
        case "search":
            if initial is None and model is not None:
                initial = model.starting_order(problem)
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


def _with_bound(problem: Problem, result: Result, progress: Progress) -> Result:
    from routing.engine.bounds import lower_bound

    bound = lower_bound(problem, result.tour, seconds=BOUND_SECONDS, progress=progress)
    best = max(bound.minutes, result.lower_bound or 0.0)
    # Meeting the bound proves nothing about a late tour: a more punctual one may exist.
    proven = result.tour.rank[0] == 0 and best >= result.tour.minutes - PROOF_MINUTES
    return replace(result, lower_bound=best, optimal=proven, details={**result.details, "bounds": bound.parts})


def _load_kernels(settings: Settings, model: EtaModel | None) -> None:
    """Loading is start-up, so it happens before the clock starts."""
    if METHODS[settings.method].solves:
        _load("search")
    if "htsp" in settings.method:
        _load("paper")
    if settings.method == "exact":
        _load("exact")
    if settings.bound:
        _load("bounds")
    if model is not None and settings.method == "search":
        _load("learning")


@cache
def _load(package: str) -> None:
    import_module(f"routing.engine.{package}").warm_up()
