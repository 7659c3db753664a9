"""The drivable roads of an extract."""

import hashlib
import io
import zipfile
import zlib
from functools import cached_property
from typing import Any, Self

import numpy as np

from routing.engine.arrays import Bools, Floats, Ints
from routing.engine.errors import InputError
from routing.engine.geometry import metres_between
from routing.traffic.roads.connections import regions_of
from routing.traffic.roads.speeds import ROAD_CLASSES
from routing.traffic.roads.tags import CLOSED

Bounds = tuple[float, float, float, float]
"""South, west, north, east."""
Line = list[tuple[float, float]]

_VERSION = 1
SEGMENT = np.dtype(
    [
        *[("way", "<i8"), ("tail", "<i4"), ("head", "<i4"), ("size", "<i4")],
        *[("road_class", "u1"), ("forward", "<f4"), ("backward", "<f4")],
        *[("link", "?"), ("local", "?"), ("stoppable", "?")],
    ]
)
"""A stretch of one way from junction `tail` to junction `head`, with `size` points and the fields of a `Road`."""


class Network:
    """`points` holds every segment's (lat, lon) in turn, in ten-millionths of a degree."""

    def __init__(self, segments: np.ndarray, points: np.ndarray, clipped_ways: int = 0) -> None:
        _check(segments, points)
        self.segments, self._points, self.clipped_ways = segments, points, clipped_ways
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
        file = io.BytesIO()
        np.savez_compressed(
            file, version=_VERSION, segments=self.segments, points=self._points, clipped_ways=self.clipped_ways
        )
        return file.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        try:
            with np.load(io.BytesIO(data), allow_pickle=False) as stored:
                version = int(stored["version"])
                if version == _VERSION:
                    return cls(stored["segments"], stored["points"], int(stored["clipped_ways"]))
        except (ValueError, KeyError, TypeError, OSError, EOFError, zipfile.BadZipFile, zlib.error):
            raise InputError("The stored road network is damaged. Upload its extract again.") from None
        raise InputError(f"The stored road network is of version {version}, and this release reads version {_VERSION}.")

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.segments.tobytes() + self._points.tobytes()).hexdigest()

    @cached_property
    def bounds(self) -> Bounds:
        (south, west), (north, east) = self.coordinates.min(axis=0), self.coordinates.max(axis=0)
        return float(south), float(west), float(north), float(east)

    @cached_property
    def regions(self) -> Ints:
        return regions_of(self.segments, self.metres)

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
        }

    def lines(self, bounds: Bounds | None = None, limit: int = 10_000) -> list[tuple[str, Line]]:
        """At most `limit` roads that touch `bounds`, for a map: the greater classes first, then the longer roads."""
        segments = self.segments
        continues = (segments["way"][1:] == segments["way"][:-1]) & (segments["tail"][1:] == segments["head"][:-1])
        opening = np.flatnonzero(np.append(True, ~continues))
        starts = self.first[opening]
        ends = np.append(starts[1:], len(self.coordinates))
        order = np.lexsort((-np.add.reduceat(self.metres, opening), segments["road_class"][opening]))
        if bounds is not None:
            low, high = np.minimum.reduceat(self.coordinates, starts), np.maximum.reduceat(self.coordinates, starts)
            order = order[((high[order] >= bounds[:2]) & (low[order] <= bounds[2:])).all(axis=1)]
        return [
            (ROAD_CLASSES[segments["road_class"][opening[k]]], as_line(self.coordinates[starts[k] : ends[k]]))
            for k in order[: max(limit, 0)]
        ]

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


def _check(segments: np.ndarray, points: np.ndarray) -> None:
    """Compiled code does not check its indices, so stored arrays are checked here."""
    if (
        segments.dtype != SEGMENT
        or segments.ndim != 1
        or not len(segments)
        or points.shape != (segments["size"].sum(), 2)
        or (segments["size"] < 2).any()
        or (segments["road_class"] >= len(ROAD_CLASSES)).any()
        or any(((segments[end] < 0) | (segments[end] >= 2 * len(segments))).any() for end in ("tail", "head"))
    ):
        raise InputError("The road network's arrays do not fit together.")
