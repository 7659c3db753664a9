"""What a planner should know about a table before trusting it."""

from collections.abc import Sequence

import numpy as np

from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Ints

_PAIRS_NAMED = 6


def table_warnings(table: TravelTable) -> list[str]:
    warnings = holds_no_traffic(table.times)
    if len(missing := np.argwhere(~table.times.known)):
        warnings.append(f"The table lacks travel times: {name_pairs(table.ids, missing)}.")
    return warnings


def holds_no_traffic(times: TravelTimes) -> list[str]:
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
