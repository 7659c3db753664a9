"""Customers that no tour could serve, whoever else is on it. The search would try them over and over."""

import numpy as np

from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Bools, Floats, Ints, Records
from routing.engine.route.rank import LATE_TOLERANCE


def out_of_range(problem: Problem, vans: Records, minutes: Floats, kilometres: Floats) -> Bools:
    """By place. It takes the most generous limits of any vans, the quickest hour and any short cut."""

    def from_starts(legs: Floats, ahead: Floats | float = 0.0) -> Floats:
        return _shortest(legs, vans["start"], ahead)[:-1]

    def to_ends(legs: Floats, behind: Floats | float = 0.0) -> Floats:
        return _shortest(legs.T, vans["finish"], behind)[:-1]

    over = np.zeros(problem.size)
    if problem.hard_windows or np.isfinite(vans["end"]).all():
        begin = np.maximum(from_starts(minutes, vans["earliest"]), problem.window_start)
        begin = np.maximum(begin, problem.ready + _shortest(minutes, np.append(vans["start"], vans["depot"]), 0.0)[:-1])
        if problem.hard_windows:
            over = np.maximum(over, begin - problem.window_end)
        if np.isfinite(vans["end"]).all():
            over = np.maximum(over, begin + problem.service + to_ends(minutes, -vans["end"]))
    if np.isfinite(longest := vans["longest"].max()):
        over = np.maximum(over, from_starts(minutes) + problem.service + to_ends(minutes) - longest)
    if np.isfinite(farthest := vans["max_km"].max()):
        over = np.maximum(over, from_starts(kilometres) + to_ends(kilometres) - farthest)
    return over > LATE_TOLERANCE


def _shortest(legs: Floats, origins: Ints, at_origins: Floats | float) -> Floats:
    """Bellman and Ford's algorithm. The last place, which stands for an open end, is no short cut."""
    reached = np.full(len(legs), np.inf)
    np.minimum.at(reached, origins, at_origins)
    changed = np.unique(origins)
    while len(changed):
        onward = (reached[changed, None] + legs[changed, :-1]).min(axis=0)
        changed = np.flatnonzero(onward < reached[:-1] - 1e-12)
        reached[changed] = onward[changed]
    return reached
