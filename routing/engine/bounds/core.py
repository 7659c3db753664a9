"""The walks that are nearly the cheapest, as a small graph on which prizes can be tuned quickly.

Nothing here bears on validity: any prizes give a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.bounds.grid import SINGLE_SLACK, BucketLegs
from routing.engine.bounds.memory import States
from routing.engine.bounds.sweep import Singles
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel


class Core(NamedTuple):
    """Edges in the order of their sources, which is that of time. Node 0 is the start and the last node the return."""

    source: NDArray[np.uint32]
    target: NDArray[np.uint32]
    arc: NDArray[np.uint32]
    """By period, origin and target, as one index."""
    regret: Floats
    """What taking the edge adds to the cheapest walk from its source."""


def find_core(
    legs: BucketLegs,
    states: States,
    prizes: Floats,
    values: Singles,
    margin: float,
    most: int,
    periods: Ints | None = None,
) -> Core | None:
    """The edges of walks within `margin` of the cheapest, or None if there are more than `most`.

    With `periods`, which has each bucket's, `prizes` are by period too.
    """
    if periods is None:
        prizes, periods = prizes[None], np.zeros(len(values), np.int64)
    core = Core(np.empty(most, np.uint32), np.empty(most, np.uint32), np.empty(most, np.uint32), np.empty(most))
    regrets, nodes = np.full(values.shape, np.inf, np.float32), np.zeros(values.size, np.uint32)
    lowest = np.ascontiguousarray(values[:, states.first[:-1]])
    count = _collect(legs, states, prizes, periods, values, lowest, margin, regrets, nodes, core)
    return Core._make(column[:count] for column in core) if count < most else None


@kernel()
def _rounded_up(value: float) -> float:
    """Values are stored rounded down. Unless that is undone, even a node's best edge could fall outside the margin."""
    return value + 2 * SINGLE_SLACK * abs(value) + 1e-30


@kernel()
def _collect(
    legs: BucketLegs,
    states: States,
    prizes: Floats,
    periods: Ints,
    values: Singles,
    lowest: Singles,
    margin: float,
    regrets: Singles,
    nodes: NDArray[np.uint32],
    core: Core,
) -> int:
    size, width, count, node = prizes.shape[1], values.shape[1], 0, 0
    regrets[0, 0] = 0.0
    hopeful, hopes = np.empty(size, np.int64), np.empty(size)
    for row in range(len(values)):
        for origin in range(1 if row else 0, size):
            low, high = states.first[origin], states.first[origin + 1]
            allowed = -np.inf
            for state in range(low, high):
                if regrets[row, state] <= margin:
                    allowed = max(allowed, _rounded_up(values[row, state]) + (margin - regrets[row, state]))
            if allowed == -np.inf:
                continue
            targets = 0
            for target in range(size):
                cost = legs.minutes[row, origin, target] - prizes[periods[row], origin, target]
                for bucket in range(legs.soonest[row, origin, target], legs.latest[row, origin, target] + 1):
                    if cost + lowest[np.uint64(bucket), target] <= allowed:
                        hopeful[targets], hopes[targets] = target, cost
                        targets += 1
                        break
            for state in range(low, high):
                if regrets[row, state] > margin:
                    continue
                nodes[row * width + state] = node
                for k in range(targets):
                    target = hopeful[k]
                    after = states.after[target, state]
                    for bucket in range(legs.soonest[row, origin, target], legs.latest[row, origin, target] + 1):
                        regret = max(0.0, hopes[k] + values[bucket, after] - _rounded_up(values[row, state]))
                        total = np.float32(regrets[row, state] + regret)
                        if total <= margin:
                            if count == len(core.arc):
                                return count
                            regrets[bucket, after] = min(regrets[bucket, after], total)
                            core.source[count], core.target[count] = node, bucket * width + after
                            core.arc[count], core.regret[count] = (periods[row] * size + origin) * size + target, regret
                            count += 1
                node += 1
    for edge in range(count):
        core.target[edge] = nodes[core.target[edge]] if core.arc[edge] % size else node
    return count


@kernel()
def spread(core: Core, weights: Floats, boosts: Floats, onward: Floats, flow: Floats) -> float:
    """The sum over all walks of the product of their edges' weights and arcs' boosts.

    Fills `onward` with that sum from each node, and `flow` with each arc's mean use when walks are so weighted.
    """
    reached = np.zeros(len(onward))
    onward.fill(0.0)
    flow.fill(0.0)
    onward[-1] = 1.0
    for edge in range(len(weights) - 1, -1, -1):
        onward[core.source[edge]] += weights[edge] * boosts[core.arc[edge]] * onward[core.target[edge]]
    if 0 < onward[0] < np.inf:
        reached[0] = 1 / onward[0]
    for edge in range(len(weights)):
        share = reached[core.source[edge]] * weights[edge] * boosts[core.arc[edge]]
        reached[core.target[edge]] += share
        flow[core.arc[edge]] += share * onward[core.target[edge]]
    return onward[0]


def draw_walks(core: Core, chances: Floats, size: int, count: int) -> list[list[int]]:
    """Walks that take each edge with its chance from its source, as lists of customers."""
    random, total = np.random.default_rng(0), np.append(0.0, np.cumsum(chances))
    home = int(core.target.max())
    first = np.searchsorted(core.source, np.arange(home + 1, dtype=np.uint32))
    nodes, steps = np.zeros(count, np.int64), []
    while (moving := nodes < home).any():
        low, high = first[nodes[moving]], first[nodes[moving] + 1]
        drawn = total[low] + random.random(len(low)) * (total[high] - total[low])
        edges = np.clip(np.searchsorted(total, drawn) - 1, low, high - 1)
        places = np.zeros(count, np.int64)
        nodes[moving], places[moving] = core.target[edges], core.arc[edges] % size
        steps.append(places)
    return [walk[walk > 0].tolist() for walk in np.transpose(steps)]
