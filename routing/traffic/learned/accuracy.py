"""How far predicted minutes are from driven ones."""

from dataclasses import dataclass

import numpy as np

from routing.engine.model.clock import DAY
from routing.traffic.learned.legs import TimedLegs


@dataclass(frozen=True)
class Accuracy:
    """In per cent of the driven time. A bias above 0 means that the predictions are too long."""

    count: int
    error_percent: float
    """The mean over legs, whichever way each is off."""
    bias_percent: float
    """The mean over legs, with its sign."""
    total_bias_percent: float
    """Of all the legs' minutes added up, as in a tour."""
    error_minutes: float


def accuracy(timed: TimedLegs) -> Accuracy | None:
    """None if no leg has both times."""
    legs = timed.among(np.isfinite(timed.predicted) & (timed.driven > 0))
    if not len(off := legs.predicted - legs.driven):
        return None
    shares = 100 * off / legs.driven
    figures = np.abs(shares).mean(), shares.mean(), 100 * off.sum() / legs.driven.sum(), np.abs(off).mean()
    return Accuracy(len(off), *map(float, figures))


def accuracy_by_hour(timed: TimedLegs) -> dict[int, Accuracy]:
    """By the hour of departure, for the hours that have legs."""
    hours = timed.departures % DAY // 60
    return {hour: found for hour in range(24) if (found := accuracy(timed.among(hours == hour)))}
