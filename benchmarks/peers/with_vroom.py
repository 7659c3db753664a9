"""VROOM at its deepest exploration level. It takes no seed, and stops early when it has nothing left to try."""

from collections.abc import Callable
from datetime import timedelta

import vroom

from benchmarks.peers.fixed_day import fixed_day
from routing.engine.model.problem import Problem


def prepare(problem: Problem, seconds: float, seed: int) -> Callable[[], list[int]]:
    day = fixed_day(problem)
    model = vroom.Input()
    model.set_durations_matrix("car", day.matrix)
    # With no window at all VROOM uses its own solver for the TSP.
    shift = vroom.TimeWindow(0, day.closes[0]) if day.has_windows else None
    model.add_vehicle(vroom.Vehicle(1, start=0, end=0, time_window=shift))
    for k in day.customers:
        windows = [vroom.TimeWindow(day.opens[k], day.closes[k])] if day.has_windows else []
        model.add_job(vroom.Job(k, location=k, default_service=day.service[k], time_windows=windows))

    def run() -> list[int]:
        steps = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
        return steps[steps["type"] == "job"]["location_index"].tolist()

    return run
