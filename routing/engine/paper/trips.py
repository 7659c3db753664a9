"""The data of the fitting LP: when each arc is tried, and when that trip ends."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routing.engine.errors import TooLargeError
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves, travel_minutes
from routing.engine.paper.limits import MAX_TRIPS

STEP_MINUTES = 5.0


@dataclass(frozen=True)
class Trips:
    """Arc `a` has the trips `offsets[a]:offsets[a + 1]`, one for each time in its set. Arcs go row by row."""

    size: int
    times: Floats
    """Ω: the union of the arcs' sets, and the times at which the speed may change."""
    offsets: Ints
    period: Ints
    """Each trip begins at `times[period]`."""
    end: Floats

    @property
    def arcs(self) -> int:
        return len(self.offsets) - 1

    @property
    def least_speed(self) -> float:
        """ρ: 1 over the shortest period."""
        return 1 / (float(np.diff(self.times).min()) if len(self.times) > 1 else STEP_MINUTES)

    def lengths(self, speeds: Floats) -> Floats:
        """The LP's x: how far each trip gets at these speeds."""
        covered = np.concatenate([[0.0], np.cumsum(speeds[:-1] * np.diff(self.times))])
        last = np.searchsorted(self.times, self.end, side="right") - 1
        return covered[last] - covered[self.period] + speeds[last] * (self.end - self.times[last])

    def zeta(self, speeds: Floats) -> float:
        """The LP's objective: over all arcs, the longest trip's length less the shortest's."""
        lengths, firsts = self.lengths(speeds), self.offsets[:-1]
        return float((np.maximum.reduceat(lengths, firsts) - np.minimum.reduceat(lengths, firsts)).sum())

    def mean_lengths(self, speeds: Floats) -> Floats:
        """Each arc's IGP length."""
        return np.add.reduceat(self.lengths(speeds), self.offsets[:-1]) / np.diff(self.offsets)


def make_trips(problem: Problem, sets: Sequence[Floats], fit: str) -> Trips:
    """Tries each arc out of place `i` at each time of `sets[i]`."""
    counts = np.repeat([len(times) for times in sets], problem.customers)
    if counts.sum() > MAX_TRIPS[fit]:
        advice = "Use the fast fit or search." if fit == "literal" else "Use search or htsp."
        raise TooLargeError(
            f"This day's LP has {counts.sum():,} pairs of an arc and a time, and the {fit} fit takes "
            f"{MAX_TRIPS[fit]:,}. {advice}"
        )
    times = np.unique(np.concatenate(sets))
    period = np.concatenate([np.tile(np.searchsorted(times, own), problem.customers) for own in sets])
    # The depot's own service comes after the return, and is the same for every tour.
    service = np.concatenate([[0.0], problem.service[1:]])
    end = np.concatenate(
        [_ends(problem.times.curves, origin, own + service[origin]) for origin, own in enumerate(sets)]
    )
    return Trips(problem.size, times, np.concatenate([[0], np.cumsum(counts)]), period, end)


@kernel()
def _ends(curves: Curves, origin: int, departures: Floats) -> Floats:
    ends, trip = np.empty((curves.size - 1) * len(departures)), 0
    for target in range(curves.size):
        if target != origin:
            for departure in departures:
                ends[trip] = departure + travel_minutes(curves, origin, target, departure)
                trip += 1
    return ends
