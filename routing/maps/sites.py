from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from routing.engine.model.geometry import to_coordinates
from routing.engine.model.place import DEPOT, Place
from routing.maps.frame import LatLon
from routing.maps.points import Point, points_map
from routing.models import Traffic
from routing.services.cities.map_tiles import own_tiles, shows_outside_tiles

LAT_LON_INPUTS = ("id_lat", "id_lon")


def sites_map(
    places: Sequence[Place],
    traffic: Traffic | None = None,
    *,
    marked: Mapping[str, Mapping[str, Any]] | None = None,
    pick: bool | tuple[str, str] = False,
    around: Sequence[LatLon] = (),
) -> str:
    """The places that have a position. `marked` gives fields of their `Point` by id. Empty with nothing to show."""
    points = []
    for place in places:
        if place.located:
            note = " · ".join(text for text in (place.id, place.address) if text and text != place.label)
            fields = {"note": note, **(marked or {}).get(place.id, {})}
            points.append(Point.of(place, **(fields | {"kind": "depot"} if place.id == DEPOT else fields)))
    if len(points) < 2 and traffic:
        around = [*around, *road_corners(traffic)]
    # A plain world, with no tiles and no landmark, is no help in finding a position.
    worth_showing = points or around or (pick and (own_tiles() or shows_outside_tiles()))
    return points_map(points, traffic, pick=pick, around=around) if worth_showing else ""


def road_corners(traffic: Traffic) -> list[LatLon]:
    """What must be in view for the whole extract to be."""
    if traffic.kind != Traffic.Kind.ROADS:
        return []
    south, west, north, east = traffic.summary["bounds"]
    return [(south, west), (north, east)]


def area_corners(areas: Sequence[Mapping[str, Any]]) -> list[LatLon]:
    """What must be in view for an estimate's areas to be."""
    diagonal = np.array([[-1000.0, -1000.0], [1000.0, 1000.0]])
    return [
        corner
        for area in areas
        for corner in to_coordinates(diagonal * area["radius_km"], np.array([area["lat"], area["lon"]])).tolist()
    ]
