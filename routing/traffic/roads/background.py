"""What a map draws of a network within some bounds, ready for JSON. Its size is bounded whatever the extract's."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from routing.engine.model.geometry import to_metres
from routing.traffic.roads.network import Network
from routing.traffic.roads.outlines import Bounds

_MOST_LINES = 12_000
_MOST_RINGS = 1500
_MOST_NAMES = 400
_CELLS_ACROSS = 40
_SHORTEST_METRES = 20


class StreetName(NamedTuple):
    name: str
    lat: float
    lon: float
    angle: int
    """Of the street, in degrees anticlockwise from east: -90 to 90, so that the name is upright."""


def roads_in(network: Network, bounds: Bounds) -> dict[str, Any]:
    by_class = defaultdict(list)
    for road_class, points in network.lines(bounds, _MOST_LINES, _decimals(bounds)):
        by_class[road_class].append(points)
    return by_class


def scenery_in(network: Network, bounds: Bounds) -> dict[str, Any]:
    shapes = network.scenery.shapes(bounds, _MOST_RINGS, _decimals(bounds))
    return {"shapes": shapes, "names": street_names(network, bounds, _MOST_NAMES)}


def _decimals(bounds: Bounds) -> int:
    """Of a degree: about a pixel."""
    south, _, north, _ = bounds
    return 5 if north - south < 0.08 else 4 if north - south < 0.8 else 3


def street_names(network: Network, bounds: Bounds, limit: int) -> list[StreetName]:
    """Spread over `bounds`, in the middle of segments: the greater classes first, then the longer segments."""
    low, high = np.array(bounds[:2]), np.array(bounds[2:])
    named = np.flatnonzero((network.name_of > 0) & (network.metres >= _SHORTEST_METRES))
    middles = network.coordinates[(network.first[named] + network.last[named]) // 2]
    inside = ((middles > low) & (middles < high)).all(axis=1)
    named, cells = named[inside], ((middles[inside] - low) / (high - low) * _CELLS_ACROSS).astype(int)
    order = np.lexsort((-network.metres[named], network.segments["road_class"][named]))
    best_of_cell = np.unique((cells @ (_CELLS_ACROSS, 1))[order], return_index=True)[1]
    return [_name_on(network, segment) for segment in named[order[np.sort(best_of_cell)[:limit]]].tolist()]


def _name_on(network: Network, segment: int) -> StreetName:
    middle, reach = network.odometer[network.first[segment]] + network.metres[segment] / 2, _SHORTEST_METRES / 2.1
    before, after = network.between(middle - reach, middle + reach)[[0, -1]]
    east, north = to_metres(after, before)
    lat, lon = ((before + after) / 2).round(6).tolist()
    angle = (round(np.degrees(np.arctan2(north, east))) + 90) % 180 - 90
    return StreetName(network.names[network.name_of[segment]], lat, lon, angle)
