"""Looking into a table: whether it holds traffic, the names of its pairs, and where their points are."""

from collections.abc import Sequence

import numpy as np

from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Ints

_PAIRS_NAMED = 6


def no_traffic_warning(times: TravelTimes) -> list[str]:
    """A warning, or none."""
    offsets, minutes = times.curves.offsets, times.curves.minutes
    starts = offsets[:-1][np.diff(offsets) > 0]
    if len(starts) and (np.maximum.reduceat(minutes, starts) - np.minimum.reduceat(minutes, starts)).max() > 1e-9:
        return []
    return ["The table is the same at all hours, so it holds no traffic."]


def name_pairs(ids: Sequence[str], pairs: Ints) -> str:
    text = ", ".join(f"{ids[origin]} to {ids[target]}" for origin, target in pairs[:_PAIRS_NAMED])
    return text if len(pairs) <= _PAIRS_NAMED else f"{text} and {len(pairs) - _PAIRS_NAMED:,} more"


def point_indices(times: TravelTimes, pairs: Ints) -> tuple[Ints, Ints, Ints]:
    """How many points each pair has, and where all their minutes and departures are kept."""
    first = times.curves.offsets[pairs]
    counts = times.curves.offsets[pairs + 1] - first
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return counts, np.repeat(first, counts) + within, np.repeat(times.curves.departure_offsets[pairs], counts) + within
