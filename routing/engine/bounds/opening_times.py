"""What must still be done after a window opens. This is the bound for days that are spent waiting."""

import numpy as np

from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.model.problem import Problem
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves, travel_minutes

_LAST_TO_OPEN = 3


def opening_times_bound(problem: Problem, scope: Scope) -> float:
    least = problem.times.least(scope.start, scope.end)
    np.fill_diagonal(least, np.inf)
    opens = np.maximum(scope.opens[1:], scope.start)
    latest_first = np.argsort(-opens)
    # Once a window opens, its customer and all who open later are still to be served and driven away from.
    work = np.cumsum((scope.service[1:] + least[1:].min(axis=1))[latest_first])
    back = float((opens[latest_first] + work).max()) + scope.service[0] - SAFETY
    for customer in 1 + np.argsort(-(opens + scope.service[1:] + least[1:, 0]))[:_LAST_TO_OPEN]:
        back = max(back, _soonest_back(problem.times.curves, scope, customer))
    return float(back - scope.start)


@kernel()
def _soonest_back(curves: Curves, scope: Scope, place: int) -> float:
    """Dijkstra's algorithm, from serving `place` as it opens. The way back may be quicker through other customers."""
    leaving, settled = np.full(curves.size, np.inf), np.zeros(curves.size, np.bool_)
    leaving[place] = max(scope.start, scope.opens[place]) + scope.service[place]
    while place:
        settled[place], now, nearest = True, leaving[place], 0
        for other in range(curves.size):
            if not settled[other]:
                begin = max(now + travel_minutes(curves, place, other, now), scope.opens[other])
                leaving[other] = min(leaving[other], begin + scope.service[other])
                if leaving[other] < leaving[nearest]:
                    nearest = other
        place = nearest
    return leaving[0]
