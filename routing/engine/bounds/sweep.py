"""The cheapest walk home from every bucket and state, when each arc earns a prize."""

import numpy as np
from numpy.typing import NDArray

from routing.engine.bounds.grid import SINGLE_SLACK, BucketLegs
from routing.engine.bounds.memory import States
from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.compiling import kernel

Singles = NDArray[np.float32]


@kernel()
def sweep(legs: BucketLegs, first: int, states: States, prizes: Floats, values: Singles, lowest: Singles) -> None:
    """Fills `values` for the buckets of `legs`, which begin at `first`, from those of later buckets.

    `lowest` has the value of each place's first state, which is its least.
    """
    size = len(prizes)
    hopes, best = np.empty(size), np.empty(values.shape[1])
    for row in range(len(legs.minutes) - 1, -1, -1):
        for origin in range(1 if first + row else 0, size):
            low, high = states.first[origin], states.first[origin + 1]
            # A place's last state forbids the most, so none of its states is dearer. An arc that costs more than
            # that even at its best (its `hope`) is of use to no state, and is skipped.
            greatest = np.inf
            for target in range(size):
                soonest, latest = legs.soonest[row, origin, target], legs.latest[row, origin, target]
                cost, hope = legs.minutes[row, origin, target] - prizes[origin, target], np.inf
                for bucket in range(soonest, latest + 1):
                    hope = min(hope, cost + lowest[np.uint64(bucket), target])
                hopes[target] = hope
                if hope < greatest:
                    for bucket in range(soonest, latest + 1):
                        greatest = min(greatest, cost + values[bucket, states.after[target, high - 1]])
            for state in range(np.uint64(low), np.uint64(high)):
                best[state] = greatest
            for target in range(size):
                if hopes[target] < greatest:
                    cost = legs.minutes[row, origin, target] - prizes[origin, target]
                    for bucket in range(legs.soonest[row, origin, target], legs.latest[row, origin, target] + 1):
                        if cost + values[bucket, states.after[target, low]] < greatest:
                            for state in range(np.uint64(low), np.uint64(high)):
                                ahead = values[np.uint64(bucket), np.uint64(states.after[target, state])]
                                best[state] = min(best[state], cost + ahead)
            for state in range(np.uint64(low), np.uint64(high)):
                values[first + row, state] = best[state] * (1 - SINGLE_SLACK if best[state] > 0 else 1 + SINGLE_SLACK)
            lowest[first + row, origin] = values[first + row, low]
