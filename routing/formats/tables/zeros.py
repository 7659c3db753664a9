"""Programs write 0 where they found no route, and such a leg would draw every tour to it."""

from collections.abc import Sequence

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.numerics.curves import Curves
from routing.formats.tables.labels import coordinates_at

_APART_METRES = 1000


def zero_legs(ids: Sequence[str], curves: Curves, known: Sequence[Place]) -> list[str]:
    """The legs that take no time, though the known places' coordinates put their ends apart."""
    pairs = np.unique(np.searchsorted(curves.offsets, np.flatnonzero(curves.minutes == 0), side="right") - 1)
    points = coordinates_at(ids, known)
    origins, targets = np.divmod(pairs, len(ids))
    apart = metres_between(points[origins], points[targets]) > _APART_METRES
    return [f"{ids[origin]} to {ids[target]}" for origin, target in zip(origins[apart], targets[apart], strict=True)]
