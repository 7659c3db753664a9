"""The compiled search for quickest paths, for several departures at once."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.traffic.daily import HOURS


class Graph(NamedTuple):
    """The arcs out of node `u` are `first[u]:first[u + 1]`.

    Arc `a` takes `metres[a] * paces[kinds[a], hour] + delays[a] * delay_shares[hour]`.
    """

    first: Ints
    heads: Ints
    kinds: Ints
    metres: Floats
    paces: Floats
    delays: Floats = np.zeros(0)
    """Empty if there are none."""
    delay_shares: Floats = np.zeros(HOURS + 1)


@kernel()
def find_paths(graph: Graph, sources: Ints, targets: Ints, departures: Floats, ahead: Floats, minutes: Floats) -> Ints:
    """Fills `minutes[node, k]` for leaving a source at `departures[k]`, and returns each node's last arc (-1: none).

    Only the targets' rows are final; all that can be reached are when there is no target. `ahead` is a lower bound
    on the minutes from each node to any target.

    Close departures have nearly the same quickest paths, so they share one queue, ordered by their mean. A node
    whose time for any departure improves later is queued again, which keeps every result exact.
    """
    first, heads, kinds, metres, paces, delays, delay_shares = graph
    nodes, lanes = len(first) - 1, len(departures)
    via, waiting = np.full(nodes, -1), np.zeros(nodes, np.bool_)
    hours, blends = np.empty(lanes, np.uint64), np.empty(lanes)
    here, shares, enough = np.empty(lanes), np.empty(lanes), np.full(lanes, np.inf)
    queue = [(0.0, sources[0])]
    for node in sources:
        via[node], waiting[node] = len(heads), True
        heappush(queue, (0.0, node))
        for k in range(lanes):
            minutes[node, k] = 0.0
    found = until_check = 0
    while queue:
        node = heappop(queue)[1]
        if not waiting[node]:
            continue
        waiting[node] = False

        # Once all targets have times, nothing slower than the slowest of them matters.
        while found < len(targets) and via[targets[found]] >= 0:
            found += 1
        until_check -= 1
        if found == len(targets) > 0 and until_check <= 0:
            until_check = 4 * len(targets)
            for k in range(lanes):
                enough[k] = 0.0
            for target in targets:
                for k in range(lanes):
                    enough[k] = max(enough[k], minutes[target, k])
        matters = False
        for k in range(lanes):
            here[k] = minutes[node, k]
            matters |= here[k] + ahead[node] < enough[k]
            # An hour's pace applies in full at half past.
            clock = (departures[k] + here[k] + 1410.0) * (1 / 60)
            whole = np.uint32(clock)
            hours[k], blends[k] = whole % np.uint32(24), clock - whole
        if not matters:
            continue
        for k in range(lanes):
            share = delay_shares[hours[k]]
            shares[k] = share + (delay_shares[hours[k] + np.uint64(1)] - share) * blends[k]

        for arc in range(first[node], first[node + 1]):
            head, kind, length = heads[arc], kinds[arc], metres[arc]
            delay = delays[arc] if len(delays) else 0.0
            if via[head] < 0:
                for k in range(lanes):
                    minutes[head, k] = np.inf
            improved, total = False, 0.0
            for k in range(lanes):
                pace = paces[kind, hours[k]]
                time = here[k] + length * (pace + (paces[kind, hours[k] + np.uint64(1)] - pace) * blends[k])
                time += delay * shares[k]
                improved |= time < minutes[head, k]
                time = min(time, minutes[head, k])
                minutes[head, k] = time
                total += time
            if improved:
                via[head], waiting[head] = arc, True
                heappush(queue, (total / lanes + ahead[head], head))
    return via


@kernel()
def path_metres(via: Ints, tails: Ints, metres: Floats, targets: Ints) -> Floats:
    """The length of each target's path, from the last arcs that `find_paths` gave for one departure."""
    lengths, pending = np.full(len(via), -1.0), np.empty(len(via), np.int64)
    found = np.empty(len(targets))
    for k in range(len(targets)):
        node, count = targets[k], 0
        while lengths[node] < 0 and via[node] < len(tails):
            pending[count], node = node, tails[via[node]]
            count += 1
        found[k] = max(lengths[node], 0.0)
        for at in range(count - 1, -1, -1):
            found[k] += metres[via[pending[at]]]
            lengths[pending[at]] = found[k]
    return found
