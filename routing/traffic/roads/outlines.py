"""Many lines, of which a map wants those in view."""

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints

Bounds = tuple[float, float, float, float]
"""South, west, north, east."""
Line = list[tuple[float, float]]


class Outlines:
    """Line `k` runs through `coordinates` from `starts[k]` up to the next start."""

    def __init__(self, coordinates: Floats, starts: Ints) -> None:
        self._coordinates, self._starts = coordinates, starts
        self._sizes = np.diff(starts, append=len(coordinates))
        self.low, self.high = np.minimum.reduceat(coordinates, starts), np.maximum.reduceat(coordinates, starts)

    def touching(self, bounds: Bounds, among: Ints) -> Ints:
        overlaps = (self.high >= bounds[:2]) & (self.low <= bounds[2:])
        return among[(overlaps[:, 0] & overlaps[:, 1])[among]]

    def lines(self, chosen: Ints, decimals: int) -> list[Line]:
        """Without the points that rounding makes repeats."""
        sizes = self._sizes[chosen]
        firsts = sizes.cumsum() - sizes
        points = self._coordinates[np.repeat(self._starts[chosen] - firsts, sizes) + np.arange(sizes.sum())]
        points = points.round(decimals)
        kept = (points != np.roll(points, 1, axis=0)).any(axis=1)
        kept[firsts] = True
        pairs = list(zip(*points[kept].T.tolist(), strict=True))
        ends = kept.cumsum()[firsts + sizes - 1].tolist()
        return [pairs[start:end] for start, end in zip([0, *ends], ends, strict=False)]
