"""Modelled traffic that differs by area, direction and hour."""

import hashlib
from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from routing.engine.model.geometry import to_metres
from routing.engine.model.place import Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats
from routing.engine.progress import Progress, quiet
from routing.traffic.source import Path, Source, Travel, Unusable, UnusableError
from routing.traffic.straight import straight_kilometres, straight_paths

DETOUR = 1.35
OUTER_KMH, CENTRE_KMH = 34.0, 22.0
PARKING_MINUTES = 0.5
# Three days, because a list of hundreds takes one van that long; nights need few points.
_HOURS = np.array([24 * day + hour for day in range(3) for hour in (0, *range(5, 23))], np.float64)


@dataclass(frozen=True)
class Jam:
    """An area that is slow around one hour. `delay` 1 doubles the time at its heart."""

    lat: float
    lon: float
    metres: float
    hour: float
    delay: float


class DemoSource(Source):
    kind = "demo"
    label = "Modelled demo traffic"
    modelled = True

    def __init__(self, centre: Sequence[float], centre_metres: float, jams: Sequence[Jam]) -> None:
        self.centre = np.array(centre, np.float64)
        self.centre_metres = centre_metres
        self.jams = tuple(jams)

    @property
    def fingerprint(self) -> str:
        described = repr((self.centre.tolist(), self.centre_metres, [astuple(jam) for jam in self.jams]))
        return "demo-" + hashlib.sha256(described.encode()).hexdigest()[:16]

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        return [Unusable(place.id, f"{place.id} has no coordinates.") for place in places if not place.located]

    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        if unusable := self.unusable(places):
            raise UnusableError(unusable)
        points = self._metres(places)
        by_hour = self._strength_by_hour()
        minutes = np.empty((len(points), len(points), len(_HOURS)))
        for origin, point in enumerate(points):
            progress(origin / len(points), "Modelling travel times")
            minutes[origin] = self._minutes_by_cause(point, points) @ by_hour
        return Travel(TravelTimes.on_grid(_HOURS * 60, minutes), np.zeros(minutes.shape[:2], bool))

    def kilometres(self, places: Sequence[Place], progress: Progress = quiet) -> Floats:
        return straight_kilometres(places, DETOUR)

    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        return straight_paths(stops, DETOUR)

    def _metres(self, places: Sequence[Place] | Sequence[Jam]) -> Floats:
        return to_metres(np.array([(place.lat, place.lon) for place in places], np.float64), self.centre)

    def _minutes_by_cause(self, origin: Floats, targets: Floats) -> Floats:
        """For each target: free flow, then the full delay of inbound, outbound and midday traffic and of each jam."""
        straight = np.hypot(*(targets - origin).T)
        along = origin + (targets - origin)[:, None] * np.linspace(0.1, 0.9, 5)[:, None]

        def share_near(point: Floats, metres: float) -> Floats:
            return np.exp(-((along - point) ** 2).sum(axis=2) / (2 * metres**2)).mean(axis=1)

        central = share_near(np.zeros(2), self.centre_metres)
        free = 0.06 * DETOUR * straight / (OUTER_KMH + (CENTRE_KMH - OUTER_KMH) * central)
        inbound = (np.hypot(*origin) - np.hypot(*targets.T)) / np.maximum(straight, 1.0)
        jams = [
            free * jam.delay * share_near(point, jam.metres)
            for jam, point in zip(self.jams, self._metres(self.jams), strict=True)
        ]
        parking = np.where(straight > 0, PARKING_MINUTES, 0)
        rush = [free * (0.55 + 0.5 * inbound), free * (0.55 - 0.5 * inbound)]
        return np.column_stack([free + parking, *rush, free * (0.15 + 0.7 * central), *jams])

    def _strength_by_hour(self) -> Floats:
        def peak(hour: float, width: float) -> Floats:
            return np.exp(-(((_HOURS % 24 - hour) / width) ** 2) / 2)

        jams = [peak(jam.hour, 1.2) for jam in self.jams]
        return np.array([np.ones_like(_HOURS), peak(8.25, 1.2), peak(17.5, 1.5), peak(13, 3), *jams])
