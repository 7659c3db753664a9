"""Turns one day's travel times into curves that go on past midnight."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats

HOURS = 24
MID_HOURS = np.arange(30, DAY, 60, dtype=np.float64)
"""An hour's speed applies in full at half past, and blends into the next hour's."""

MAX_DAYS = 8
_MAX_VALUES = 85_000_000  # 680 MB
_HOURLY_PAST_VALUES = 45_000_000
_DRIVE_PER_STOP = 5.0
_LEAST_DRIVE = 12 * 60.0


def curves_over_days(places: Sequence[Place], departures: Floats, minutes: np.ndarray) -> tuple[TravelTimes, list[str]]:
    """Curves from 00:00 for as many days as the tour may last, and a warning if they cannot last that long.

    `minutes[origin, target, k]` is for leaving at `departures[k]`, which lie within one day.
    """
    wanted = _days_wanted(places)
    room = _MAX_VALUES // len(places) ** 2
    kept = _changing(minutes, np.arange(len(departures)))
    if len(kept) * min(wanted, MAX_DAYS) * len(places) ** 2 > _HOURLY_PAST_VALUES:
        kept = _changing(minutes, np.flatnonzero(np.isin(departures, MID_HOURS)))
    if not len(kept):
        return TravelTimes.constant(minutes[:, :, 0]), []
    days = max(2, min(wanted, MAX_DAYS, room // len(kept)))
    grid = (departures[kept] + DAY * np.arange(days)[:, None]).reshape(-1)
    columns = np.tile(kept, days)
    inside = grid > 0
    grid, columns = np.concatenate([[0], grid[inside], [days * DAY]]), columns[inside]
    first, last = departures[kept[0]], departures[kept[-1]] - DAY
    values = np.empty((len(places), len(places), len(grid)))
    for row, day in zip(values, minutes, strict=True):
        row[:, 1:-1] = day[:, columns]
        before, after = day[:, kept[-1]].astype(float), day[:, kept[0]].astype(float)
        row[:, 0] = row[:, -1] = after + (before - after) * first / (first - last)
        with_waiting(grid, row)
    warnings = []
    if wanted > days:
        warnings.append(
            f"The traffic of this list covers {days} days from midnight. Any later leg is timed as at midnight."
        )
    return TravelTimes.on_grid(grid, values), warnings


def with_waiting(departures: Floats, minutes: np.ndarray) -> None:
    """Lowers, in place along the last axis, any time that a later departure would overtake."""
    if (np.diff(minutes) < -np.diff(departures)).any():
        for k in range(len(departures) - 2, -1, -1):
            later = minutes[..., k + 1] + (departures[k + 1] - departures[k])
            minutes[..., k] = np.minimum(minutes[..., k], later)


def _days_wanted(places: Sequence[Place]) -> int:
    """Enough for a tour that starts late in the day, or as the last window opens."""
    latest_start = max([DAY, *(place.window_start or 0 for place in places)])
    driving = max(_LEAST_DRIVE, _DRIVE_PER_STOP * len(places))
    return ceil((latest_start + driving + sum(place.service_minutes for place in places)) / DAY)


def _changing(minutes: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """The columns that differ from a neighbour. The others, as at night, need no point."""
    differs = np.zeros(len(columns), bool)
    for row in minutes:
        chosen = row[:, columns]
        differs |= (np.abs(chosen - np.roll(chosen, 1, axis=1)) > 1e-4).any(axis=0)
    return columns[differs | np.roll(differs, -1)]
