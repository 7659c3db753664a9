"""Legs that a table marks as having no route, but whose ends it joins by way of other sites."""

import numpy as np

from routing.engine.model.travel_table import TravelTable
from routing.engine.numerics.arrays import Floats, Ints

_MOST_LEGS = 6


def detour_minutes(table: TravelTable, rows: Ints) -> Floats:
    """Between these rows, of which -1 is none: what each such leg counts as, and 0 for every other.

    Each leg of the way round counts as the table's slowest, so a tour avoids it where it can and is on time if not.
    """
    minutes = np.zeros((len(rows), len(rows)))
    if not table.no_route:
        return minutes
    closed = np.zeros_like(table.times.known)
    closed[tuple(np.array(list(table.no_route)).T)] = True
    closed = (closed & ~table.times.known)[np.ix_(rows, rows)] & (rows[:, None] >= 0) & (rows >= 0)
    known, slowest = table.times.known.astype(np.float32), table.times.curves.minutes.max()
    reached = known[rows] > 0
    for legs in range(2, _MOST_LEGS + 1):
        if not closed.any():
            break
        reached |= reached @ known > 0
        minutes[closed & reached[:, rows]] = legs * slowest
        closed &= ~reached[:, rows]
    return minutes
