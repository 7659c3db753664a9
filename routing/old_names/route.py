"""Released names of the timing and of the search for one van."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from routing.engine.bounds.limits import bound_seconds
from routing.engine.errors import InputError
from routing.engine.model.hours import HOURS
from routing.engine.model.problem import Problem
from routing.engine.numerics import random_numbers
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.compiling import LEAN, inlined, kernel
from routing.engine.numerics.curves import Curves
from routing.engine.route.sooner import move_stops_sooner
from routing.engine.route.timing import Tour
from routing.engine.search.schedule import AnnealingSchedule

BOUND_SECONDS = bound_seconds(0)
NEIGHBOURS, KICKS_PER_CALL, LONGEST_KICKED_BLOCK = 6, 500, 12
entry: Callable[..., Any] = kernel("pieces", "random_numbers", **LEAN)


class Doors(NamedTuple):
    service: Floats
    window_start: Floats
    window_end: Floats
    closed_from: Floats
    closed_until: Floats


class ScheduleWithClimate(AnnealingSchedule):
    climate = AnnealingSchedule.acceptance_at


def serve_sooner(curves: Curves, doors: Doors, stops: Ints, start: float, back_by: float) -> None:
    hours = np.array(list(zip(*doors[1:], doors.service, strict=True)), HOURS)
    move_stops_sooner(curves, hours, stops, start, back_by)


@inlined
def uniform(dice: random_numbers.Generator) -> float:
    return random_numbers.uniform(dice)


@inlined
def below(dice: random_numbers.Generator, count: int) -> int:
    return random_numbers.below(dice, count)


def hours_of(problem: Problem) -> Records:
    return problem.hours.copy()


def best_departure(tours: Sequence[Tour]) -> Tour:
    """The least late tour, then the shortest; of equals, the first."""
    if not tours:
        raise InputError("There is no start time to choose from.")
    return min(tours, key=lambda tour: tour.rank)
