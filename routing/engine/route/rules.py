"""The rules that are never broken, in a planner's words."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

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


class Rule(StrEnum):
    PIN = "pin"
    SKILLS = "skills"
    CAPACITY = "capacity"
    SHIFT_END = "shift-end"
    MAX_MINUTES = "max-minutes"
    BREAK = "break"
    WINDOW = "window"


class BrokenRule(NamedTuple):
    kind: Rule
    stop: int | None
    """The index of the place where it is broken. None for a rule of the whole tour."""
    amount: float
    """By how much: minutes, load, or the number of things amiss."""
    text: str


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


def sizes_of(place: Place) -> dict[str, float]:
    """By kind of load, the room that it needs in an empty van."""
    return {kind: max(place.loads.get(kind, 0.0), place.pickups.get(kind, 0.0)) for kind in place.loads | place.pickups}


def able_vans(place: Place, vans: Sequence[Vehicle]) -> list[Vehicle]:
    """Those that may serve it and could carry it."""
    sizes = sizes_of(place).items()
    allowed = (van for van in vans if is_for(place, van) and not (place.skills and missing_skills(place, van)))
    return [van for van in allowed if all(fits(size, van.capacities.get(kind, np.inf)) for kind, size in sizes)]


def on_board(problem: Problem, tour: Tour) -> dict[str, Floats]:
    """By kind of load, what the van carries as it leaves its start and each customer."""
    customers = [problem.places[stop] for stop in tour.order]
    carried = {}
    for kind in dict.fromkeys(kind for place in customers for kind in (*place.loads, *place.pickups)):
        to_deliver = np.cumsum([0.0, *(place.loads.get(kind, 0.0) for place in reversed(customers))])[::-1]
        carried[kind] = to_deliver + np.cumsum([0.0, *(place.pickups.get(kind, 0.0) for place in customers)])
    return carried


def broken_rules(problem: Problem, tour: Tour) -> list[str]:
    """A sentence for each rule that the tour breaks."""
    return [rule.text for rule in check_tour(problem, tour)]


def check_tour(problem: Problem, tour: Tour) -> Iterator[BrokenRule]:
    """A day that names no vehicles has no rules to break."""
    if (van := tour.vehicle) is None:
        return
    for stop in tour.order.tolist():
        place = problem.places[stop]
        if not is_for(place, van):
            yield BrokenRule(Rule.PIN, stop, 1, f"{place.id} must go on {place.vehicle}, not {van.id}.")
        if missing := missing_skills(place, van):
            text = f"{place.id} needs {' and '.join(missing)}, which {van.id} lacks."
            yield BrokenRule(Rule.SKILLS, stop, len(missing), text)
    for kind, carried in on_board(problem, tour).items():
        if not fits(most := float(carried.max()), capacity := van.capacities.get(kind, np.inf)):
            text = f"{van.id} would carry {amount(most, kind)}, and takes {amount(capacity, kind)}."
            yield BrokenRule(Rule.CAPACITY, int(tour.stops[carried.argmax()]), most - capacity, text)
    yield from check_working_time(van, float(tour.departure[0]), float(tour.departure[-1]))
    if (taken := tour.taken_break) and van.break_end is not None and taken.begin > van.break_end + LATE_TOLERANCE:
        text = f"{van.id} would reach no stop for its break by {clock(van.break_end)}."
        yield BrokenRule(Rule.BREAK, int(tour.stops[taken.position]), taken.begin - van.break_end, text)
    if problem.hard_windows:
        for stop, late in zip(tour.stops[tour.late > 0].tolist(), tour.late[tour.late > 0].tolist(), strict=True):
            name, closes = problem.places[stop].id, problem.window_end[stop]
            text = f"{van.id} would be at {name} at {clock(closes + late)}, and its window ends at {clock(closes)}."
            yield BrokenRule(Rule.WINDOW, stop, late, text)


def check_working_time(van: Vehicle, leaves: float, finish: float) -> Iterator[BrokenRule]:
    if van.shift_end is not None and finish > van.shift_end + LATE_TOLERANCE:
        text = f"{van.id} would finish at {clock(finish)}, and its shift ends at {clock(van.shift_end)}."
        yield BrokenRule(Rule.SHIFT_END, None, finish - van.shift_end, text)
    if van.max_minutes is not None and (minutes := finish - leaves) > van.max_minutes + LATE_TOLERANCE:
        text = f"{van.id} would be out for {duration(minutes)}, and may be for {duration(van.max_minutes)}."
        yield BrokenRule(Rule.MAX_MINUTES, None, minutes - van.max_minutes, text)
