"""PyVRP with its default settings, on a day of `rule_days`. It takes whole numbers, and runs on one core."""

import warnings
from typing import Any

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle

_TICKS, _CENTS = 1000, 100


def with_pyvrp(problem: Problem, seconds: float, seed: int) -> dict[str, list[int]]:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    warnings.simplefilter("ignore")
    places, kinds = problem.places, dict[str, list[Vehicle]]()
    for van in problem.vehicles:
        kinds.setdefault(van.likeness, []).append(van)
    singles = [stop for stop in problem.customer_indices.tolist() if len(problem.linked(stop)) == 1]
    pairs = [(source, stop) for stop, source in problem.sources.items()]
    cents = _CENTS if any(van.cost_per_km != 1 for van in problem.vehicles) else 1

    def in_ticks(**minutes: float | None) -> dict[str, Any]:
        return {name: round(value * _TICKS) for name, value in minutes.items() if value is not None}

    def hours(stop: int, prefix: str = "") -> dict[str, Any]:
        place = places[stop]
        given = in_ticks(tw_early=place.window_start, tw_late=place.window_end, service_duration=place.service_minutes)
        return {prefix + name: value for name, value in given.items()}

    # Loads grow with the costs. PyVRP caps its penalty for each unit too many, and overloading would pay.
    def load(stop: int) -> list[int]:
        return [round(places[stop].loads[""] * cents)]

    def vehicle_type(van: Vehicle, count: int) -> Any:
        depot = problem.depot_of(van)
        return pyvrp.VehicleType(
            count,
            [round(van.capacities[""] * cents)],
            depot,
            depot,
            unit_distance_cost=round(van.cost_per_km * cents),
            reload_depots=[] if van.reload_minutes is None else [depot],
            **in_ticks(fixed_cost=van.fixed_cost * cents, shift_duration=van.max_minutes),
            **in_ticks(tw_early=van.shift_start, tw_late=van.shift_end),
        )

    matrix: Any = np.ceil(problem.times.sample([0])[:, :, 0] * _TICKS - 1e-6).astype(int)
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in places],
        [pyvrp.Client(k, load(k), **hours(k), **in_ticks(release_time=places[k].ready)) for k in singles],
        [pyvrp.Depot(k) for k in range(problem.size - problem.customers)],
        [vehicle_type(vans[0], len(vans)) for vans in kinds.values()],
        [matrix],
        [matrix],
        shipments=[
            pyvrp.Shipment(source, stop, amount=load(stop), **hours(source, "pickup_"), **hours(stop, "delivery_"))
            for source, stop in pairs
        ],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best

    def place_of(visit: Any) -> int:
        if visit.is_shipment():
            return pairs[visit.idx][visit.is_delivery()]
        return singles[visit.idx] if visit.is_client() else visit.idx

    idle = list(kinds.values())
    return {idle[route.vehicle_type()].pop().id: [place_of(visit) for visit in route][1:-1] for route in best.routes()}
