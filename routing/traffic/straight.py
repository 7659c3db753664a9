"""Coordinates of places, and the straight lines between them."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import DEPOT, Place
from routing.engine.numerics.arrays import Floats
from routing.traffic.source import Path


def coordinates_of(places: Sequence[Place]) -> Floats:
    """(lat, lon) of each place; NaN where it has none."""
    pairs = [(place.lat, place.lon) if place.located else (np.nan, np.nan) for place in places]
    return np.array(pairs, np.float64).reshape(-1, 2)


def as_subject(place: Place) -> str:
    """The place as the subject of a sentence."""
    if place.id == DEPOT:
        return "The depot"
    return place.id if place.label == place.id else f"{place.id} ({place.label})"


def straight_kilometres(places: Sequence[Place], detour: float) -> Floats:
    """By origin and target, the straight line times `detour`."""
    coordinates = coordinates_of(places)
    return np.array([metres_between(here, coordinates) for here in coordinates]) * (detour / 1000)


def straight_paths(stops: Sequence[Place], detour: float | None) -> list[Path]:
    """Distances are the straight line times `detour`, or unknown without one."""
    paths = []
    for here, there in pairwise(coordinates_of(stops)):
        metres = float(metres_between(here, there))
        if np.isnan(metres):
            paths.append(Path([], None))
        else:
            ends = [(float(lat), float(lon)) for lat, lon in (here, there)]
            paths.append(Path(ends, None if detour is None else metres * detour))
    return paths
