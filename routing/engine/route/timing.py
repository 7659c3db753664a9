"""The one function that times a tour. Every figure shown comes from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.clock import clock, duration
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.route.activities import Activity, Doing, Timeline
from routing.engine.route.costs import rates_in_money
from routing.engine.route.rank import Rank
from routing.engine.route.schedule import NO_BREAK, choose_schedule


class Break(NamedTuple):
    position: int
    """Of its stop in the tour."""
    begin: float
    minutes: float


@dataclass(frozen=True)
class Tour:
    """A timed tour. Each array has one entry for each stop: the start, the order, and the end unless it is open."""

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
    reloads: tuple[int, ...] = ()
    """The positions of the stops where it loads again."""
    kilometres: float | None = None
    """None if the day's travel times have none."""
    cost: float = 0.0
    """In money."""

    @property
    def ends_open(self) -> bool:
        return self.vehicle is not None and self.vehicle.end is None

    @property
    def order(self) -> Ints:
        """The customers as visited, with the index of the van's depot for each reload."""
        return self.stops[1:] if self.ends_open else self.stops[1:-1]

    @property
    def customers(self) -> Ints:
        return np.delete(self.order, [position - 1 for position in self.reloads]) if self.reloads else self.order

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

    @property
    def why_no_break(self) -> str:
        """A sentence, if the van has a break and takes none."""
        if (van := self.vehicle) is None or not van.break_minutes or self.taken_break:
            return ""
        text = f"{van.id} takes no break: it is out for {duration(self.minutes)}"
        text += f", which is no more than {duration(van.break_after_minutes)}"
        if van.break_start is not None and van.break_end is not None:
            text += f", and not for all of {clock(van.break_start)} to {clock(van.break_end)}"
        return text + "."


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
    It never leaves before the goods of its trip are ready. With `slower`, every leg turns out that many percent
    longer than planned.
    """
    if vehicle is None and sorted(order) != problem.customer_indices.tolist():
        raise InputError("A tour must visit every customer exactly once.")
    van = vehicle or problem.vans[0]
    start, end = problem.ends_of(van)
    stops = np.array([start, *order] if end is None else [start, *order, end], np.int64)
    # With nobody to visit, a van that would end where it is stays there.
    drives = len(order) > 0 or end not in (start, None)
    reloads = tuple(k for k, stop in enumerate(order, 1) if stop == problem.depot_of(van))
    hours, ready = _hours(problem, van, stops, reloads)
    leaves, latest = van.departures(problem.start) if departure is None else (departure, departure)
    leaves, latest, slot, in_window = max(leaves, ready), max(latest, ready), NO_BREAK, True
    if drives and (leaves < latest or van.break_minutes):
        *_, leaves, slot, in_window = choose_schedule(problem, van, stops, (leaves, latest), hours)

    timeline = Timeline(float(leaves))
    for leg, (origin, stop) in enumerate(pairwise(stops.tolist() if drives else ())):
        minutes = problem.times.minutes(origin, stop, timeline.now) * (1 + slower / 100)
        timeline.drive(minutes, problem.setup_after(origin, stop))
        if slot == 2 * leg:
            timeline.take_break(van, in_window)
        (timeline.reload if leg + 1 in reloads else timeline.serve)(hours[leg])
        if slot == 2 * leg + 1:
            timeline.take_break(van, in_window)
    timeline.add(Doing.END, timeline.now)
    tour = _summed_up(stops, timeline.activities, van if vehicle or problem.vehicles else None)
    lengths = problem.times.kilometres
    kilometres = None if lengths is None else float(lengths[stops[:-1], stops[1:]].sum() * drives)
    cost = rates_in_money(problem, van).of(tour.minutes, kilometres) if drives else 0.0
    return replace(tour, reloads=reloads, kilometres=kilometres, cost=cost)


def _hours(problem: Problem, van: Vehicle, stops: Ints, reloads: Sequence[int]) -> tuple[Records, float]:
    """Of the stops after the start, and when the first trip's goods are ready. A reload waits for the next's."""
    hours, bounds = problem.hours[stops[1:]], [0, *reloads, len(stops) - (van.end is not None)]
    ready = [float(problem.ready[stops[first + 1 : last]].max(initial=-np.inf)) for first, last in pairwise(bounds)]
    minutes = van.reload_minutes or 0.0
    for position, moment in zip(reloads, ready[1:], strict=True):
        hours[position - 1] = (moment - minutes, np.inf, np.inf, -np.inf, minutes)
    return hours, ready[0]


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
