"""A good tour for the fixed matrix. The closer it is to the LP's bound, the fewer arcs CP-SAT has to weigh."""

import numpy as np

from routing.engine.atsp.relaxation import Relaxation
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.solvers import Watch

NEIGHBOURS = 6
KICKS_PER_CALL = 500
LONGEST_KICKED_BLOCK = 12


def cycle_cost(costs: Floats, cycle: Ints) -> float:
    return float(costs[cycle, np.roll(cycle, -1)].sum())


def greedy_cycle(costs: Floats) -> Ints:
    """Joins paths by the cheapest arcs first."""
    return _join(np.argsort(costs, axis=None, kind="stable"), len(costs))


def good_cycle(costs: Floats, relaxed: Relaxation, known: Ints, watch: Watch) -> Ints:
    """Rounds the LP's flow to a cycle and improves it by exchanging blocks. Never worse than `known`."""
    size = len(costs)
    preference = np.where(relaxed.flow > 1e-6, -relaxed.flow, relaxed.reduced)
    neighbours = np.argsort(preference, axis=1, kind="stable")[:, : min(NEIGHBOURS, size - 1)].copy()
    cycle = greedy_cycle(preference)
    for seed in range(1 + size * size // KICKS_PER_CALL):
        _improve(costs, neighbours, cycle, KICKS_PER_CALL, seed)
        if cycle_cost(costs, cycle) <= relaxed.bound + 1e-9 * abs(relaxed.bound) or not watch.left():
            break
    return min(cycle, known, key=lambda candidate: cycle_cost(costs, candidate))


@kernel()
def _join(arcs: Ints, size: int) -> Ints:
    successor, entered = np.full(size, -1), np.zeros(size, np.bool_)
    other_end = np.arange(size)
    first = 0
    for arc in arcs:
        origin, target = arc // size, arc % size
        if successor[origin] < 0 and not entered[target] and other_end[origin] != target:
            successor[origin], entered[target] = target, True
            first, last = other_end[origin], other_end[target]
            other_end[first], other_end[last] = last, first
    cycle = np.full(size, first)
    for k in range(1, size):
        cycle[k] = successor[cycle[k - 1]]
    return cycle


@kernel()
def _exchange(cycle: Ints, position: Ints, spare: Ints, after: int, first: int, both: int) -> None:
    """Swaps the `first` places that follow position `after` with the next ones, `both` places in all."""
    for k in range(both):
        spare[k] = cycle[(after + 1 + (first + k) % both) % len(cycle)]
    for k in range(both):
        position[spare[k]] = (after + 1 + k) % len(cycle)
        cycle[position[spare[k]]] = spare[k]


@kernel()
def _improve(costs: Floats, neighbours: Ints, best: Ints, kicks: int, seed: int) -> None:
    """Iterated local search on `best`, in place. Only places whose arc changed are looked at again."""
    np.random.seed(seed)
    size = len(best)
    cycle, position, spare = best.copy(), best.copy(), best.copy()
    settled, settled_in_best = np.full(size, -1), np.full(size, -1)
    best_cost, longest = np.inf, max(1, min(LONGEST_KICKED_BLOCK, (size - 1) // 3))
    for kick in range(kicks):
        for k in range(size):
            cycle[k], position[best[k]], settled[k] = best[k], k, settled_in_best[k]
        after = np.random.randint(0, size)
        for _ in range(2 if kick else 0):
            first = np.random.randint(1, longest + 1)
            _exchange(cycle, position, spare, after, first, first + np.random.randint(1, longest + 1))
            after = (after + np.random.randint(1, longest + 1)) % size
        moved, cost = True, 0.0
        while moved:
            moved, cost = False, 0.0
            for k in range(size):
                a, a_next = cycle[k], cycle[k + 1 if k + 1 < size else 0]
                cost += costs[a, a_next]
                if settled[a] == a_next:
                    continue
                settled[a] = a_next
                gain, first, both = 0.0, 0, 0
                for b_next in neighbours[a]:
                    to_b = (position[b_next] - k - 1) % size
                    b = cycle[position[b_next] - 1]
                    for c_next in neighbours[b]:
                        to_c = (position[c_next] - k - 1) % size
                        if 0 < to_b < to_c:
                            c = cycle[position[c_next] - 1]
                            old = costs[a, a_next] + costs[b, b_next] + costs[c, c_next]
                            new = costs[a, b_next] + costs[b, c_next] + costs[c, a_next]
                            noise = 1e-12 * (abs(costs[a, a_next]) + abs(costs[b, b_next]) + abs(costs[c, c_next]))
                            if old - new > gain + noise:
                                gain, first, both = old - new, to_b, to_c
                if both:
                    _exchange(cycle, position, spare, k, first, both)
                    moved = True
        if cost <= best_cost:
            best_cost = cost
            for k in range(size):
                best[k], settled_in_best[k] = cycle[k], settled[k]
