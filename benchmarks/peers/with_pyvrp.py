"""PyVRP with its default settings."""

from collections.abc import Callable
from typing import Any

import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.peers.fixed_day import fixed_day
from routing.engine.model.problem import Problem


def prepare(problem: Problem, seconds: float, seed: int) -> Callable[[], list[int]]:
    day = fixed_day(problem)
    # Without windows the shortest drive is the earliest return, and PyVRP is quicker when it keeps no clock.
    if day.has_windows:
        clients = [
            pyvrp.Client(k, service_duration=day.service[k], tw_early=day.opens[k], tw_late=day.closes[k])
            for k in day.customers
        ]
        van = pyvrp.VehicleType(tw_late=day.closes[0], start_late=0, unit_distance_cost=0, unit_duration_cost=1)
    else:
        clients, van = [pyvrp.Client(k) for k in day.customers], pyvrp.VehicleType()
    locations = [pyvrp.Location(0, 0) for _ in problem.places]
    matrices: list[Any] = [day.matrix]
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [van], matrices, matrices)

    def run() -> list[int]:
        best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
        return [visit.idx + 1 for route in best.routes() for visit in route if visit.is_client()]

    return run
