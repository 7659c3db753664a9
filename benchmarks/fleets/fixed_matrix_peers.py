"""PyVRP with its default settings, and VROOM at its deepest level. Run each in a process of its own."""

import warnings
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

Routes = list[list[int]]


@dataclass(frozen=True)
class FixedFleet:
    """Whole numbers, with times in ticks. Place 0 has the vans' shift as its window."""

    matrix: Any
    loads: list[int]
    service: list[int]
    windows: list[tuple[int, int]] | None
    vans: int
    capacity: int


def with_pyvrp(day: FixedFleet, seconds: float, seed: int) -> Routes:
    """It minimises the tours' durations, as the published plans do."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    warnings.simplefilter("ignore")

    def window(k: int) -> dict[str, Any]:
        return {"tw_early": day.windows[k][0], "tw_late": day.windows[k][1]} if day.windows else {}

    customers = range(1, len(day.loads))
    clients = [pyvrp.Client(k, [day.loads[k]], service_duration=day.service[k], **window(k)) for k in customers]
    by_duration = int(bool(day.windows))
    van = pyvrp.VehicleType(
        day.vans, [day.capacity], unit_distance_cost=1 - by_duration, unit_duration_cost=by_duration, **window(0)
    )
    locations = [pyvrp.Location(0, 0) for _ in day.loads]
    durations = day.matrix * by_duration
    data = pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [van], [day.matrix], [durations])
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


def with_vroom(day: FixedFleet, seconds: float, seed: int) -> Routes:
    """It minimises driving, takes no seed, and may stop early or late."""
    import vroom

    model = vroom.Input()
    model.set_durations_matrix("car", day.matrix)
    shift = vroom.TimeWindow(*day.windows[0]) if day.windows else None
    for van in range(day.vans):
        model.add_vehicle(vroom.Vehicle(van + 1, start=0, end=0, capacity=[day.capacity], time_window=shift))
    for k in range(1, len(day.loads)):
        windows = [vroom.TimeWindow(*day.windows[k])] if day.windows else []
        load = vroom.Amount([day.loads[k]])
        model.add_job(vroom.Job(k, location=k, default_service=day.service[k], delivery=load, time_windows=windows))
    steps = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    return [jobs["location_index"].tolist() for _, jobs in steps[steps["type"] == "job"].groupby("vehicle_id")]
