"""Driven legs beside what a source predicts for them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.engine.model.driven_leg import DrivenLeg
from routing.engine.model.geometry import metres_between
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.progress import Progress, quiet
from routing.traffic.learned.correction import Correction
from routing.traffic.source import Source
from routing.traffic.straight import coordinates_of

_AT_A_TIME = 500


class TimedLegs(NamedTuple):
    origins: Floats
    targets: Floats
    """(lat, lon), or NaN."""
    departures: Floats
    driven: Floats
    predicted: Floats
    """NaN for a leg that the source cannot time."""

    @property
    def km(self) -> Floats:
        return metres_between(self.origins, self.targets) / 1000

    @property
    def comparable(self) -> Bools:
        """A leg that took no time, or is predicted to take none, has no ratio."""
        return (self.predicted > 0) & (self.driven > 0)

    def among(self, chosen: Bools | Ints) -> TimedLegs:
        return TimedLegs(*(column[chosen] for column in self))

    def corrected(self, correction: Correction) -> TimedLegs:
        at_ends = correction.at_places(self.origins) + correction.at_places(self.targets)
        return self._replace(predicted=correction.apply(self.predicted, self.departures, self.km, at_ends))


def time_legs(source: Source, legs: Sequence[DrivenLeg], progress: Progress = quiet) -> TimedLegs:
    origins, targets = [leg.origin for leg in legs], [leg.target for leg in legs]
    departures, predicted = [leg.departure for leg in legs], np.empty(len(legs))
    for first in range(0, len(legs), _AT_A_TIME):
        progress(first / len(legs), f"Timing legs: {first:,} of {len(legs):,}")
        part = slice(first, first + _AT_A_TIME)
        predicted[part] = source.leg_minutes(origins[part], targets[part], departures[part])
    driven = np.array([leg.minutes for leg in legs], np.float64)
    return TimedLegs(coordinates_of(origins), coordinates_of(targets), np.array(departures), driven, predicted)


def why_untimed(source: Source, leg: DrivenLeg) -> str:
    unusable = source.unusable([leg.origin, leg.target])
    return unusable[0].reason if unusable else "There is no way from one end to the other."
