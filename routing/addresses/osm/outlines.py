"""The middle of a building, which may be drawn as several ways."""

from typing import NamedTuple

from routing.storage.osm import OsmPoint


class Outline(NamedTuple):
    """A way of a multipolygon."""

    corners: list[OsmPoint]
    is_closed: bool


def middle_of_rings(outlines: list[Outline]) -> OsmPoint:
    """Of the first ring if that is whole, since the middle between two separate buildings is in neither."""
    if outlines[0].is_closed:
        return mean_of(outlines[0].corners)
    return mean_of(box_around([corner for outline in outlines if not outline.is_closed for corner in outline.corners]))


def box_around(spots: list[OsmPoint]) -> list[OsmPoint]:
    lats, lons = zip(*spots, strict=True)
    return [(min(lats), min(lons)), (max(lats), max(lons))]


def mean_of(spots: list[OsmPoint]) -> OsmPoint:
    lats, lons = zip(*spots, strict=True)
    return sum(lats) // len(lats), sum(lons) // len(lons)
