import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour


def circle_day(customers):
    """A day of any size, and its best tour: driving on to the next place is always quicker than any other leg."""
    size, random = customers + 1, np.random.default_rng(customers)
    minutes = random.uniform(3, 9, (size, size, 6))
    minutes[np.arange(size), (np.arange(size) + 1) % size] = random.uniform(2, 3, (size, 6))
    times = TravelTimes.on_grid(np.linspace(480, 480 + 3 * size, 6), minutes)
    problem = Problem([Place(str(k)) for k in range(size)], times, 480)
    return problem, time_tour(problem, range(1, size))
