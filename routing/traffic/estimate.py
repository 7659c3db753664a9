"""Travel times from coordinates alone: the straight line, a detour factor and a speed for each hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.geometry import metres_between, to_metres
from routing.engine.model.place import Place
from routing.engine.numerics.arrays import Floats
from routing.engine.progress import Progress, quiet
from routing.traffic import checks
from routing.traffic.daily import HOURS, MID_HOURS, curves_over_days
from routing.traffic.source import Path, Source, Travel, Unusable, UnusableError
from routing.traffic.straight import as_subject, coordinates_of, straight_kilometres, straight_paths

MAX_AREAS = 20
_WEEKDAY_KMH = (36, 36, 36, 36, 36, 36, 31, 23, 20, 24, 27, 27, 26, 26, 26, 24, 21, 19, 22, 27, 31, 33, 36, 36)
_ALONG_A_LEG = (np.arange(32) + 0.5) / 32


@dataclass(frozen=True)
class Area:
    """A circle with speeds of its own. Where circles overlap, the smallest counts."""

    name: str
    lat: float
    lon: float
    radius_km: float
    kmh: tuple[float, ...]


@dataclass(frozen=True)
class EstimateSettings:
    detour: float = 1.35
    """Distance by road over the straight line."""
    kmh: tuple[float, ...] = tuple(map(float, _WEEKDAY_KMH))
    areas: tuple[Area, ...] = ()

    def to_json(self) -> dict[str, Any]:
        areas = [{**vars(area), "kmh": list(area.kmh)} for area in self.areas]
        return {"version": checks.VERSION, "detour": self.detour, "kmh": list(self.kmh), "areas": areas}

    @classmethod
    def from_json(cls, data: Any) -> Self:
        """Whatever is left out keeps its default."""
        data = checks.fields(data, "The estimate's settings", ("version", "detour", "kmh", "areas"))
        areas = data.get("areas", [])
        if not isinstance(areas, list) or len(areas) > MAX_AREAS:
            raise InputError(f"The areas must be a list of at most {MAX_AREAS}.")
        return cls(
            checks.number(data.get("detour", cls.detour), "The detour factor", 1, 5),
            checks.hourly(data.get("kmh", cls.kmh), "The speed in km/h", 1, 150),
            tuple(_area(area, number) for number, area in enumerate(areas, 1)),
        )


def _area(data: Any, number: int) -> Area:
    data = checks.fields(data, f"Area {number}", ("name", "lat", "lon", "radius_km", "kmh"))
    name = data.get("name", "")
    if not isinstance(name, str):
        raise InputError(f"The name of area {number} must be text.")
    return Area(
        name,
        checks.number(data.get("lat"), f"The latitude of area {number}", -90, 90),
        checks.number(data.get("lon"), f"The longitude of area {number}", -180, 180),
        checks.number(data.get("radius_km"), f"The radius in km of area {number}", 0.05, 500),
        checks.hourly(data.get("kmh"), f"The speed in km/h of area {number}", 1, 150),
    )


class EstimateSource(Source):
    kind = "estimate"
    label = "estimate from distance and hourly speeds"
    modelled = True

    def __init__(self, settings: EstimateSettings | None = None) -> None:
        self.settings = EstimateSettings.from_json(settings.to_json() if settings else {})

    @property
    def fingerprint(self) -> str:
        areas = [(area.lat, area.lon, area.radius_km, area.kmh) for area in self.settings.areas]
        return checks.digest(self.kind, self.settings.detour, self.settings.kmh, areas)

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        return [
            Unusable(place.id, f"{as_subject(place)} has no coordinates, and the estimate needs lat and lon.")
            for place in places
            if not place.located
        ]

    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        if unusable := self.unusable(places):
            raise UnusableError(unusable)
        coordinates = coordinates_of(places)
        areas = sorted(self.settings.areas, key=lambda area: -area.radius_km)
        speeds = [self.settings.kmh, *(area.kmh for area in areas)]
        from_centres = [to_metres(coordinates, np.array([area.lat, area.lon])) for area in areas]
        minutes = np.zeros((len(places), len(places), HOURS))
        for origin, here in enumerate(coordinates):
            progress(origin / len(places), "Estimating travel times")
            km = metres_between(here, coordinates) * self.settings.detour / 1000
            zones = np.zeros((len(places), len(_ALONG_A_LEG)), np.int64)
            for zone, (area, metres) in enumerate(zip(areas, from_centres, strict=True), 1):
                along = metres[origin] + (metres - metres[origin])[:, None] * _ALONG_A_LEG[:, None]
                zones[np.hypot(along[..., 0], along[..., 1]) <= 1000 * area.radius_km] = zone
            # A weighted mean of FIFO curves is FIFO.
            for zone, kmh in enumerate(speeds):
                share = (zones == zone).mean(axis=1)
                crossing = share > 0
                minutes[origin, crossing] += share[crossing, None] * _minutes_to_drive(km[crossing], kmh)
        times, warnings = curves_over_days(places, MID_HOURS, minutes)
        return Travel(times, ~np.eye(len(places), dtype=bool), warnings)

    def kilometres(self, places: Sequence[Place], progress: Progress = quiet) -> Floats:
        return straight_kilometres(places, self.settings.detour)

    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        return straight_paths(stops, self.settings.detour)


def _minutes_to_drive(km: Floats, kmh: Sequence[float]) -> Floats:
    """By distance and departure in `MID_HOURS`. A long leg changes speed as the hours pass."""
    hours, odometer = 60.0 * np.arange(HOURS + 1), np.cumsum([0.0, *kmh])
    days, rest = np.divmod(np.interp(MID_HOURS, hours, odometer) + km[:, None], odometer[-1])
    minutes = days * hours[-1] + np.interp(rest, odometer, hours) - MID_HOURS
    return np.where(km[:, None] > 0, np.maximum(minutes, 0), 0)
