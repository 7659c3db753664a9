import numpy as np

from routing.engine.numerics.arrays import Floats

EARTH_RADIUS_METRES = 6_371_008.8


def metres_between(here: Floats, there: Floats) -> Floats:
    """Great-circle distances between arrays of (lat, lon), which broadcast."""
    a, b = np.radians(here), np.radians(there)
    half = np.sin((b - a) / 2) ** 2
    chord = half[..., 0] + np.cos(a[..., 0]) * np.cos(b[..., 0]) * half[..., 1]
    return 2 * EARTH_RADIUS_METRES * np.arcsin(np.sqrt(np.minimum(chord, 1.0)))


def to_metres(coordinates: Floats, origin: Floats) -> Floats:
    """(east, north) in metres from `origin` for each (lat, lon). Flat, so only for a city's extent."""
    north = coordinates[..., 0] - origin[0]
    east = (coordinates[..., 1] - origin[1] + 180) % 360 - 180
    return EARTH_RADIUS_METRES * np.radians(np.stack([east * np.cos(np.radians(origin[0])), north], axis=-1))


def to_coordinates(metres: Floats, origin: Floats) -> Floats:
    """The inverse of `to_metres`."""
    degrees = np.degrees(metres / EARTH_RADIUS_METRES)
    lon = origin[1] + degrees[..., 0] / np.cos(np.radians(origin[0]))
    return np.stack([origin[0] + degrees[..., 1], (lon + 180) % 360 - 180], axis=-1)
