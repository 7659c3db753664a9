"""Where a van loses time: at traffic signals, and where its road meets a greater one.

A map may draw one set of lights as a single node on the junction, or as one on each lane that leads to it. So all road
within 20 m of a signal is its zone, and zones that touch are one. A path counts half a signal at each edge of a zone.
"""

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats
from routing.traffic.roads.network import Network
from routing.traffic.roads.speeds import ROAD_CLASSES, Delays

_REACH_METRES = 20.0


class DelayMap:
    def __init__(self, network: Network) -> None:
        self._zone_edges, self._give_ways = _zone_edges(network), _give_ways(network)

    def signals(self, starts: Floats, ends: Floats) -> Floats:
        """How many are passed on each stretch, whose two positions are on one segment."""
        return np.abs(self._zone_edges.searchsorted(ends) - self._zone_edges.searchsorted(starts)) / 2

    def gives_way(self, starts: Floats, ends: Floats) -> Bools:
        """Whether each stretch ends at a greater road."""
        return (self._give_ways.searchsorted(ends, "right") > self._give_ways.searchsorted(ends)) & (starts != ends)

    def minutes(self, starts: Floats, ends: Floats, delays: Delays) -> Floats:
        """Lost on each stretch in an hour at 100 per cent."""
        at_signals = delays.signal_seconds * self.signals(starts, ends)
        return (at_signals + delays.give_way_seconds * self.gives_way(starts, ends)) / 60


def _give_ways(network: Network) -> Floats:
    """The ends of segments, in order on the odometer, where three streets meet and one is of a greater class."""
    segments = network.segments
    junctions, classes = np.column_stack([segments["tail"], segments["head"]]), segments["road_class"][:, None]
    streets = np.bincount(
        junctions[classes[:, 0] != ROAD_CLASSES.index("service")].ravel(), minlength=network.junctions
    )
    # A slip road has the class of its motorway, but nobody gives way to it.
    greatest, through = np.full(network.junctions, len(ROAD_CLASSES), np.uint8), ~segments["link"]
    np.minimum.at(greatest, junctions[through], classes[through])
    ends = network.odometer[np.column_stack([network.first, network.last])]
    return ends[(streets[junctions] >= 3) & (greatest[junctions] < classes)]


def _zone_edges(network: Network) -> Floats:
    """In order, on the odometer."""
    if network.signals is None or not len(network.signals):
        return np.zeros(0)
    ends = network.odometer[np.stack([network.first, network.last])]
    junctions = np.stack([network.segments["tail"], network.segments["head"]])
    at, on = network.odometer[network.signals], network.last.searchsorted(network.signals)

    reach = np.zeros(network.junctions)
    np.maximum.at(reach, junctions[:, on], _REACH_METRES - np.abs(ends[:, on] - at))
    short = network.metres < _REACH_METRES
    while True:
        before = reach.copy()
        np.maximum.at(reach, junctions[::-1, short], before[junctions[:, short]] - network.metres[short])
        if (reach == before).all():
            break

    side, entered = np.nonzero(reach[junctions] > 0)
    centres, segment = np.append(at, ends[side, entered]), np.append(on, entered)
    radii = np.append(np.full(len(at), _REACH_METRES), reach[junctions[side, entered]])
    starts, stops = np.sort(np.clip([centres - radii, centres + radii], *ends[:, segment]))
    apart = starts[1:] > stops[:-1]
    edges = np.append(starts[np.append(True, apart)], stops[np.append(apart, True)])
    # At a segment's end, the zone goes on in the next segment.
    return np.setdiff1d(edges, ends)
