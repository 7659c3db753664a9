"""Published fleet days, loaded and judged by their publishers' own libraries."""

import json
from dataclasses import dataclass
from itertools import chain, product
from pathlib import Path
from typing import Any

import numpy as np

from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.curves import Curves

Routes = list[list[int]]
# Lyon's arrivals jump, and ours are continuous, so a jump becomes a ramp of this many seconds.
_RAMP_SECONDS = 0.1
_DISTANCE_IN_A_MINUTE = 10


@dataclass(frozen=True)
class Case:
    problem: Problem
    best: float
    """The published plan's cost, in the instance's own unit."""
    units_in_a_minute: int
    mamut: Any
    """The instance as MAMUT loads it. None for a day without traffic."""

    def price(self, routes: Routes) -> float | None:
        """In the unit of `best`. None for a plan that misses a customer, a window or the horizon."""
        if self.mamut is None:
            return self._distance(routes)
        from mamut_routing_lib.models import BenchmarkSolution
        from mamut_routing_lib.td import check_td_solution

        solution = BenchmarkSolution(instance_name=self.mamut.instance.instance_name, routes=routes)
        return check_td_solution(self.mamut, solution).routing_cost

    def _distance(self, routes: Routes) -> float | None:
        places, times = self.problem.places, self.problem.times
        heaviest = max(sum(places[stop].loads[""] for stop in route) for route in routes)
        if sorted(chain(*routes)) != list(range(1, len(places))) or heaviest > self.problem.vans[0].capacities[""]:
            return None
        legs = (leg for route in routes for leg in zip([0, *route], [*route, 0], strict=True))
        return round(_DISTANCE_IN_A_MINUTE * sum(times.minutes(*leg, 0) for leg in legs))


def load(path: Path) -> Case:
    return _from_mamut(path) if path.suffix == ".json" else _from_vrplib(path)


def _from_mamut(path: Path) -> Case:
    from mamut_routing_lib.td import load_td_instance

    loaded = load_td_instance(path, verify_sha256=False)
    instance, size = loaded.instance, loaded.instance.num_customers + 1
    # The instances with given curves count seconds; the others have no unit.
    minute = 60 if loaded.atf_path else 1
    arcs = [loaded.atfs.arcs.get(pair) for pair in product(range(size), repeat=2)]
    offsets = np.cumsum([0, *(len(arc.xs) if arc else 0 for arc in arcs)])
    departures = np.fromiter(chain.from_iterable(arc.xs for arc in arcs if arc), np.float64)
    minutes = np.fromiter(chain.from_iterable(arc.ys for arc in arcs if arc), np.float64) - departures
    departures[1:] += _RAMP_SECONDS / 60 * minute * (np.diff(departures) == 0)
    times = TravelTimes(Curves(size, offsets, np.maximum(minutes, 0) / minute, offsets[:-1], departures / minute))

    windows = np.array(getattr(instance, "time_windows", None) or [instance.horizon] * size) / minute
    places = [Place(DEPOT)] + [
        Place(
            str(k),
            service_minutes=instance.service_times[k] / minute,
            window_start=windows[k, 0],
            window_end=windows[k, 1],
            loads={"": instance.demands[k]},
        )
        for k in range(1, size)
    ]
    opens, closes = windows[0]
    vans = Vehicle("van", {"": instance.vehicle_capacity}, opens, closes, closes).times(
        instance.num_vehicles or size - 1
    )
    best = json.loads(path.with_name(path.name.replace(".vrp.", ".bks.Duration.")).read_text())["cost"]
    return Case(Problem(places, times, opens, vehicles=vans), best, minute, loaded)


def _from_vrplib(path: Path) -> Case:
    import vrplib

    instance, best = vrplib.read_instance(path), vrplib.read_solution(path.with_suffix(".sol"))
    times = TravelTimes.constant(np.round(instance["edge_weight"]) / _DISTANCE_IN_A_MINUTE)
    places = [Place(str(k) if k else DEPOT, loads={"": int(load)}) for k, load in enumerate(instance["demand"])]
    vans = Vehicle("van", {"": instance["capacity"]}).times(2 * len(best["routes"]))
    return Case(Problem(places, times, 0, vehicles=vans), best["cost"], _DISTANCE_IN_A_MINUTE, None)
