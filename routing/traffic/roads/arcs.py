"""The directed arcs that a search drives along.

A road for local traffic may begin or end a leg, but not shorten it. So each junction on one has two twins: a leg
leaves through the first twins, crosses the through roads, and arrives through the second twins.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

import numpy as np

from routing.engine.arrays import Ints
from routing.traffic.roads.connections import through_roads
from routing.traffic.roads.network import Network
from routing.traffic.roads.snapping import Spot
from routing.traffic.roads.tags import CLOSED

ARC = np.dtype([("tail", "i8"), ("head", "i8"), ("kind", "i8"), ("start", "f8"), ("end", "f8")])
"""`kind` is a row of paces. `start` and `end` are on the odometer, and equal for an arc that only joins two nodes."""


class RoadArcs:
    """`kinds` is each segment's row of paces, forward and backward."""

    def __init__(self, network: Network, kinds: Ints) -> None:
        segments = network.segments
        self._kinds = kinds
        self._open = np.stack([segments["forward"], segments["backward"]]) != CLOSED
        self._ends = np.stack([segments["tail"], segments["head"]]).astype(np.int64)
        self._positions = network.odometer[np.stack([network.first, network.last])]
        self._through = through_roads(segments, network.metres, network.regions)
        local = (network.regions >= 0) & ~self._through
        twinned, plain = np.unique(self._ends[:, local]), np.arange(network.junctions)
        self._leaving, self._arriving = plain.copy(), plain.copy()
        self._leaving[twinned], self._arriving[twinned] = network.junctions + np.arange(2 * len(twinned)).reshape(2, -1)
        self.nodes = network.junctions + 2 * len(twinned)

        parts = [_arcs(self._leaving[twinned], twinned, 0, 0, 0), _arcs(twinned, self._arriving[twinned], 0, 0, 0)]
        for chosen, node in ((self._through, plain), (local, self._leaving), (local, self._arriving)):
            for side in (0, 1):
                driven = chosen & self._open[side]
                ends, positions = node[self._ends[:, driven]], self._positions[:, driven]
                parts.append(
                    _arcs(ends[side], ends[1 - side], kinds[side, driven], positions[side], positions[1 - side])
                )
        self._roads = np.concatenate(parts)

    def joining(self, spots: Sequence[Spot]) -> np.ndarray:
        """All arcs, with spot `k` left from node `nodes + 2k` and reached at the next, so that none is on the way."""
        arcs, on_segment = [], defaultdict(list)
        for k, (segment, position, _) in enumerate(spots):
            origin, target = self.nodes + 2 * k, self.nodes + 2 * k + 1
            on_segment[segment].append((origin, position))
            ends, positions = self._ends[:, segment], self._positions[:, segment]
            if len(junctions := ends[positions == position]):
                arcs.append((origin, self._leaving[junctions[0]], 0, position, position))
                arcs.append((self._arriving[junctions[0]], target, 0, position, position))
                continue
            exits, entries = (ends, ends) if self._through[segment] else (self._leaving[ends], self._arriving[ends])
            for side in np.flatnonzero(self._open[:, segment]).tolist():
                kind = self._kinds[side, segment]
                arcs.append((origin, exits[1 - side], kind, position, positions[1 - side]))
                arcs.append((entries[side], target, kind, positions[side], position))
        for segment, neighbours in on_segment.items():
            for (origin, start), (other, end) in product(neighbours, repeat=2):
                side = int(end < start)
                if start == end or self._open[side, segment]:
                    arcs.append((origin, other + 1, self._kinds[side, segment], start, end))
        return np.concatenate([self._roads, np.array(arcs, ARC)])


def _arcs(*columns: np.ndarray | int) -> np.ndarray:
    arcs = np.empty(np.size(columns[0]), ARC)
    for name, column in zip(ARC.names or (), columns, strict=True):
        arcs[name] = column
    return arcs
