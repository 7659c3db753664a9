"""Minutes for a metre of each segment in each hour, from presets and measurements."""

import numpy as np

from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.numerics.arrays import Floats, Ints
from routing.traffic.roads.limits import SLOWEST_KMH
from routing.traffic.roads.speeds import ROAD_CLASSES, RoadSpeeds

# A slip road without a limit of its own is slower than the road it joins.
_LINK_SHARE = 0.6


def paces_of(segments: np.ndarray, speeds: RoadSpeeds, measured: WaySpeeds) -> tuple[Floats, Ints]:
    """A row of hourly paces for each kind of segment, and each segment's row, forward and backward.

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
