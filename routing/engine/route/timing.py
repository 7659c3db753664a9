"""The one function that times a tour. Every figure shown comes from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.route.activities import Activity, Doing, Timeline
from routing.engine.route.rank import Rank
from routing.engine.route.schedule import NO_BREAK, choose_schedule


class Break(NamedTuple):
    position: int
    """Of its stop in the tour."""
    begin: float
    minutes: float


@dataclass(frozen=True)
class Tour:
    """A timed tour. Each array has one entry for each stop: the start, the customers, and the end unless it is open."""

    stops: Ints
    arrival: Floats
    wait: Floats
    """Without set-up and break."""
    late: Floats
    departure: Floats
    vehicle: Vehicle | None = None
    """None on a day that names no vehicles."""
    taken_break: Break | None = None
    activities: tuple[Activity, ...] = ()
    """The arrays and the break sum these up."""

    @property
    def ends_open(self) -> bool:
        return self.vehicle is not None and self.vehicle.end is None

    @property
    def order(self) -> Ints:
        """The customers, as visited."""
        return self.stops[1:] if self.ends_open else self.stops[1:-1]

    @property
    def minutes(self) -> float:
        return float(self.departure[-1] - self.departure[0])

    @property
    def late_minutes(self) -> float:
        return float(self.late.sum())

    @property
    def rank(self) -> tuple[float, float]:
        """The two parts of `Rank` in which tours of the same customers differ: lateness, then minutes."""
        rank = Rank.of(self.minutes, self.late_minutes)
        return rank.late_minutes, rank.minutes


def time_tour(
    problem: Problem,
    order: Sequence[int] | Ints,
    vehicle: Vehicle | None = None,
    departure: float | None = None,
    *,
    slower: float = 0.0,
) -> Tour:
    """Drive from the van's start to each customer in `order` and on to its end.

    Without a `vehicle`, the day's first van takes all customers. It leaves at `departure`, or else at the best moment
    that its shift allows, and takes its break where that costs least. `rules.broken_rules` tells whether it may.
    With `slower`, every leg turns out that many percent longer than planned.
    """
    if vehicle is None and sorted(order) != problem.customer_indices.tolist():
        raise InputError("A tour must visit every customer exactly once.")
    van = vehicle or problem.vans[0]
    start, end = problem.ends_of(van)
    stops = np.array([start, *order] if end is None else [start, *order, end], np.int64)
    # With nobody to visit, a van that would end where it is stays there.
    drives = len(order) > 0 or end not in (start, None)
    (leaves, latest), slot = van.departures(problem.start) if departure is None else (departure, departure), NO_BREAK
    if drives and (leaves < latest or van.break_minutes):
        *_, leaves, slot = choose_schedule(problem, van, stops, (leaves, latest))

    timeline = Timeline(float(leaves))
    for leg, (origin, stop) in enumerate(pairwise(stops.tolist() if drives else ())):
        minutes = problem.times.minutes(origin, stop, timeline.now) * (1 + slower / 100)
        timeline.drive(minutes, problem.setup_after(origin, stop))
        if slot == 2 * leg:
            timeline.take_break(van)
        timeline.serve(problem.hours[stop])
        if slot == 2 * leg + 1:
            timeline.take_break(van)
    timeline.add(Doing.END, timeline.now)
    return _summed_up(stops, timeline.activities, van if vehicle or problem.vehicles else None)


def _summed_up(stops: Ints, activities: Sequence[Activity], van: Vehicle | None) -> Tour:
    arrival, departure = np.full((2, len(stops)), activities[0].begin)
    wait, late, taken_break = np.zeros(len(stops)), np.zeros(len(stops)), None
    for kind, position, begin, end, minutes_late in activities:
        departure[position] = end
        if kind is Doing.DRIVE:
            arrival[position] = end
        elif kind is Doing.SERVICE:
            late[position] = minutes_late
        elif kind is Doing.WAIT:
            wait[position] += end - begin
        elif kind is Doing.BREAK and van:
            taken_break = Break(position, begin, van.break_minutes)
    return Tour(stops, arrival, wait, late, departure, van, taken_break, tuple(activities))
