import numpy as np

from routing.engine.place import DEPOT, Place
from routing.engine.problem import Problem
from routing.engine.search.run import quick_tour
from routing.engine.travel_times import TravelTimes


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no time limit is spent on that."""
    quick_tour(Problem([Place(DEPOT), Place("a"), Place("b")], TravelTimes.constant(1 - np.eye(3)), 0))
