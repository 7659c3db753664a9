"""Modelled traffic: in each hour, how much of the speed limit is driven on each class of road, and the delays."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Self

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.numerics.arrays import Floats, Ints
from routing.traffic import checks
from routing.traffic.roads.limits import SLOWEST_KMH

_VERSION = 2
_NO_SIGNALS = (
    "An earlier release imported these roads without their traffic signals, so they take no delays. "
    "Upload the extract again as a new profile."
)

# The limit assumed where the map has none, then the per cent of the limit driven on empty and on full roads.
# These and the delays below were fitted to taxi trips in Porto and Manhattan.
_CLASSES = {
    "motorway": (110, 94, 64),
    "trunk": (80, 92, 58),
    "primary": (50, 86, 49),
    "secondary": (50, 82, 51),
    "tertiary": (45, 78, 57),
    "residential": (30, 73, 67),
    "service": (15, 79, 79),
}
_SIGNAL_SECONDS, _GIVE_WAY_SECONDS = 19.0, 35.0
# The presets of version 1, whose per cents also stand for the time lost at junctions.
_CLASSES_WITHOUT_DELAYS = {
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
# The per cent of the delays that is lost in each hour. Only the weekday's is fitted.
_DELAY_PERCENT = {
    "weekday": (30, 20, 20, 20, 20, 20, 30, 45, 55, 70, 85, 100, 100, 100, 100, 90, 85, 75, 65, 65, 60, 55, 55, 40),
    "saturday": (40, 30, 20, 20, 20, 20, 20, 25, 35, 45, 60, 70, 75, 75, 75, 70, 65, 60, 60, 55, 55, 55, 55, 45),
    "sunday": (40, 30, 20, 20, 20, 20, 20, 20, 25, 30, 40, 50, 55, 55, 55, 55, 55, 50, 50, 45, 40, 35, 30, 30),
}


@dataclass(frozen=True)
class ClassSpeeds:
    kmh: float
    """The limit assumed where the map has none."""
    percent: tuple[float, ...]
    """Of the limit, for each hour."""


@dataclass(frozen=True)
class Delays:
    signal_seconds: float
    give_way_seconds: float
    """Lost on reaching a road of a greater class."""
    percent: tuple[float, ...]
    """Of those seconds, for each hour."""


@dataclass(frozen=True)
class RoadSpeeds:
    """Without `classes`, the weekday's preset."""

    classes: Mapping[str, ClassSpeeds] = field(default_factory=dict)
    delays: Delays | None = None

    def __post_init__(self) -> None:
        if not self.classes:
            weekday = self.preset("weekday")
            object.__setattr__(self, "classes", weekday.classes)
            object.__setattr__(self, "delays", self.delays or weekday.delays)

    @classmethod
    def preset(cls, day: str, with_delays: bool = True) -> Self:
        if day not in _LOADS:
            raise InputError(f"There is no preset “{day}”. Choose from: {', '.join(_LOADS)}.")
        classes = {
            name: ClassSpeeds(
                float(kmh), tuple(float(round(empty + (full - empty) * load / 100)) for load in _LOADS[day])
            )
            for name, (kmh, empty, full) in (_CLASSES if with_delays else _CLASSES_WITHOUT_DELAYS).items()
        }
        delays = Delays(_SIGNAL_SECONDS, _GIVE_WAY_SECONDS, tuple(map(float, _DELAY_PERCENT[day])))
        return cls(classes, delays if with_delays else None)

    def to_json(self) -> dict[str, Any]:
        classes = {name: {"kmh": own.kmh, "percent": list(own.percent)} for name, own in self.classes.items()}
        if self.delays is None:
            return {"version": 1, "classes": classes}
        delays = asdict(self.delays) | {"percent": list(self.delays.percent)}
        return {"version": _VERSION, "classes": classes, "delays": delays}

    @classmethod
    def from_json(cls, data: Any, signals_known: bool = True) -> Self:
        """Whatever is left out comes from `preset`, by default the weekday's."""
        data = checks.fields(data, "The road speeds", ("version", "preset", "classes", "delays"), _VERSION)
        if "delays" in data and not signals_known:
            raise InputError(_NO_SIGNALS)
        given = checks.fields(data.get("classes", {}), "The road classes", ROAD_CLASSES)
        own = {
            name: checks.fields(given.get(name, {}), f"The class {name}", ("kmh", "percent")) for name in ROAD_CLASSES
        }
        # Per cents that were chosen without delays allow for them already.
        version = data.get("version", 1 if any("percent" in each for each in own.values()) else _VERSION)
        preset = cls.preset(str(data.get("preset", "weekday")), signals_known and (version > 1 or "delays" in data))
        classes = {
            name: ClassSpeeds(
                checks.number(own[name].get("kmh", usual.kmh), f"The assumed limit of {name} roads", 1, 150),
                checks.hourly(own[name].get("percent", usual.percent), f"The per cent driven on {name} roads", 1, 100),
            )
            for name, usual in preset.classes.items()
        }
        return cls(classes, preset.delays and _delays(data.get("delays", {}), preset.delays))


def _delays(data: Any, usual: Delays) -> Delays:
    given = asdict(usual) | checks.fields(data, "The delays", tuple(asdict(usual)))
    return Delays(
        checks.number(given["signal_seconds"], "The seconds lost at a signal", 0, 180),
        checks.number(given["give_way_seconds"], "The seconds lost in giving way", 0, 180),
        checks.hourly(given["percent"], "The per cent of the delays", 0, 100),
    )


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
