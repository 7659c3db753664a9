"""A tour's parts between loadings, and what is on board."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats
from routing.engine.route.timing import Tour


class Trip(NamedTuple):
    position: int
    """In the tour, of the start or the reload that it sets out from."""
    leaves: float
    customers: list[int]
    loads: dict[str, float]
    """What it sets out with, by kind. Goods that are collected on the way are not among them."""


def trips_of(problem: Problem, tour: Tour) -> list[Trip]:
    trips = []
    for position, following in pairwise([0, *tour.reloads, len(tour.order) + 1]):
        customers, loads = tour.stops[position + 1 : following].tolist(), Counter[str]()
        for k, stop in enumerate(customers):
            if stop not in problem.sources or problem.sources[stop] not in customers[:k]:
                loads.update(problem.places[stop].loads)  # type: ignore[arg-type]
        trips.append(Trip(position, float(tour.departure[position]), customers, dict(loads)))
    return trips


def on_board(problem: Problem, tour: Tour) -> dict[str, Floats]:
    """By kind of load, what the van carries as it leaves its start and each stop of its order."""
    places = problem.places
    kinds = dict.fromkeys(kind for stop in tour.customers for kind in (*places[stop].loads, *places[stop].pickups))
    carried = {kind: np.zeros(len(tour.order) + 1) for kind in kinds}
    for trip in trips_of(problem, tour):
        positions = {stop: k for k, stop in enumerate(trip.customers, trip.position + 1)}
        for stop, position in positions.items():
            collected = positions.get(problem.sources.get(stop, -1), position)
            for kind, size in places[stop].loads.items():
                carried[kind][collected if collected < position else trip.position : position] += size
            for kind, size in places[stop].pickups.items():
                carried[kind][position : trip.position + len(positions) + 1] += size
    return carried
