"""Estimates for the legs that a table lacks, fitted to the legs that it has."""

from dataclasses import dataclass

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.traffic.daily import with_waiting
from routing.traffic.estimate import EstimateSettings

_MAX_PAIRS = 4000
_MAX_DEPARTURES = 49
_MAX_VIAS = 5
_SHORTEST_KM = 0.05


@dataclass(frozen=True)
class Calibration:
    """Minutes are `scale[k] * km ** power` when leaving at `departures[k]`: longer legs find quicker roads."""

    departures: Floats
    scale: Floats
    power: float
    longest_km: float
    pairs: int
    """How many measured pairs it was fitted to. With none, only the shape of the day is the table's."""

    def minutes(self, km: Floats) -> Floats:
        """By distance and departure."""
        # Past the table's longest leg nothing shows that speeds keep rising.
        effort = np.minimum(km, self.longest_km) ** self.power * np.maximum(km / self.longest_km, 1)
        minutes = effort[:, None] * self.scale
        with_waiting(self.departures, minutes)
        return minutes


def calibrate(times: TravelTimes, coordinates: Floats) -> Calibration:
    """`coordinates` are those of the table's sites, NaN where unknown."""
    departures = _departures(times)
    measured = times.known & ~np.eye(times.size, dtype=bool)
    km = metres_between(coordinates[:, None], coordinates) / 1000
    pairs, minutes = _some_pairs(times, measured & (km >= _SHORTEST_KM), departures)
    if not len(pairs):
        defaults, shape = EstimateSettings(), np.ones(len(departures))
        if len(unplaced := _some_pairs(times, measured, departures)[1]):
            shape = unplaced.mean(axis=0) / unplaced.mean()
        return Calibration(departures, shape * defaults.detour * 60 / np.mean(defaults.kmh[7:19]), 1.0, 1.0, 0)
    lengths, power = km[pairs[:, 0], pairs[:, 1]], 1.0
    if lengths.max() > 1.5 * lengths.min():
        power = float(np.clip(np.polyfit(np.log(lengths), np.log(minutes.mean(axis=1)), 1)[0], 0.4, 1))
    return Calibration(departures, minutes.sum(axis=0) / (lengths**power).sum(), power, lengths.max(), len(pairs))


def has_stand_in(times: TravelTimes, origin: int, target: int) -> bool:
    return bool(times.known[target, origin] or (times.known[origin] & times.known[:, target]).any())


def stand_in_minutes(times: TravelTimes, origin: int, target: int, departures: Floats) -> Floats:
    """For a missing pair without coordinates: the way back, or else a quick way through a third site."""
    if times.known[target, origin]:
        return np.interp(departures, *times.points(target, origin))
    best = np.full(len(departures), np.inf)
    vias = np.flatnonzero(times.known[origin] & times.known[:, target])
    opening = times.curves.offsets[[origin * times.size + vias, vias * times.size + target]]
    for via in vias[times.curves.minutes[opening].sum(axis=0).argsort()[:_MAX_VIAS]].tolist():
        first: Floats = np.interp(departures, *times.points(origin, via))
        best = np.minimum(best, first + np.interp(departures + first, *times.points(via, target)))
    return best


def _departures(times: TravelTimes) -> Floats:
    """The table's own departures if they are few, or else an even grid over its hours."""
    own = np.unique(times.curves.departures)
    return own if 0 < len(own) <= _MAX_DEPARTURES else np.unique(np.linspace(*times.horizon, _MAX_DEPARTURES))


def _some_pairs(times: TravelTimes, wanted: Bools, departures: Floats) -> tuple[Ints, Floats]:
    """A fixed sample of the wanted pairs that take any time, and their minutes at each departure."""
    pairs = np.argwhere(wanted)
    if len(pairs) > _MAX_PAIRS:
        pairs = np.random.default_rng(0).choice(pairs, _MAX_PAIRS, replace=False)
    minutes = np.array([np.interp(departures, *times.points(*pair)) for pair in pairs]).reshape(-1, len(departures))
    driven = minutes.any(axis=1)
    return pairs[driven], minutes[driven]
