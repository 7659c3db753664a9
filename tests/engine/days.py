"""Small days for engine tests, and their optimum by brute force."""

from itertools import permutations

import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour


def ring_day(start=480.0, **changes):
    """The depot and four customers on a ring: 10 minutes to a neighbour, 30 to anyone else.

    From 08:30 the road from 4 to the depot takes 40, so at 08:00 the best tour is 4, 3, 2, 1 in 50 minutes.
    `changes` gives fields by customer, as in `c2={"window_end": 500}`.
    """
    points = {(i, j): [(0, 10 if (i - j) % 5 in (1, 4) else 30)] for i in range(5) for j in range(5) if i != j}
    points[4, 0] = [(480, 10), (510, 40)]
    ids = ["depot", "c1", "c2", "c3", "c4"]
    places = [Place(name, lat=51.5 + k / 100, lon=k % 2 / 100, **changes.get(name, {})) for k, name in enumerate(ids)]
    return Problem(places, TravelTimes.from_points(5, points), start)


def random_day(seed, customers, windows=False, service=True):
    """A seeded day whose pairs each have their own points; not metric, and windows may be impossible."""
    random = np.random.default_rng(seed)
    size = customers + 1
    coordinates = random.uniform(0, 0.1, (size, 2))
    points = {}
    for i, j in permutations(range(size), 2):
        usual = 1 + 200 * np.hypot(*(coordinates[i] - coordinates[j]))
        departures = random.uniform(460, 500 + 25 * size, random.integers(1, 6))
        points[i, j] = [(departure, usual * random.uniform(0.6, 1.8)) for departure in departures]
    places = [Place("depot", lat=51.5 + coordinates[0, 0], lon=coordinates[0, 1])]
    for k in range(1, size):
        opens = 480 + random.uniform(0, 15 * size)
        places.append(
            Place(
                f"c{k}",
                lat=51.5 + coordinates[k, 0],
                lon=coordinates[k, 1],
                service_minutes=random.uniform(0, 8) if service else 0.0,
                window_start=opens if windows and random.random() < 0.5 else None,
                window_end=opens + random.uniform(5, 60) if windows and random.random() < 0.5 else None,
            )
        )
    return Problem(places, TravelTimes.from_points(size, points), 480.0)


def brute_force(problem):
    return min((time_tour(problem, order) for order in permutations(range(1, problem.size))), key=lambda t: t.rank)
