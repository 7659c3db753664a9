"""Small days that tempt a bound to overshoot, with all their tours."""

from functools import cache
from itertools import permutations

import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import quiet
from routing.engine.route.timing import time_tour

SEEDS = range(32)


def awkward_day(seed, customers):
    """Not metric, with steep curves. By the seed's bits: windows, windows that cannot be met, legs of no length."""
    random = np.random.default_rng(seed)
    size, span = customers + 1, 14.0 * (customers + 1)
    address = random.integers(0, 3, size) if seed & 4 else np.arange(size)
    points = {}
    for i, j in permutations(range(size), 2):
        usual = random.choice([0, 0, 0.05]) if address[i] == address[j] else random.uniform(1, 25)
        departures = 470 + random.uniform(0, span, random.integers(1, 9))
        points[i, j] = [(departure, usual * random.uniform(0.3, 2)) for departure in departures]
    places = []
    for k in range(size):
        opens = 480 + random.uniform(-20, span if seed & 1 else span / 3)
        places.append(
            Place(
                f"c{k}" if k else "depot",
                service_minutes=random.uniform(0, 8) if seed & 8 and random.random() < 0.7 else 0.0,
                window_start=opens if seed & 3 and random.random() < 0.5 else None,
                window_end=opens + random.uniform(0, 10 if seed & 2 else span)
                if seed & 3 and random.random() < 0.7
                else None,
            )
        )
    return Problem(places, TravelTimes.from_points(size, points), 480.0)


@cache
def ranked_tours(seed):
    """A day of 2 to 6 customers and all its tours, best first."""
    problem = awkward_day(seed, 2 + seed % 5)
    tours = [time_tour(problem, order) for order in permutations(range(1, problem.size))]
    return problem, sorted(tours, key=lambda tour: tour.rank)


def trials(seed):
    """The day with its best, a middling and its worst tour, each with the least minutes of those at most as late."""
    problem, tours = ranked_tours(seed)
    for tour in (tours[0], tours[len(tours) // 4], tours[-1]):
        if tour.minutes > 0.001:
            yield problem, tour, min(rival.minutes for rival in tours if rival.rank[0] <= tour.rank[0])


def patient():
    return Watch(1000, quiet, "")
