"""The one interface behind which a table, roads and an estimate give travel times."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isfinite

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.numerics.arrays import Bools, Floats
from routing.engine.progress import Progress, quiet

_NAMED_IN_A_MESSAGE = 20


@dataclass(frozen=True)
class Unusable:
    """A place that cannot be planned. `reason` is a whole sentence that names it."""

    id: str
    reason: str


class UnusableError(InputError):
    def __init__(self, places: Sequence[Unusable]) -> None:
        self.places = list(places)
        lines = [place.reason for place in places[:_NAMED_IN_A_MESSAGE]]
        if rest := places[_NAMED_IN_A_MESSAGE:]:
            lines.append("Likewise: " + ", ".join(place.id for place in rest) + ".")
        super().__init__("\n".join(lines))


@dataclass(frozen=True)
class Travel:
    """Travel times between the places asked for, in their order."""

    times: TravelTimes
    estimated: Bools
    """By origin and target: the time is an estimate."""
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Path:
    """The way driven between two stops."""

    points: list[tuple[float, float]]
    """(lat, lon) along the streets; just the two ends without roads; empty without coordinates."""
    metres: float | None
    """None where the source knows no distance."""


class Source(ABC):
    kind: str
    """`table`, `roads` or `estimate`."""
    label: str
    """A few words shown beside every figure, which say so when traffic is modelled or estimated."""
    modelled: bool

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """Equal for two sources exactly when they give the same times."""

    @abstractmethod
    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        """The places that must be left out for the rest to be planned. `places[0]` is the depot. Quick."""

    @abstractmethod
    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        """The whole day's times between all places. Raises `UnusableError`."""

    @abstractmethod
    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        """The way from each stop to the next, leaving stop `k` at `departures[k]`."""

    def kilometres(self, places: Sequence[Place], progress: Progress = quiet) -> Floats | None:
        """By origin and target, for a source whose `travel` leaves them out. None if it has none to work out."""
        return None

    def metres(self, stops: Sequence[Place], departures: Sequence[float]) -> list[float | None]:
        return [path.metres for path in self.paths(stops, departures)]

    def leg_minutes(self, origins: Sequence[Place], targets: Sequence[Place], departures: Sequence[float]) -> Floats:
        """For unrelated legs, each from `origins[k]` to `targets[k]` at `departures[k]`. NaN for one with no time."""
        minutes = np.full(len(origins), np.nan)
        for k in self._timeable(origins, targets, departures):
            minutes[k] = self.travel([origins[k], targets[k]]).times.minutes(0, 1, departures[k])
        return minutes

    def _timeable(self, origins: Sequence[Place], targets: Sequence[Place], departures: Sequence[float]) -> list[int]:
        legs = enumerate(zip(origins, targets, departures, strict=True))
        return [k for k, (*ends, departure) in legs if isfinite(departure) and not self.unusable(ends)]


def with_kilometres(
    times: TravelTimes, source: Source, places: Sequence[Place], vehicles: Sequence[Vehicle], progress: Progress = quiet
) -> TravelTimes:
    """The times between these places, with their kilometres if any van has a cost or a limit by distance."""
    if times.kilometres is not None or not any(van.needs_kilometres for van in vehicles):
        return times
    return times.with_kilometres(source.kilometres(places, progress))
