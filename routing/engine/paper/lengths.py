"""The LP's matrix A, which maps speeds to trip lengths, used through its structure.

In terms of the distance covered by each time of Ω, a trip's length has three terms however long the trip is.
"""

import numpy as np
from scipy.sparse import csr_array

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.paper.trips import Trips

ARCS_PER_BLOCK = 1024


class LengthMatrix:
    def __init__(self, trips: Trips) -> None:
        # The last period has no end. Ending it after the last trip gives the same lengths.
        edges = np.append(trips.times, max(trips.times[-1], trips.end.max()) + 1)
        self._offsets, self._first = trips.offsets, trips.period
        self._last = np.searchsorted(edges, trips.end, side="right") - 1
        self._share = (trips.end - edges[self._last]) / np.diff(edges)[self._last]
        self._covered = np.tri(len(edges), len(edges) - 1, -1) * np.diff(edges)
        values = np.column_stack([-np.ones(len(self._share)), 1 - self._share, self._share])
        columns = np.column_stack([self._first, self._last, self._last + 1]).astype(np.int32)
        starts = np.arange(0, values.size + 1, 3, dtype=np.int32)
        self._terms = csr_array((values.ravel(), columns.ravel(), starts), (len(values), len(edges)))

    def times(self, speeds: Floats) -> Floats:
        return self._terms @ (self._covered @ speeds)

    def transposed_times(self, weights: Floats) -> Floats:
        return (weights @ self._terms) @ self._covered

    def scatter(self, weights: Floats) -> Floats:
        """The weighted scatter of each arc's rows about their weighted mean, summed over the arcs."""
        edges = len(self._covered)
        total = np.zeros((edges, edges))
        for arc in range(0, len(self._offsets) - 1, ARCS_PER_BLOCK):
            offsets = self._offsets[arc : arc + ARCS_PER_BLOCK + 1]
            means = np.zeros((len(offsets) - 1, edges))
            _accumulate(offsets, self._first, self._last, self._share, weights, total, means)
            total -= means.T @ means
        return self._covered.T @ total @ self._covered


@kernel()
def _accumulate(
    offsets: Ints, firsts: Ints, lasts: Ints, shares: Floats, weights: Floats, total: Floats, means: Floats
) -> None:
    """Adds each row's weighted outer product to `total`; `means` gets each arc's weighted sum over √weight."""
    for arc in range(len(offsets) - 1):
        scale = 1 / np.sqrt(weights[offsets[arc] : offsets[arc + 1]].sum())
        for trip in range(offsets[arc], offsets[arc + 1]):
            columns = (firsts[trip], lasts[trip], lasts[trip] + 1)
            values = (-1.0, 1 - shares[trip], shares[trip])
            for a in range(3):
                weighted = weights[trip] * values[a]
                means[arc, columns[a]] += weighted * scale
                for b in range(3):
                    total[columns[a], columns[b]] += weighted * values[b]
