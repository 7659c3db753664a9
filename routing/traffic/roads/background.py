"""What a map draws of a network within some bounds, ready for JSON. Its size is bounded whatever the extract's."""

from collections import defaultdict
from typing import Any

from routing.traffic.roads.network import Network
from routing.traffic.roads.outlines import Bounds
from routing.traffic.roads.street_names import street_names

_MOST_LINES = 12_000
_MOST_RINGS = 1500
_MOST_NAMES = 400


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
