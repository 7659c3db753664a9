"""A good tour for the fixed matrix. The closer it is to the LP's bound, the fewer arcs CP-SAT has to weigh."""

import numpy as np

from routing.engine.atsp.relaxation import Relaxation
from routing.engine.model.problem import bare_day
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.solvers import Watch
from routing.engine.search import search
from routing.engine.search.first_tour import nearest_first

_ITERATIONS_PER_ARC = 3


def cycle_cost(costs: Floats, cycle: Ints) -> float:
    return float(costs[cycle, np.roll(cycle, -1)].sum())


def greedy_cycle(costs: Floats) -> Ints:
    """Always on to the cheapest place that is left."""
    return np.append(0, nearest_first(costs, 0))


def good_cycle(costs: Floats, relaxed: Relaxation, known: Ints, watch: Watch) -> Ints:
    """Rounds the LP's flow to a cycle, and searches on from there. Never worse than `known`."""
    cycle = greedy_cycle(np.where(relaxed.flow > 1e-6, -relaxed.flow, relaxed.reduced))
    if cycle_cost(costs, cycle) > relaxed.bound + 1e-9 * abs(relaxed.bound):
        # The search takes minutes: none below 0, and a usual leg of about one.
        minutes = costs - costs.min()
        day = bare_day(TravelTimes.constant(minutes * len(costs) / (cycle_cost(minutes, known) or 1.0)))
        iterations = _ITERATIONS_PER_ARC * costs.size
        found = search(day, seconds=watch.left(), iterations=iterations, initial=cycle[1:], progress=watch.tick)
        cycle = found.tour.stops[:-1]
    return min(cycle, known, key=lambda candidate: cycle_cost(costs, candidate))
