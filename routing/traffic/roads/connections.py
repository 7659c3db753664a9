"""Which roads a van can both reach and leave."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.traffic.roads.tags import CLOSED

_LARGE_SHARE = 0.2
_LARGE_METRES = 50_000


def regions_of(segments: np.ndarray, metres: Floats) -> Ints:
    """For each segment, its region: roads that all reach each other. 0 is the longest, and -1 a small island."""
    part = _parts(segments, np.ones(len(segments), bool))
    inside = part >= 0
    length = np.bincount(part[inside], metres[inside], minlength=1)
    rank = np.argsort(np.argsort(-length, kind="stable"))
    large = length >= min(_LARGE_SHARE * length.max(), _LARGE_METRES)
    return np.where(inside & large[part], rank[part], -1)


def through_roads(segments: np.ndarray, metres: Floats, regions: Ints) -> Bools:
    """The longest connected set of unrestricted roads in each region. The rest lie on or behind local roads."""
    part = _parts(segments, (regions >= 0) & ~segments["local"])
    through = np.zeros(len(segments), bool)
    for region in np.unique(regions[part >= 0]):
        own = (regions == region) & (part >= 0)
        through |= part == np.bincount(part[own], metres[own] + 1).argmax()
    return through


def _parts(segments: np.ndarray, chosen: Bools) -> Ints:
    """The strongly connected component of each chosen segment, or -1 if it lies in none."""
    tail, head = segments["tail"], segments["head"]
    forward, backward = chosen & (segments["forward"] != CLOSED), chosen & (segments["backward"] != CLOSED)
    origins, targets = np.append(tail[forward], head[backward]), np.append(head[forward], tail[backward])
    size = max(tail.max(), head.max()) + 1
    arcs = coo_matrix((np.ones(len(origins)), (origins, targets)), (size, size))
    labels = connected_components(arcs, connection="strong")[1]
    return np.where(chosen & (labels[tail] == labels[head]), labels[tail], -1)
