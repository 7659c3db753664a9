"""Where two streets meet."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from routing.addresses.lookup.plane import clusters, distances
from routing.addresses.lookup.street import ONE_SITE_METRES, Position, Street
from routing.addresses.lookup.streets import Streets
from routing.addresses.text.crossings import CrossingReading

_MEETING_METRES = 40
"""A book has a point for every 40 m of a street, so those of two streets that meet are closer than this."""
_DOUBT = 0.8
"""More than that of a house between its neighbours, and less than a whole street's."""


def crossings(reading: CrossingReading, streets: Streets) -> Iterator[tuple[Position, float]]:
    """Each with the doubt about its streets' names."""
    for (first, doubt), (second, more_doubt) in product(reading.first.items(), reading.second.items()):
        for one, other in product(streets.called(first), streets.called(second)):
            if one.name != other.name:
                yield from ((position, doubt + more_doubt) for position in _meetings(one, other))


def _meetings(one: Street, other: Street) -> Iterator[Position]:
    metres, nearest = KDTree(other.line).query(one.line, distance_upper_bound=_MEETING_METRES)
    close = np.flatnonzero(np.isfinite(metres))
    between = (one.line[close] + other.line[nearest[close]]) / 2
    for rows in clusters(between, ONE_SITE_METRES):
        xy = between[rows[metres[close[rows]].argmin()]]
        house = one.houses[distances(one.house_xy, xy).argmin()] if len(one.houses) else None
        is_beside = house is not None and distances(one.house_xy, xy).min() <= ONE_SITE_METRES
        name = f"{one.name} & {other.name}"
        yield Position(xy, name, "where the streets meet", "approximate", _DOUBT, house if is_beside else None)
