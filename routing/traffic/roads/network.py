"""The drivable roads of an extract."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.geometry import metres_between
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.storage.npz import packed, unpacked
from routing.traffic.roads.connections import regions_of
from routing.traffic.roads.moves import Ban
from routing.traffic.roads.outlines import Bounds, Line, Outlines
from routing.traffic.roads.scenery import Scenery
from routing.traffic.roads.speeds import ROAD_CLASSES
from routing.traffic.roads.tags import CLOSED
from routing.traffic.roads.turns import Turns, turns_of

_VERSION = 3
SEGMENT = np.dtype(
    [
        *[("way", "<i8"), ("tail", "<i4"), ("head", "<i4"), ("size", "<i4")],
        *[("road_class", "u1"), ("forward", "<f4"), ("backward", "<f4")],
        *[("link", "?"), ("local", "?"), ("stoppable", "?")],
    ]
)
"""A stretch of one way from junction `tail` to junction `head`, with `size` points and the fields of a `Road`."""


class Network:
    """`points` holds every segment's (lat, lon) in turn, in ten-millionths of a degree.

    `restrictions` counts the turn restrictions that `bans` keep and those left out: None if none were looked for.
    Segment `k` is called `names[name_of[k]]`, and the first name is empty.
    `signals` are the indices of the points with traffic signals: None if none were looked for.
    """

    def __init__(
        self,
        segments: np.ndarray,
        points: np.ndarray,
        clipped_ways: int = 0,
        bans: Sequence[Ban] = (),
        restrictions: Sequence[int] | None = None,
        names: Sequence[str] = ("",),
        name_of: np.ndarray | None = None,
        scenery: Scenery | None = None,
        signals: Ints | None = None,
    ) -> None:
        _check(segments, points, bans, signals)
        self.signals = signals
        self.segments, self._points, self.clipped_ways = segments, points, clipped_ways
        self.bans, self.restrictions = [tuple(ban) for ban in bans], restrictions
        self.names, self.name_of = names, np.zeros(len(segments), "<i4") if name_of is None else name_of
        self.scenery = scenery or Scenery()
        self.coordinates: Floats = points / 1e7
        self.junctions = int(max(segments["tail"].max(), segments["head"].max())) + 1
        self.last: Ints = segments["size"].cumsum(dtype=np.int64) - 1
        self.first: Ints = self.last - segments["size"] + 1
        steps = np.append(0, metres_between(self.coordinates[:-1], self.coordinates[1:]))
        steps[self.first] = 1
        self.odometer: Floats = steps.cumsum()
        """Metres at each point, with all segments laid end to end a metre apart. One number names any position."""
        self.metres: Floats = self.odometer[self.last] - self.odometer[self.first]

    def to_bytes(self) -> bytes:
        lists = json.dumps({"bans": self.bans, "restrictions": self.restrictions, "names": self.names})
        return packed(
            version=_VERSION,
            segments=self.segments,
            points=self._points,
            clipped_ways=self.clipped_ways,
            lists=np.frombuffer(lists.encode(), np.uint8),
            name_of=self.name_of,
            rings=self.scenery.rings,
            ring_points=self.scenery.points,
            **({} if self.signals is None else {"signals": self.signals}),
        )

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with unpacked(data, "The stored road network is damaged. Upload its extract again.") as stored:
            if (version := int(stored["version"])) in range(1, _VERSION + 1):
                added = _added_in_version_2(stored) if version > 1 else {}
                added["signals"] = stored.get("signals")
                return cls(stored["segments"], stored["points"], int(stored["clipped_ways"]), **added)
        raise InputError(f"The stored road network is of version {version}, and this release reads up to {_VERSION}.")

    @cached_property
    def fingerprint(self) -> str:
        bans = json.dumps(self.bans).encode() if self.bans else b""
        return hashlib.sha256(self.segments.tobytes() + self._points.tobytes() + bans).hexdigest()

    @cached_property
    def bounds(self) -> Bounds:
        (south, west), (north, east) = self.coordinates.min(axis=0), self.coordinates.max(axis=0)
        return float(south), float(west), float(north), float(east)

    @cached_property
    def turns(self) -> Turns:
        return turns_of(self.segments, self.junctions, self.bans)

    @cached_property
    def row_regions(self) -> Ints:
        """The region of each row of `turns`."""
        return regions_of(self.turns.rows, self.metres[self.turns.segment_of])

    @cached_property
    def regions(self) -> Ints:
        """For each segment, the first region that one of its rows lies in, or -1."""
        regions = np.full(len(self.segments), -1)
        for region in range(self.row_regions.max(), -1, -1):
            regions[self.turns.segment_of[self.row_regions == region]] = region
        return regions

    @property
    def usable(self) -> Bools:
        """The segments on which a customer may be placed."""
        return self.segments["stoppable"] & (self.regions >= 0)

    def summary(self) -> dict[str, Any]:
        def km(chosen: Bools | slice) -> float:
            return round(float(self.metres[chosen].sum()) / 1000, 1)

        forward, backward = self.segments["forward"], self.segments["backward"]
        limited = (forward > CLOSED) | (backward > CLOSED)
        return {
            "ways": len(np.unique(self.segments["way"])),
            "junctions": self.junctions,
            "segments": len(self.segments),
            "km": km(slice(None)),
            "one_way_km": km((forward == CLOSED) | (backward == CLOSED)),
            "connected_km": km(self.regions == 0),
            "km_by_class": {name: km(self.segments["road_class"] == k) for k, name in enumerate(ROAD_CLASSES)},
            "speed_limit_share": round(float(self.metres[limited].sum() / max(self.metres.sum(), 1)), 3),
            "clipped_ways": self.clipped_ways,
            "bounds": list(self.bounds),
            **dict(zip(("turn_restrictions", "turn_restrictions_left_out"), self.restrictions or (), strict=False)),
            **({} if self.signals is None else {"signals": len(np.unique(self._points[self.signals], axis=0))}),
        }

    def lines(self, bounds: Bounds | None = None, limit: int = 10_000, decimals: int = 7) -> list[tuple[str, Line]]:
        """At most `limit` roads that touch `bounds`, for a map: the greater classes first, then the longer roads."""
        outlines, classes, order = self._roads
        chosen = (order if bounds is None else outlines.touching(bounds, order))[: max(limit, 0)]
        return [
            (ROAD_CLASSES[k], line) for k, line in zip(classes[chosen], outlines.lines(chosen, decimals), strict=True)
        ]

    @cached_property
    def _roads(self) -> tuple[Outlines, Ints, Ints]:
        """Each unbroken stretch of a way, its class, and the order in which a map wants them."""
        segments = self.segments
        continues = (segments["way"][1:] == segments["way"][:-1]) & (segments["tail"][1:] == segments["head"][:-1])
        opening = np.flatnonzero(np.append(True, ~continues))
        classes = segments["road_class"][opening]
        order = np.lexsort((-np.add.reduceat(self.metres, opening), classes))
        return Outlines(self.coordinates, self.first[opening]), classes, order

    def between(self, start: float, end: float) -> Floats:
        """The points from one position to another on the same segment."""
        low, high = sorted((start, end))
        inner = slice(self.odometer.searchsorted(low, "right"), self.odometer.searchsorted(high))
        near = slice(inner.start - 1, max(inner.start, inner.stop) + 1)
        positions = np.concatenate([[low], self.odometer[inner], [high]])[:: 1 if start <= end else -1]
        return np.column_stack([np.interp(positions, self.odometer[near], axis) for axis in self.coordinates[near].T])


def as_line(points: Floats) -> Line:
    """Without the repeats where two segments meet."""
    rounded = [(lat, lon) for lat, lon in points.round(7).tolist()]
    return [point for k, point in enumerate(rounded) if not k or point != rounded[k - 1]]


def _added_in_version_2(stored: Mapping[str, np.ndarray]) -> dict[str, Any]:
    scenery = Scenery(stored["rings"], stored["ring_points"])
    return {**json.loads(stored["lists"].tobytes()), "name_of": stored["name_of"], "scenery": scenery}


def _check(segments: np.ndarray, points: np.ndarray, bans: Sequence[Ban], signals: Ints | None) -> None:
    """Compiled code does not check its indices, so stored arrays are checked here."""
    if (
        segments.dtype != SEGMENT
        or segments.ndim != 1
        or not len(segments)
        or points.shape != (segments["size"].sum(), 2)
        or (segments["size"] < 2).any()
        or (segments["road_class"] >= len(ROAD_CLASSES)).any()
        or any(((segments[end] < 0) | (segments[end] >= 2 * len(segments))).any() for end in ("tail", "head"))
        or any(len(ban) < 2 or min(ban) < 0 or max(ban) >= 2 * len(segments) for ban in bans)
        or (signals is not None and (signals.dtype.kind != "i" or ((signals < 0) | (signals >= len(points))).any()))
    ):
        raise InputError("The road network's arrays do not fit together.")
