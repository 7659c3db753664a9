"""A book's positions as metres east and north, in which distances are simple."""

from collections import defaultdict

import numpy as np

from routing.addresses.match import Point
from routing.addresses.osm.records import AddressRecords, degrees_of
from routing.engine.model.geometry import to_coordinates, to_metres
from routing.engine.numerics.arrays import Floats, Ints, Records


class Plane:
    def __init__(self, records: AddressRecords) -> None:
        some = degrees_of(records.houses[::100] if len(records.houses) else records.marks[::100])
        self._origin = np.median(some, axis=0) if len(some) else np.zeros(2)

    def of(self, rows: Records) -> Floats:
        return to_metres(degrees_of(rows), self._origin)

    def at(self, point: Point) -> Floats:
        return to_metres(np.array(point, float), self._origin)

    def point(self, xy: Floats) -> Point:
        lat, lon = to_coordinates(xy, self._origin).round(6).tolist()
        return lat, lon


def distances(here: Floats, there: Floats) -> Floats:
    apart = here - there
    return np.hypot(apart[..., 0], apart[..., 1])


def middle(points: Floats) -> Floats:
    """The most central of the points themselves, since the mean of a crescent is not on it."""
    return points[distances(points, points.mean(axis=0)).argmin()]


def clusters(points: Floats, gap: float) -> list[Ints]:
    """The points that hang together, largest group first. A step of `gap` never parts two; of thrice that, always."""
    cells = defaultdict(list)
    for k, (x, y) in enumerate((points // gap).astype(int).tolist()):
        cells[x, y].append(k)
    found = []
    while cells:
        first, rows = cells.popitem()
        reached = [first]
        for x, y in reached:
            for cell in [(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]:
                if cell in cells:
                    rows += cells.pop(cell)
                    reached.append(cell)
        found.append(np.sort(rows))
    return sorted(found, key=lambda rows: (-len(rows), rows[0]))
