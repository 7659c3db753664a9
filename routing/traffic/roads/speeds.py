"""Modelled traffic: how much of the speed limit is driven on each class of road in each hour."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.numerics.arrays import Floats, Ints
from routing.traffic import checks
from routing.traffic.roads.limits import SLOWEST_KMH

# The limit assumed where the map has none, then the per cent of the limit driven on empty and on full roads.
# Even an empty street has junctions and lights.
_CLASSES = {
    "motorway": (110, 90, 50),
    "trunk": (80, 88, 45),
    "primary": (50, 82, 38),
    "secondary": (50, 78, 40),
    "tertiary": (45, 74, 44),
    "residential": (30, 70, 52),
    "service": (15, 75, 68),
}
ROAD_CLASSES = tuple(_CLASSES)
# A slip road without a limit of its own is slower than the road it joins.
_LINK_SHARE = 0.6

# How full the roads are in each hour, in per cent of the weekday's evening peak.
_LOADS = {
    "weekday": (0, 0, 0, 0, 0, 0, 30, 80, 95, 60, 40, 40, 45, 45, 45, 60, 85, 100, 75, 40, 20, 10, 0, 0),
    "saturday": (0, 0, 0, 0, 0, 0, 0, 10, 20, 35, 50, 55, 55, 50, 45, 40, 40, 40, 35, 25, 15, 10, 0, 0),
    "sunday": (0, 0, 0, 0, 0, 0, 0, 0, 5, 10, 20, 25, 30, 30, 30, 30, 30, 30, 25, 20, 10, 5, 0, 0),
}


@dataclass(frozen=True)
class ClassSpeeds:
    kmh: float
    """The limit assumed where the map has none."""
    percent: tuple[float, ...]
    """Of the limit, for each hour."""


def _preset(day: str) -> dict[str, ClassSpeeds]:
    return {
        name: ClassSpeeds(float(kmh), tuple(float(round(empty + (full - empty) * load / 100)) for load in _LOADS[day]))
        for name, (kmh, empty, full) in _CLASSES.items()
    }


@dataclass(frozen=True)
class RoadSpeeds:
    classes: Mapping[str, ClassSpeeds] = field(default_factory=lambda: _preset("weekday"))

    @classmethod
    def preset(cls, day: str) -> Self:
        if day not in _LOADS:
            raise InputError(f"There is no preset “{day}”. Choose from: {', '.join(_LOADS)}.")
        return cls(_preset(day))

    def to_json(self) -> dict[str, Any]:
        classes = {name: {"kmh": own.kmh, "percent": list(own.percent)} for name, own in self.classes.items()}
        return {"version": checks.VERSION, "classes": classes}

    @classmethod
    def from_json(cls, data: Any) -> Self:
        """Whatever is left out comes from `preset`, by default the weekday's."""
        data = checks.fields(data, "The road speeds", ("version", "preset", "classes"))
        given = checks.fields(data.get("classes", {}), "The road classes", ROAD_CLASSES)
        classes = {}
        for name, default in cls.preset(str(data.get("preset", "weekday"))).classes.items():
            own = checks.fields(given.get(name, {}), f"The class {name}", ("kmh", "percent"))
            classes[name] = ClassSpeeds(
                checks.number(own.get("kmh", default.kmh), f"The assumed limit of {name} roads", 1, 150),
                checks.hourly(own.get("percent", default.percent), f"The per cent driven on {name} roads", 1, 100),
            )
        return cls(classes)


def paces_of(segments: np.ndarray, speeds: RoadSpeeds, measured: WaySpeeds) -> tuple[Floats, Ints]:
    """A row of paces (minutes a metre, by hour) for each kind of segment, and each segment's row, forward and backward.

    A row ends with its first hour again, so that a look-up need not wrap.
    """
    classes = [speeds.classes[name] for name in ROAD_CLASSES]
    road_class = segments["road_class"]
    assumed = np.array([own.kmh for own in classes])[road_class] * np.where(segments["link"], _LINK_SHARE, 1)
    limits = np.stack([segments["forward"], segments["backward"]])
    limits = np.where(np.isnan(limits), assumed, limits)
    ways, way = np.unique(np.where(np.isin(segments["way"], list(measured)), segments["way"], 0), return_inverse=True)
    distinct_limits, limit = np.unique(limits, return_inverse=True)
    shape = (len(ways), len(classes), len(distinct_limits))
    kinds, rows = np.unique(np.ravel_multi_index((way, road_class, limit.reshape(2, -1)), shape), return_inverse=True)

    kind_way, kind_class, kind_limit = np.unravel_index(kinds, shape)
    kmh = distinct_limits[kind_limit, None] * np.array([own.percent for own in classes])[kind_class] / 100
    for row, way_id in zip(kmh, ways[kind_way].tolist(), strict=True):
        for hour, speed in measured.get(way_id, {}).items() if way_id else ():
            row[hour] = speed
    paces = 60 / 1000 / np.maximum(kmh, SLOWEST_KMH)
    return np.column_stack([paces, paces[:, 0]]), rows.reshape(2, -1)
