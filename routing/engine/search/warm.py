import numpy as np

from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.search.run import quick_tour


def warm_up() -> None:
    """Compile the search, or load it from the cache, so that no time limit is spent on that."""
    quick_tour(Problem([Place(DEPOT), Place("a"), Place("b")], TravelTimes.constant(1 - np.eye(3)), 0))
