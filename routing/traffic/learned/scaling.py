"""One factor on all travel times, from a few trips whose minutes the planner knows."""

import numpy as np

from routing.engine.errors import InputError
from routing.traffic.daily import HOURS
from routing.traffic.learned.correction import LENGTHS, Correction
from routing.traffic.learned.legs import TimedLegs

_GREATEST_FACTOR = 4


def factor_for(trips: TimedLegs) -> float:
    """It makes their total right."""
    known, predicted = float(trips.driven.sum()), float(trips.predicted.sum())
    if not predicted / _GREATEST_FACTOR <= known <= predicted * _GREATEST_FACTOR:
        raise InputError(
            f"You give {known:g} min in all, and the travel times give {predicted:.1f}. They are over "
            f"{_GREATEST_FACTOR} times apart, so check the places, and that the minutes are driving alone."
        )
    return known / predicted


def scaling(factor: float, trips: int, fingerprint: str) -> Correction:
    """It holds at every hour and length: so few trips can tell only how slow the city is."""
    return Correction(
        source=fingerprint,
        legs=trips,
        hour_support=np.ones(HOURS),
        by_length=np.full(len(LENGTHS), np.log(factor)),
        length_support=np.ones(len(LENGTHS)),
    )
