"""Kayros's default iterated local search on the true curves, with one vehicle that must leave at the start."""

from collections.abc import Callable
from itertools import permutations

import numpy as np
from kayros import Params, _core

from routing.engine.model.problem import Problem
from routing.engine.search import quick_tour

# A short horizon keeps the curves small and Kayros quick, but its first, greedy tour must fit or it gives up.
HORIZON_IN_TOURS = 1.4


def prepare(problem: Problem, seconds: float, seed: int) -> Callable[[], list[int]]:
    """`kayros.solve` wants benchmark files, so this calls the core as that does, with the same parameters."""
    horizon = HORIZON_IN_TOURS * quick_tour(problem).minutes
    opens = np.clip(problem.window_start - problem.start, 0, horizon)
    closes = np.clip(problem.window_end - problem.start, 0, horizon)
    instance = _core.Instance(
        num_customers=problem.customers,
        num_vehicles=1,
        vehicle_capacity=1,
        horizon=(0.0, horizon),
        time_windows=list(zip(opens.tolist(), closes.tolist(), strict=True)),
        demands=[0] * problem.size,
        service_times=[0.0, *problem.service[1:].tolist()],
        arcs=[(i, j, *_arrivals(problem, i, j, horizon)) for i, j in permutations(range(problem.size), 2)],
    )

    def run() -> list[int]:
        routes = _core.solve_ils(instance, Params()._to_ils_core(), seed, seconds, None).routes
        return list(routes[0]) if len(routes) == 1 else []

    return run


def _arrivals(problem: Problem, origin: int, target: int, horizon: float) -> tuple[list[float], list[float]]:
    """Departures and their arrivals, in minutes from the start."""
    clock, minutes = problem.times.points(origin, target)
    given = clock - problem.start
    if origin == 0:
        # Kayros chooses when to leave, so the roads from the depot exist only at the start.
        first = float(np.interp(0, given, minutes))
        return [0.0, 1e-6], [first, first + 1e-6]
    departures = np.concatenate(([0], given[(given > 0) & (given < horizon)], [horizon]))
    return departures.tolist(), np.maximum.accumulate(departures + np.interp(departures, given, minutes)).tolist()
