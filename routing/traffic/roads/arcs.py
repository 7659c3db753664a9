"""The directed arcs that a search drives along.

A road for local traffic may begin or end a leg, but not shorten it. So each junction on one has two twins: a leg
leaves through the first twins, crosses the through roads, and arrives through the second twins.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.row_index import RowIndex
from routing.traffic.daily import HOURS
from routing.traffic.roads.connections import through_roads
from routing.traffic.roads.delays import DelayMap
from routing.traffic.roads.network import Network
from routing.traffic.roads.snapping import Spot
from routing.traffic.roads.speeds import Delays
from routing.traffic.roads.tags import CLOSED

ARC = np.dtype([("tail", "i8"), ("head", "i8"), ("kind", "i8"), ("start", "f8"), ("end", "f8"), ("delay", "f8")])
"""`kind` is a row of paces. `start` and `end` are on the odometer, and equal for an arc that only joins two nodes.
`delay` is the minutes lost on it in an hour at 100 per cent."""


class RoadArcs:
    """`kinds` is each segment's row of paces, forward and backward."""

    def __init__(self, network: Network, kinds: Ints, delays: Delays | None = None) -> None:
        self._delays = delays and (DelayMap(network), delays)
        percent = delays.percent if delays else (0.0,) * HOURS
        self.delay_shares: Floats = np.array([*percent, percent[0]]) / 100
        rows, segment_of, junction_of = network.turns
        self._network, self._kinds = network, kinds
        self._open = np.stack([rows["forward"], rows["backward"]]) != CLOSED
        self._ends = np.stack([rows["tail"], rows["head"]]).astype(np.int64)
        self._positions = network.odometer[np.stack([network.first, network.last])]
        self._rows_of, self._nodes_of = RowIndex(segment_of), RowIndex(junction_of)
        self._through = through_roads(rows, network.metres[segment_of], network.row_regions)
        self._on_through_road = np.bincount(self._ends[:, self._through].reshape(-1), minlength=len(junction_of)) > 0
        local = (network.regions[segment_of] >= 0) & ~self._through
        twinned, plain = np.unique(self._ends[:, local]), np.arange(len(junction_of))
        self._leaving, self._arriving = plain.copy(), plain.copy()
        self._leaving[twinned], self._arriving[twinned] = len(plain) + np.arange(2 * len(twinned)).reshape(2, -1)
        self.nodes = len(plain) + 2 * len(twinned)

        parts = [_arcs(self._leaving[twinned], twinned, 0, 0, 0), _arcs(twinned, self._arriving[twinned], 0, 0, 0)]
        for chosen, node in ((self._through, plain), (local, self._leaving), (local, self._arriving)):
            for side in (0, 1):
                driven = chosen & self._open[side]
                segment = segment_of[driven]
                ends, positions = node[self._ends[:, driven]], self._positions[:, segment]
                parts.append(
                    _arcs(ends[side], ends[1 - side], kinds[side, segment], positions[side], positions[1 - side])
                )
        self._roads = self._with_delays(np.concatenate(parts))

    def joining(self, spots: Sequence[Spot]) -> np.ndarray:
        """All arcs, with spot `k` left from node `nodes + 2k` and reached at the next, so that none is on the way."""
        arcs: list[tuple[float, ...]] = []
        on_segment = defaultdict(list)
        for k, (segment, position, _) in enumerate(spots):
            origin = self.nodes + 2 * k
            on_segment[segment].append((origin, position))
            arcs += self._at(segment, position, origin, origin + 1)
        for segment, neighbours in on_segment.items():
            is_open = self._open[:, self._rows_of.at(segment)].any(axis=1)
            for (origin, start), (other, end) in product(neighbours, repeat=2):
                side = int(end < start)
                if start == end or is_open[side]:
                    arcs.append((origin, other + 1, self._kinds[side, segment], start, end))
        return np.concatenate([self._roads, self._with_delays(np.array([(*arc, 0) for arc in arcs], ARC))])

    def _with_delays(self, arcs: np.ndarray) -> np.ndarray:
        if self._delays:
            delay_map, delays = self._delays
            arcs["delay"] = delay_map.minutes(arcs["start"], arcs["end"], delays)
        return arcs

    def _at(self, segment: int, position: float, origin: int, target: int) -> Iterator[tuple[float, ...]]:
        """The arcs from and to one spot. A van that has stopped is bound by no turn that it made before."""
        positions = self._positions[:, segment]
        if len(junctions := np.array(self._network.segments[["tail", "head"]][segment].item())[positions == position]):
            yield origin, self._leaving[junctions[0]], 0, position, position
            for node in self._nodes_of.at(junctions[0]):
                yield self._arriving[node], target, 0, position, position
            return
        rows = self._rows_of.at(segment)
        for row in rows:
            ends = self._ends[:, row]
            direct = self._through[rows].any() & self._on_through_road[ends]
            exits, entries = np.where(direct, ends, self._leaving[ends]), np.where(direct, ends, self._arriving[ends])
            for side in np.flatnonzero(self._open[:, row]).tolist():
                kind = self._kinds[side, segment]
                if ends[side] < self._network.junctions:
                    yield origin, exits[1 - side], kind, position, positions[1 - side]
                yield entries[side], target, kind, positions[side], position


def _arcs(*columns: np.ndarray | int) -> np.ndarray:
    arcs = np.empty(np.size(columns[0]), ARC)
    for name, column in zip(ARC.names or (), (*columns, 0), strict=True):
        arcs[name] = column
    return arcs
