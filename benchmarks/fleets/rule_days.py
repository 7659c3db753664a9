"""Published days with costs, reloads, several depots or pairs. There is no traffic: a km takes a minute."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from routing.engine.model.vehicle import MAX_VEHICLES
from tdtsp import Place, Problem, TravelTimes, Vehicle, time_plan


@dataclass(frozen=True)
class RuleDay:
    problem: Problem
    best: float
    """The cost of the best known plan."""


def load_rule_day(path: Path) -> RuleDay:
    lines = path.with_suffix(".sol").read_text().splitlines()
    routes = [[int(stop) for stop in line.split(":")[1].split()] for line in lines if line.startswith("Route")]
    places, km, vans = (_from_vrplib if path.suffix == ".vrp" else _from_pairs)(path, len(routes))
    times = TravelTimes.constant(km).with_kilometres(km)
    problem = Problem(places, times, 0, vehicles=vans[:MAX_VEHICLES])
    return RuleDay(problem, time_plan(problem, {van.id: route for van, route in zip(vans, routes, strict=False)}).cost)


def _van(number: int, capacity: float, depot: Place, shift: Any, **rules: Any) -> Vehicle:
    opens, closes = (0.0, None) if shift is None else map(float, shift)
    van = Vehicle(f"van-{number + 1}", {"": float(capacity)}, opens, closes, closes, start=depot.id, end=depot.id)
    return replace(replace(van, cost_per_km=1.0), **rules)


def _from_vrplib(path: Path, routes: int) -> tuple[list[Place], Any, list[Vehicle]]:
    """Legs are rounded as the family's best known costs are. Where nothing is timed, ten units make a km."""
    import vrplib

    day = vrplib.read_instance(path)
    size, fleet, family, lengths = day["dimension"], day.get("vehicles", 2 * routes), day["type"], day["edge_weight"]
    km = {"CVRP": lengths.round() / 10, "HFVRP": lengths.round(3) / 10, "MDVRPTW": lengths.round(3)}.get(
        family, np.floor(10 * lengths) / 10
    )

    def column(name: str, count: int, default: float) -> list[float]:
        return np.broadcast_to(np.asarray(day.get(name, default), float).ravel(), count).tolist()

    depots, windows = [int(depot) - 1 for depot in column("vehicles_depot", fleet, 1)], day.get("time_window")
    places = [Place(f"D{k}") for k in range(max(depots) + 1)]
    loads, service, ready = (column(name, size, 0) for name in ("demand", "service_time", "release_time"))
    for k in range(len(places), size):
        opens, closes = (None, None) if windows is None else map(float, windows[k])
        place = Place(f"S{k}", service_minutes=service[k], window_start=opens, window_end=closes, loads={"": loads[k]})
        places.append(replace(place, ready=ready[k] or None))
    cents = 100 if family == "HFVRP" else 1
    vans = [
        _van(
            k,
            column("capacity", fleet, np.inf)[k],
            places[depot],
            None if windows is None else windows[depot],
            fixed_cost=column("vehicles_fixed_cost", fleet, 0)[k] / cents / 10,
            cost_per_km=column("vehicles_unit_distance_cost", fleet, cents)[k] / cents,
            max_minutes=column("vehicles_max_duration", fleet, 0)[k] or None,
            reload_minutes=0.0 if "vehicles_reload_depot" in day else None,
        )
        for k, depot in enumerate(depots)
    ]
    return places, km, vans


def _from_pairs(path: Path, routes: int) -> tuple[list[Place], Any, list[Vehicle]]:
    """Sartori and Buriol's plans use the fewest vans first, so a van costs as much as driving for its whole shift."""
    lines = path.read_text().replace("EOF", "").strip().splitlines()
    nodes, edges = lines.index("NODES"), lines.index("EDGES")
    given = dict(line.split(": ", 1) for line in lines[:nodes])
    rows = np.loadtxt(lines[nodes + 1 : edges]).tolist()
    places = [Place("D0")] + [
        Place(f"S{k:.0f}", "", "", None, None, service, opens, closes)
        if not source
        else Place(
            f"S{k:.0f}", "", "", None, None, service, opens, closes, loads={"": -load}, pickup_from=f"S{source:.0f}"
        )
        for k, _, _, load, opens, closes, service, source, _ in rows[1:]
    ]
    fixed = float(given["ROUTE-TIME"])
    vans = [_van(k, float(given["CAPACITY"]), places[0], rows[0][4:6], fixed_cost=fixed) for k in range(2 * routes)]
    return places, np.loadtxt(lines[edges + 1 :]), vans
