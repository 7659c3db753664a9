"""Whether a point is on land, to a quarter of a degree, by a mask that `scripts/land_mask.py` makes from GLOBE."""

import zlib
from functools import cache
from importlib.resources import files

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats

_CELLS_PER_DEGREE = 4


def on_land(points: Floats) -> Bools:
    """For rows of (lat, lon) on the Earth. A cell with any land counts, so that no harbour or islet is at sea."""
    mask = _mask()
    rows = np.minimum(((90 - points[:, 0]) * _CELLS_PER_DEGREE).astype(int), len(mask) - 1)
    return mask[rows, ((points[:, 1] + 180) * _CELLS_PER_DEGREE).astype(int) % mask.shape[1]]


@cache
def _mask() -> Bools:
    packed = zlib.decompress(files(__package__).joinpath("land.bin").read_bytes())
    return np.unpackbits(np.frombuffer(packed, np.uint8)).astype(bool).reshape(180 * _CELLS_PER_DEGREE, -1)
