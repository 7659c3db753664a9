"""The one way in to every method, for the command line, the pages and the API."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from time import perf_counter

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel
from routing.engine.methods import METHODS, check_size
from routing.engine.model.problem import Problem
from routing.engine.notice import BETTER_TOUR, IDLE_VANS, NO_PAST_TOUR, Notice
from routing.engine.one_van import one_van_seconds, solve_one_van
from routing.engine.own_day import prove_order, prove_orders
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.result import Result, result_of
from routing.engine.route.advice import advice, serving_on_the_way_out, serving_sooner
from routing.engine.route.lateness import lateness_warnings
from routing.engine.route.plan import NO_LOCKS, Locks, Orders, time_plan
from routing.engine.route.rules import broken_rules
from routing.engine.settings import Settings
from routing.engine.several_vans import fleet_seconds, solve_fleet

_RULES_NAMED = 10
_LIMITS = ("capacities", "shift_end", "max_minutes", "max_km", "max_stops")
_SEARCHING = ("search", "mlpl-htsp+search", "exact")


def solve(
    problem: Problem,
    settings: Settings | None = None,
    model: EtaModel | None = None,
    initial: Sequence[int] | Orders | None = None,
    progress: Progress = quiet,
    locks: Locks = NO_LOCKS,
) -> Result:
    """Plan the day. `Result.plan` has the tours and the unserved.

    `initial` is what `manual` times, or what `search` starts from and keeps the `locks` of: one van's order, or the
    orders by vehicle id. Without it, one van's `search` starts from what the past tours of `model` have in common.
    """
    settings = settings or Settings()
    check_size(settings.method, problem.customers, settings.fit, len(problem.vans))
    by_fleet_search = not METHODS[settings.method].one_van and problem.has_fleet_rules
    _load_kernels(settings, model, by_fleet_search, len(problem.vans))
    began = perf_counter()
    orders, notices = _starting_orders(problem, settings, model, initial)
    buffered = settings.buffer > 0 and METHODS[settings.method].solves
    day = problem.changed(times=problem.times.slowed(settings.buffer)) if buffered else problem
    step = part_of(progress, 0, 0.5 if settings.bound else 1.0)
    if by_fleet_search:
        result = solve_fleet(day, settings, orders, locks, step)
    else:
        order = None if orders is None else list(orders.get(day.vans[0].id, ()))
        result = solve_one_van(day, settings, model, order, step)
    _refuse_broken_rules(day, result, settings, buffered)
    if day.is_plain and settings.method in _SEARCHING:
        # A proof, and the promise to be no worse than `initial`, hold to the second.
        exactly = settings.method == "exact" or settings.bound or initial is not None
        result = replace(result, tour=(serving_sooner if exactly else serving_on_the_way_out)(day, result.tour))
    if buffered:
        result = _in_true_traffic(problem, result, settings.buffer)
    if (settings.bound or (settings.method == "exact" and not problem.is_plain)) and not result.optimal:
        result = _with_bound(problem, result, part_of(progress, 0.5, 1))
    seconds = perf_counter() - began
    warnings = [*notices, *result.warnings, *_about(problem, settings, result)]
    return replace(result, method=settings.method, seconds=seconds, warnings=warnings)


def seconds_allowed(settings: Settings, customers: int, fleet: bool = False) -> float:
    """The time limit, or the method's default."""
    return (fleet_seconds if fleet and not METHODS[settings.method].one_van else one_van_seconds)(settings, customers)


def warm_up(*packages: str) -> None:
    """Compile the code of these engine packages, or of all, or load it from disk, so that no time limit pays for it."""
    for package in packages or ("search", "paper", "bounds", "exact", "learning", "advice", "fleet"):
        _load(package)


def _starting_orders(
    problem: Problem, settings: Settings, model: EtaModel | None, initial: Sequence[int] | Orders | None
) -> tuple[Orders | None, list[Notice]]:
    if initial is not None:
        return initial if isinstance(initial, Mapping) else {problem.vans[0].id: initial}, []
    if settings.method != "search" or model is None:
        return None, []
    if problem.is_plain and (order := model.starting_order(problem)) is not None:
        return {"van": order}, []
    return None, [Notice("No past tour of the model is like this day, so the search started afresh.", NO_PAST_TOUR)]


def _refuse_broken_rules(day: Problem, result: Result, settings: Settings, buffered: bool) -> None:
    """Only a given order, or a method for one van, can break any."""
    if broken := [rule for tour in result.plan.tours for rule in broken_rules(day, tour)]:
        cause = f"With the {settings.buffer:g}% buffer: " if buffered else ""
        advised = "" if settings.method == "manual" else " Use search, which keeps the van's rules."
        raise InputError(cause + " ".join(broken[:_RULES_NAMED]) + advised)


def _in_true_traffic(problem: Problem, result: Result, buffer: float) -> Result:
    """The vans leave as planned, which keeps the margin. What was proven was about other travel times."""
    plan = time_plan(problem, result.plan.orders, result.plan.departures)
    unserved = (
        true if true == slowed else replace(slowed, reason=f"with the {buffer:g}% buffer, {slowed.reason}")
        for true, slowed in zip(plan.unserved, result.plan.unserved, strict=True)
    )
    plan = replace(plan, unserved=tuple(unserved))
    return result_of(problem, plan, details=result.details, warnings=result.warnings)


def _with_bound(problem: Problem, result: Result, progress: Progress) -> Result:
    from routing.engine.bounds import bound_seconds

    seconds = bound_seconds(problem.customers)
    if problem.vehicles:
        return replace(result, proofs=prove_orders(problem, result.plan, seconds=seconds, progress=progress))
    proof = prove_order(problem, result.tour, seconds=seconds, progress=progress)
    warnings = list(result.warnings)
    if better := proof.better_tour:
        ids = [problem.places[stop].id for stop in better.order]
        text = f"The bound met a better tour, of {better.minutes:.2f} min: {', '.join(ids)}."
        warnings.append(Notice(text, BETTER_TOUR, {"order": ids}))
    return replace(
        result,
        lower_bound=max(proof.lower_bound, result.lower_bound or 0.0),
        optimal=proof.optimal,
        details={**result.details, "bounds": proof.parts},
        warnings=warnings,
    )


def _about(problem: Problem, settings: Settings, result: Result) -> list[Notice]:
    notices = lateness_warnings(problem, result.tour, *result.plan.tours[1:])
    if problem.is_plain and settings.method in _SEARCHING:
        notices += advice(problem, result.tour)
    used, vans = len(result.plan.tours), problem.vehicles
    unlimited = not any(getattr(van, limit) for van in vans for limit in _LIMITS)
    idle = not result.plan.unserved and used < min(len(vans), problem.customers)
    if settings.method == "search" and unlimited and idle and not problem.balance:
        text = f"The plan uses {used} of {len(vans)} vans, as that is least work in all. Balancing shares it out."
        notices.append(Notice(text, IDLE_VANS))
    return notices


def _load_kernels(settings: Settings, model: EtaModel | None, fleet: bool, vans: int) -> None:
    """Loading is start-up, so it happens before the clock starts."""
    if METHODS[settings.method].solves and vans == 1:
        _load("search")
        _load("advice")
    if METHODS[settings.method].solves and fleet:
        _load("fleet")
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
    import_module("routing.engine.route.advice" if package == "advice" else f"routing.engine.{package}").warm_up()
