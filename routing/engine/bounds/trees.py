"""Held and Karp's bound on a large ATSP, which improves in steps short enough to stop at any time.

A tour less its two depot arcs is a spanning tree of the customers. Charging each place for leaving and for entering
changes every tour's cost alike, and pushes the cheapest tree towards one arc in and one arc out.
"""

import numpy as np

from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.solvers import Watch

_STEPS = 1500
_FIRST_PACE, _LAST_PACE = 0.3, 0.003
_MOMENTUM = 0.9


def tree_bound(costs: Floats, watch: Watch) -> float:
    """No tour costs less. The diagonal is infinite."""
    transposed = np.ascontiguousarray(costs.T)
    charges, direction = np.zeros((2, len(costs))), np.zeros((2, len(costs)))
    charges[1] = -costs.min(axis=0)
    best, unit = 0.0, float(-charges[1].mean())
    for step in range(_STEPS):
        if not (left := watch.left()):
            break
        excess = np.full(charges.shape, -1.0)
        best = max(best, cheapest_tree(costs, transposed, charges, excess) - charges.sum())
        if not excess.any():
            break
        done = max(step / _STEPS, 1 - left / watch.seconds)
        direction = _MOMENTUM * direction + excess
        charges += unit * _FIRST_PACE * (_LAST_PACE / _FIRST_PACE) ** done * (1 - _MOMENTUM) * direction
    return float(best)


@kernel()
def cheapest_tree(costs: Floats, transposed: Floats, charges: Floats, degrees: Floats) -> float:
    """Prim's algorithm, each edge in its cheaper direction. Adds each place's arcs out and in to `degrees`."""
    size = len(costs)
    leaving, entering = charges[0], charges[1]
    nearest, link, barred = np.full(size, np.inf), np.zeros(size, np.int64), np.zeros(size)
    origins, targets = np.zeros(size, np.int64), np.zeros(size, np.int64)
    barred[0], targets[0], origins[1] = np.inf, (costs[0] + entering).argmin(), (transposed[0] + leaving).argmin()
    place = 1
    for arc in range(2, size):
        barred[place] = nearest[place] = np.inf
        out, into = leaving[place], entering[place]
        for other in range(size):
            cost = min(costs[place, other] + out + entering[other], transposed[place, other] + into + leaving[other])
            closer = cost + barred[other] < nearest[other]
            link[other] = place if closer else link[other]
            nearest[other] = cost if closer else nearest[other]
        least = np.inf
        for other in range(size):
            if nearest[other] < least:
                least, place = nearest[other], other
        other = link[place]
        onwards = costs[other, place] + leaving[other] + entering[place]
        back = costs[place, other] + leaving[place] + entering[other]
        origins[arc], targets[arc] = (other, place) if onwards <= back else (place, other)
    total = 0.0
    for arc in range(size):
        total += costs[origins[arc], targets[arc]] + leaving[origins[arc]] + entering[targets[arc]]
        degrees[0, origins[arc]] += 1
        degrees[1, targets[arc]] += 1
    return total
