"""What a planner could do better on a one-van day."""

from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise
from math import ceil, floor, isclose

import numpy as np

from routing.engine.model.clock import clock, duration
from routing.engine.model.problem import Problem, bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.notice import Notice, some_of
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.route.lateness import out_of_reach
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.rules import broken_rules
from routing.engine.route.sooner import move_stops_sooner
from routing.engine.route.timing import Tour, time_tour
from routing.engine.search import search

DEPOT_CLOSED = "depot-closed"
"""The van leaves before the depot opens. Offers `start`."""
LEAVE_LATER = "leave-later"
"""The van waits, and a later start is back as soon. Offers `start`."""
FEWER_LATE = "fewer-late"
"""A window that cannot be met makes other stops late too. Offers `order`, the customers' ids."""
SERVE_SOONER = "serve-sooner"
"""An order that is only seconds longer serves the customers sooner. Offers `order`."""

UNNOTICED_MINUTES = 5 / 60
_WORTH_SAYING_MINUTES = 30
_START_STEP_MINUTES = 30
_SOONER_IN_ALL_MINUTES = 5
_SAME_ROAD = 1e-4
_ITERATIONS_PER_CUSTOMER, _MOST_ITERATIONS = 20, 2000


def serving_sooner(problem: Problem, tour: Tour, within: float = 0.0) -> Tour:
    """Of equally quick tours, one that serves its customers sooner: the other way round, or as the van first passes.

    It is never more late than `tour`, and at most `within` minutes longer.
    """
    if len(tour.order) < 2:
        return tour
    longest = tour.rank[1] + within
    best = _sooner(problem, tour, tour.order[::-1], longest)
    stops, leaves, back_by = best.stops.copy(), float(best.departure[0]), float(tour.departure[-1] + within)
    move_stops_sooner(problem.door_times.curves, problem.hours, stops, leaves, back_by)
    return (
        best if np.array_equal(stops, best.stops) else _sooner(problem, best, stops[1 : len(tour.order) + 1], longest)
    )


def serving_on_the_way_out(problem: Problem, tour: Tour) -> Tour:
    """As traffic builds, it saves a second or two to drive past a street's stops and serve them on the way back.

    Nobody would, so an order that drives the same roads, is only seconds longer and serves much sooner counts as equal.
    """
    other = serving_sooner(problem, tour, UNNOTICED_MINUTES)
    if _served(tour) - _served(other) >= _SOONER_IN_ALL_MINUTES:
        minutes = problem.times.sample([problem.start])[:, :, 0]
        drives = [minutes[each.stops[:-1], each.stops[1:]].sum() for each in (tour, other)]
        if isclose(drives[0], drives[1], rel_tol=_SAME_ROAD) and _drives_past_a_stop(minutes, tour):
            return other
    return serving_sooner(problem, tour)


def advice(problem: Problem, tour: Tour) -> list[Notice]:
    """Each notice offers a start or an order. Only a window that is out of reach costs a search, and a short one."""
    if not len(tour.order):
        return []
    checks = (_depot_closed, _leave_later, _fewer_late, _serve_sooner)
    return [notice for check in checks if (notice := check(problem, tour))]


def warm_up() -> None:
    day = bare_day(TravelTimes.constant(np.ones((3, 3))))
    serving_sooner(day, time_tour(day, [1, 2]))


def _drives_past_a_stop(minutes: Floats, tour: Tour) -> bool:
    """Whether a customer who is served later lies on some leg, and not at either of its ends."""
    for k, (origin, target) in enumerate(pairwise(tour.stops[:-2])):
        there, onward = minutes[origin, tour.stops[k + 2 : -1]], minutes[tour.stops[k + 2 : -1], target]
        if ((there > 0) & (onward > 0) & (there + onward <= minutes[origin, target] * (1 + _SAME_ROAD))).any():
            return True
    return False


def _sooner(problem: Problem, tour: Tour, order: Ints, longest: float) -> Tour:
    other = time_tour(problem, order, tour.vehicle)
    no_worse = other.rank[0] <= tour.rank[0] and other.rank[1] <= longest
    sooner = _served(other) < _served(tour) - LATE_TOLERANCE
    return other if no_worse and sooner and not broken_rules(problem, other) else tour


def _served(tour: Tour) -> float:
    return float((tour.arrival + tour.wait)[1 : len(tour.order) + 1].sum())


def _start_offer(tour: Tour, start: float) -> dict[str, float]:
    """Nothing for a van with a shift of its own, which the day's start does not move."""
    return {"start": start} if tour.vehicle is None or tour.vehicle.departures(start)[0] == start else {}


def _depot_closed(problem: Problem, tour: Tour) -> Notice | None:
    leaves, opens = float(tour.departure[0]), float(problem.window_start[tour.stops[0]])
    if leaves >= opens - LATE_TOLERANCE:
        return None
    name = problem.places[tour.stops[0]].id if tour.stops[0] else "the depot"
    text = f"The van leaves at {clock(leaves)}, but {name} opens at {clock(opens)}. Start then if it cannot go before."
    return Notice(text, DEPOT_CLOSED, _start_offer(tour, opens))


def _leave_later(problem: Problem, tour: Tour) -> Notice | None:
    if (waits := float(tour.wait.sum())) < _WORTH_SAYING_MINUTES:
        return None
    leaves, back = float(tour.departure[0]), float(tour.departure[-1])

    def worse(start: int) -> bool:
        later = time_tour(problem, tour.order, tour.vehicle, start)
        delayed = max(later.departure[-1] - back, later.late_minutes - tour.late_minutes) > LATE_TOLERANCE
        return delayed or bool(broken_rules(problem, later))

    # Leaving later never arrives earlier, so the starts that do no harm come first.
    step = _START_STEP_MINUTES
    starts = range(floor(leaves / step + 1) * step, floor(back), step)
    harmless = starts[: bisect_left(starts, True, key=worse)]
    if not harmless or harmless[-1] - leaves < _WORTH_SAYING_MINUTES:
        return None
    text = (
        f"The van waits {duration(waits)} for windows to open. Leaving at {clock(harmless[-1])} instead of "
        f"{clock(leaves)} is back as soon, at {clock(back)}, but leaves less time in hand."
    )
    return Notice(text, LEAVE_LATER, _start_offer(tour, float(harmless[-1])))


def _fewer_late(problem: Problem, tour: Tour) -> Notice | None:
    """The ranking counts minutes late, so it hurries to a lost cause at the cost of stops that could be on time."""
    late = _late_stops(tour)
    lost = {problem.index[name] for name in out_of_reach(problem)}.intersection(late)
    if not lost or len(lost) == len(late):
        return None
    orders = [[*(stop for stop in tour.order.tolist() if stop not in lost), *sorted(lost)]]
    if tour.vehicle is None and problem.customers == problem.size - 1:
        places = [
            replace(place, window_end=None, window2_start=None, window2_end=None) if k in lost else place
            for k, place in enumerate(problem.places)
        ]
        iterations = min(_ITERATIONS_PER_CUSTOMER * problem.size, _MOST_ITERATIONS)
        found = search(problem.changed(places=places), seconds=None, iterations=iterations, initial=orders[0])
        orders.append(found.tour.order.tolist())
    tours = (time_tour(problem, order, tour.vehicle) for order in orders)
    other = min(tours, key=lambda other: (len(_late_stops(other)), other.rank))
    if len(still := _late_stops(other)) >= len(late) or broken_rules(problem, other):
        return None
    text = (
        f"{_named(problem, sorted(lost))} cannot be reached in time. Another order is late only at "
        f"{_named(problem, still)}, by {duration(other.late_minutes)} in all instead of {duration(tour.late_minutes)}, "
        f"and takes {duration(other.minutes)}."
    )
    return Notice(text, FEWER_LATE, _order_offer(problem, other))


def _serve_sooner(problem: Problem, tour: Tour) -> Notice | None:
    other = serving_sooner(problem, tour, UNNOTICED_MINUTES)
    if other.rank[1] <= tour.rank[1] or (sooner := _served(tour) - _served(other)) < _SOONER_IN_ALL_MINUTES:
        return None
    text = (
        f"Another order takes {ceil(60 * (other.minutes - tour.minutes))} s longer and serves the customers sooner, "
        f"by {sooner / len(tour.order):.1f} min on average."
    )
    return Notice(text, SERVE_SOONER, _order_offer(problem, other))


def _order_offer(problem: Problem, tour: Tour) -> dict[str, list[str]]:
    return {"order": [problem.places[stop].id for stop in tour.order]}


def _late_stops(tour: Tour) -> list[int]:
    return [int(stop) for stop in tour.stops[tour.late > LATE_TOLERANCE]]


def _named(problem: Problem, stops: list[int]) -> str:
    return some_of([problem.places[stop].id for stop in stops])
