"""Water and parks, for a map's background."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from routing.traffic.roads.outlines import Bounds, Line, Outlines
from routing.traffic.roads.tags import Tags

KINDS = ("park", "water", "waterline")
"""Two kinds of area, and a river's middle or a shore."""
KIND_OF = {
    **dict.fromkeys((("natural", "water"), ("landuse", "reservoir"), ("landuse", "basin")), "water"),
    **dict.fromkeys((("waterway", "riverbank"), ("waterway", "dock")), "water"),
    **dict.fromkeys((("waterway", "river"), ("waterway", "canal"), ("natural", "coastline")), "waterline"),
    **dict.fromkeys((("leisure", "park"), ("leisure", "golf_course"), ("natural", "wood")), "park"),
    **dict.fromkeys((("landuse", use) for use in ("forest", "cemetery", "recreation_ground", "village_green")), "park"),
}
RING = np.dtype([("shape", "<i4"), ("kind", "u1"), ("size", "<i4")])
"""An outline of `size` points. The rings of one shape follow each other, and those inside others are holes."""

Corner = tuple[int, int, int]
"""A node's id, and its lat and lon in ten-millionths of a degree: out of range if the extract lacks it."""
_NORTH_POLE = 900_000_000


@dataclass(frozen=True, eq=False)
class Scenery:
    rings: np.ndarray = field(default_factory=lambda: np.zeros(0, RING))
    points: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), "<i4"))

    def __post_init__(self) -> None:
        if self.rings.dtype != RING or self.points.shape != (self.rings["size"].sum(), 2):
            raise ValueError("The scenery's arrays do not fit together.")

    def shapes(self, bounds: Bounds, limit: int, decimals: int) -> dict[str, list[list[Line]]]:
        """By kind, the shapes made of the `limit` largest rings that touch `bounds`."""
        if not len(self.rings):
            return {}
        chosen = np.sort(self._outlines.touching(bounds, self._largest_first)[:limit])
        shapes: dict[str, dict[int, list[Line]]] = defaultdict(lambda: defaultdict(list))
        rings = self.rings[chosen].tolist()
        for (shape, kind, _), line in zip(rings, self._outlines.lines(chosen, decimals), strict=True):
            shapes[KINDS[kind]][shape].append(line)
        return {kind: list(own.values()) for kind, own in shapes.items()}

    @cached_property
    def _outlines(self) -> Outlines:
        return Outlines(self.points / 1e7, self.rings["size"].cumsum() - self.rings["size"])

    @cached_property
    def _largest_first(self) -> np.ndarray:
        return np.argsort((self._outlines.low - self._outlines.high).sum(axis=1), kind="stable")


def kind_of(tags: Tags) -> str | None:
    if tags.get("tunnel", "no") != "no" or tags.get("location") == "underground":
        return None
    return next((kind for (key, value), kind in KIND_OF.items() if tags.get(key) == value), None)


class SceneryBuilder:
    def __init__(self) -> None:
        self._rings: list[tuple[int, int, int]] = []
        self._points = array("i")

    def add(self, kind: str, ways: Iterable[Sequence[Corner]]) -> None:
        """One shape. Of an area that the extract's edge cuts open, only a shore is kept: a fill could flood land."""
        chains = list(_joined(ways))
        if kind != "waterline":
            self._add_shape(kind, [chain for chain in chains if chain[0] == chain[-1]])
        if kind != "park":
            for chain in chains:
                if kind == "waterline" or chain[0] != chain[-1]:
                    self._add_shape("waterline", [chain])

    def scenery(self) -> Scenery:
        return Scenery(np.array(self._rings, RING), np.array(self._points, "<i4").reshape(-1, 2))

    def _add_shape(self, kind: str, chains: Sequence[Sequence[Corner]]) -> None:
        shape = len(self._rings)
        for chain in chains:
            if len(present := [corner[1:] for corner in chain if abs(corner[1]) <= _NORTH_POLE]) > 1:
                self._rings.append((shape, KINDS.index(kind), len(present)))
                self._points.extend(degrees for point in present for degrees in point)


def _joined(ways: Iterable[Sequence[Corner]]) -> Iterator[list[Corner]]:
    """The ways joined end to end, in whatever order and direction they come."""
    loose: dict[Corner, list[Corner]] = {}
    for way in filter(None, ways):
        chain = list(way)
        for _ in range(2):
            if chain[0] != chain[-1] and (other := loose.pop(chain[-1], None)):
                onward = other if other[0] == chain[-1] else other[::-1]
                del loose[onward[-1]]
                chain += onward[1:]
            chain.reverse()
        if chain[0] == chain[-1]:
            yield chain
        else:
            loose[chain[0]] = loose[chain[-1]] = chain
    yield from (chain for end, chain in loose.items() if end == chain[0])
