"""The rules that are never broken, in a planner's words."""

import numpy as np

from routing.engine.model.clock import clock, duration
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Floats
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.timing import Tour

LOAD_TOLERANCE = 1e-9
"""The share of a capacity that is only rounding: 0.1 and 0.2 fit in 0.3."""


def amount(value: float, kind: str) -> str:
    """`1,200 kg`."""
    return f"{value:,.10g} {kind}".rstrip()


def fits(value: float, capacity: float) -> bool:
    return value <= capacity * (1 + LOAD_TOLERANCE)


def is_for(place: Place, van: Vehicle) -> bool:
    """Whether the place is pinned to no other van."""
    return not place.vehicle or place.vehicle.casefold() in (van.id.casefold(), van.group.casefold())


def missing_skills(place: Place, van: Vehicle) -> list[str]:
    held = {skill.casefold() for skill in van.skills}
    return [skill for skill in place.skills if skill.casefold() not in held]


def on_board(problem: Problem, tour: Tour) -> dict[str, Floats]:
    """By kind of load, what the van carries as it leaves its start and each customer."""
    customers = [problem.places[stop] for stop in tour.order]
    carried = {}
    for kind in dict.fromkeys(kind for place in customers for kind in (*place.loads, *place.pickups)):
        to_deliver = np.cumsum([0.0, *(place.loads.get(kind, 0.0) for place in reversed(customers))])[::-1]
        carried[kind] = to_deliver + np.cumsum([0.0, *(place.pickups.get(kind, 0.0) for place in customers)])
    return carried


def broken_rules(problem: Problem, tour: Tour) -> list[str]:
    """A sentence for each rule that the tour breaks. A day that names no vehicles has none."""
    van = tour.vehicle
    if van is None:
        return []
    broken = []
    for place in (problem.places[stop] for stop in tour.order):
        if not is_for(place, van):
            broken.append(f"{place.id} must go on {place.vehicle}, not {van.id}.")
        if missing := missing_skills(place, van):
            broken.append(f"{place.id} needs {' and '.join(missing)}, which {van.id} lacks.")
    for kind, carried in on_board(problem, tour).items():
        if not fits(carried.max(), capacity := van.capacities.get(kind, np.inf)):
            broken.append(f"{van.id} would carry {amount(carried.max(), kind)}, and takes {amount(capacity, kind)}.")
    if van.shift_end is not None and tour.departure[-1] > van.shift_end + LATE_TOLERANCE:
        finish = clock(tour.departure[-1])
        broken.append(f"{van.id} would finish at {finish}, and its shift ends at {clock(van.shift_end)}.")
    if van.max_minutes is not None and tour.minutes > van.max_minutes + LATE_TOLERANCE:
        broken.append(
            f"{van.id} would be out for {duration(tour.minutes)}, and may be for {duration(van.max_minutes)}."
        )
    if tour.taken_break and van.break_end is not None and tour.taken_break.begin > van.break_end + LATE_TOLERANCE:
        broken.append(f"{van.id} would reach no stop for its break by {clock(van.break_end)}.")
    if problem.hard_windows:
        for stop, late in zip(tour.stops[tour.late > 0], tour.late[tour.late > 0], strict=True):
            name, closes = problem.places[stop].id, problem.window_end[stop]
            broken.append(
                f"{van.id} would be at {name} at {clock(closes + late)}, and its window ends at {clock(closes)}."
            )
    return broken
