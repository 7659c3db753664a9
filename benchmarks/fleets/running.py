"""Every solver on one day, one after the other, on one core."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from time import perf_counter

import numpy as np

from benchmarks.fleets.cases import Case, Routes, load
from benchmarks.fleets.fixed_matrix_peers import FixedFleet, with_pyvrp, with_vroom
from routing.engine.fleet.fixed_matrix import fixed_matrix_fleet
from routing.engine.model.problem import Problem
from routing.engine.route.plan import time_plan
from routing.engine.route.rules import broken_rules
from routing.engine.solve import Settings, solve, warm_up

SECONDS = {"igp-1000": 60, "igp-200": 20, "flat": 10, "lyon-windows": 5, "lyon-free": 5}
SOLVERS = ("search", "Kayros", "fixed-matrix", "PyVRP", "VROOM")
_TICKS_PER_MINUTE, _TICKS_WITHOUT_TRAFFIC = 600, 10
SPAWN = multiprocessing.get_context("spawn")


@dataclass(frozen=True)
class Outcome:
    path: Path
    solver: str
    seconds: float
    cost: float | None
    """As the checker gives it, for a plan that it accepts."""
    deviation: float
    """Per cent above the published plan. A plan that the checker refuses is timed by `time_plan`."""
    late_stops: int
    overtime_vans: int
    unserved: int
    vans: int


def run_day(path: Path, solvers: list[str], share: float, seed: int) -> list[Outcome]:
    case, seconds = load(path), share * SECONDS[path.parent.name]
    warm_up("search", "advice", "fleet")
    fixed = fixed_matrix_fleet(case.problem) if case.mamut else case.problem
    ticks = _in_ticks(fixed, in_traffic=bool(case.mamut))
    runs: dict[str, Callable[[], tuple[Routes, float]]] = {
        "search": partial(_timed, _with_search, case.problem, seconds, seed),
        "PyVRP": partial(_apart, with_pyvrp, ticks, seconds, seed),
        "VROOM": partial(_apart, with_vroom, ticks, seconds, seed),
    }
    if case.mamut:
        runs["Kayros"] = partial(_timed, _with_kayros, case, seconds, seed)
        runs["fixed-matrix"] = partial(_timed, _with_search, fixed, seconds, seed)
    return [_judge(path, case, solver, *runs[solver]()) for solver in solvers if solver in runs]


def _timed(run: Callable[..., Routes], *arguments: object) -> tuple[Routes, float]:
    began = perf_counter()
    return run(*arguments), perf_counter() - began


def _apart(run: Callable[..., Routes], *arguments: object) -> tuple[Routes, float]:
    """The peers' libraries clash when they are imported together."""
    with ProcessPoolExecutor(1, SPAWN) as process:
        return process.submit(_timed, run, *arguments).result()


def _with_search(problem: Problem, seconds: float, seed: int) -> Routes:
    return list(solve(problem, Settings(time_limit=seconds, seed=seed, threads=1)).plan.orders.values())


def _with_kayros(case: Case, seconds: float, seed: int) -> Routes:
    import kayros

    return kayros.solve(case.mamut, time_limit=seconds, seed=seed).routes


def _in_ticks(problem: Problem, in_traffic: bool) -> FixedFleet:
    scale = _TICKS_PER_MINUTE if in_traffic else _TICKS_WITHOUT_TRAFFIC

    def ticks(minutes: object) -> np.ndarray:
        return np.rint(np.asarray(minutes) * scale).astype(int)

    van, windows = problem.vans[0], None
    if in_traffic:
        spans = [(van.shift_start, van.shift_end), *(place.windows()[0] for place in problem.places[1:])]
        windows = [(opens, closes) for opens, closes in ticks(spans).tolist()]
    loads = [0, *(int(place.loads[""]) for place in problem.places[1:])]
    matrix = ticks(problem.times.sample([problem.start])[:, :, 0])
    return FixedFleet(
        matrix, loads, ticks(problem.service).tolist(), windows, len(problem.vans), int(van.capacities[""])
    )


def _judge(path: Path, case: Case, solver: str, routes: Routes, seconds: float) -> Outcome:
    """Every tour leaves at its best moment in the real traffic, whatever its solver had in mind."""
    plan = time_plan(case.problem, {van.id: route for van, route in zip(case.problem.vans, routes, strict=False)})
    cost = case.price(routes)
    return Outcome(
        path,
        solver,
        seconds,
        cost,
        100 * ((cost or plan.minutes * case.units_in_a_minute) / case.best - 1),
        sum(int(np.count_nonzero(tour.late)) for tour in plan.tours),
        sum(bool(broken_rules(case.problem, tour)) for tour in plan.tours),
        len(plan.unserved),
        len(plan.tours),
    )
