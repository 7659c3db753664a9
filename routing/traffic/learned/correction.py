"""A factor on a source's travel times, by hour, length of leg and area."""

from dataclasses import dataclass, field

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.model.geometry import metres_between
from routing.engine.numerics.arrays import Floats
from routing.traffic.daily import HOURS, MID_HOURS

FEWEST_LEGS = 10
LENGTHS = 2.0 ** np.arange(-2, 11)
"""The predicted minutes at which a correction has a value for a leg's length."""
_GREATEST_LOG_FACTOR = np.log(10)


@dataclass(frozen=True)
class HeldOut:
    """How a correction did on legs that it was not fitted to. Errors are mean per cent of the driven time."""

    error_before: float
    error_after: float
    ratios: Floats
    """Driven over corrected minutes, at evenly spaced quantiles."""


@dataclass(frozen=True)
class Correction:
    """The logarithm of the factor is a sum of effects, scaled down where few legs were driven.

    The defaults change nothing.
    """

    source: str = ""
    """The fingerprint of the source that it was learned for."""
    legs: int = 0
    """How many it was learned from."""
    held_out: HeldOut | None = None
    by_hour: Floats = field(default_factory=lambda: np.zeros(HOURS))
    hour_support: Floats = field(default_factory=lambda: np.zeros(HOURS))
    """From 0, where nothing was driven, to 1. Both are at `MID_HOURS`."""
    by_length: Floats = field(default_factory=lambda: np.zeros(len(LENGTHS)))
    length_support: Floats = field(default_factory=lambda: np.zeros(len(LENGTHS)))
    speeds: Floats = field(default_factory=lambda: np.array([1.0, 100.0]))
    by_speed: Floats = field(default_factory=lambda: np.zeros(2))
    """At two `speeds`, in km/h as the crow flies, which tell a predicted dash from a predicted crawl."""
    areas: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    """The latitude, longitude and radius in km of each."""
    by_area: Floats = field(default_factory=lambda: np.zeros(0))

    @property
    def changes_times(self) -> bool:
        return bool(self.hour_support.any())

    @property
    def is_scaling(self) -> bool:
        """Made from a few known trips, of which none could be held out."""
        return self.changes_times and self.held_out is None

    def at_places(self, coordinates: Floats) -> Floats:
        """What each (lat, lon) adds to the effects of a leg that starts or ends there."""
        return nearness(coordinates, self.areas) @ self.by_area

    def apply(self, minutes: Floats, departures: Floats, km: Floats, at_ends: Floats) -> Floats:
        """The corrected minutes. `km` is the straight line or NaN, `at_ends` from `at_places`; all broadcast."""
        length = log_length(minutes)
        by_speed = np.interp(log_speed(km, length), np.log(self.speeds), self.by_speed)
        effects = _at_hour(departures, self.by_hour) + _at_length(length, self.by_length)
        effects = effects + np.nan_to_num(by_speed) + at_ends
        support = _at_hour(departures, self.hour_support) * _at_length(length, self.length_support)
        return minutes * np.exp(np.clip(support * effects, -_GREATEST_LOG_FACTOR, _GREATEST_LOG_FACTOR))


def log_length(minutes: Floats) -> Floats:
    return np.log(np.maximum(minutes, 0.01))


def log_speed(km: Floats, length: Floats) -> Floats:
    return np.log(60 * np.maximum(km, 0.001)) - length


def nearness(coordinates: Floats, areas: Floats) -> Floats:
    """By place and area: 1 at its centre, fading with distance, and 0 for a place without coordinates."""
    km = metres_between(coordinates[:, None], areas[:, :2]) / 1000
    return np.nan_to_num(np.exp(-0.5 * (km / areas[:, 2]) ** 2))


def _at_hour(departures: Floats, values: Floats) -> Floats:
    return np.interp(departures, MID_HOURS, values, period=DAY)


def _at_length(length: Floats, values: Floats) -> Floats:
    return np.interp(length, np.log(LENGTHS), values)
