"""One speed for all roads, which varies with time. Measured in distance at that speed, a leg hardly varies by the hour.

The distances of a tour's legs add up to the distance covered by its return. So whatever the speed, a lower bound on
the sum is one on the return.
"""

from typing import NamedTuple

import numpy as np

from routing.engine.bounds.scope import SAFETY, Scope
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.compiling import kernel
from routing.engine.route.timing import Tour

_PERIODS = 48
_ARCS_FITTED, _FIT_STEPS = 400, 100


class Odometer(NamedTuple):
    clock: Floats
    """Evenly spaced times, from the start to the latest return."""
    distance: Floats
    """Covered by each of them. The mean speed is 1, so that distances are about the size of minutes."""

    def minutes_to_cover(self, distance: float) -> float:
        """The first and last speeds hold beyond the clock, so a distance can show that nothing is back in time."""
        period = int(np.clip(np.searchsorted(self.distance, distance) - 1, 0, len(self.clock) - 2))
        pace = np.diff(self.clock)[period] / np.diff(self.distance)[period]
        return float(self.clock[period] - self.clock[0] + pace * (distance - self.distance[period]))


def steady_odometer(scope: Scope) -> Odometer:
    """Its distances are minutes."""
    return Odometer(np.array([scope.start, scope.end]), np.array([0.0, scope.end - scope.start]))


def fit_odometer(problem: Problem, tour: Tour, scope: Scope, steps: int = _FIT_STEPS) -> Odometer:
    """Any speed is valid; this one lengthens the arcs of a good tour.

    It begins as the inverse of their mean time. Path ranking counts each arc at its shortest, so each of the `steps`
    then raises the speed in the periods where many arcs are shortest (`crowding`), which lengthens them. Fewer
    departures reach the first and last periods, so the count is taken against that of `evenly` spread departures.
    """
    clock = np.linspace(scope.start, scope.end, _PERIODS + 1)
    stride, departures, widths = 1 + problem.size // _ARCS_FITTED, clock[:-1], np.diff(clock)
    arcs = zip(tour.stops[:-1:stride], tour.stops[1::stride], strict=True)
    done = departures + [np.interp(departures, *problem.times.points(i, j)) + problem.service[j] for i, j in arcs]
    overlaps = np.triu(np.clip(done[:, :, None] - departures, 0, widths))
    speeds = 1 / (done - departures + SAFETY).mean(axis=0)
    speeds = (speeds / np.median(speeds)).clip(0.1, 10)
    in_time = (done <= clock[-1]) / len(widths)
    evenly = np.tensordot(in_time, overlaps) + SAFETY
    for pace in 0.98 ** np.arange(steps):
        lengths = np.where(done <= clock[-1], overlaps @ speeds, speeds @ widths) + SAFETY
        nearness = np.exp((1 - lengths / lengths.min(axis=1, keepdims=True)) / (0.1 * pace))
        crowding = np.tensordot(nearness / nearness.sum(axis=1, keepdims=True), overlaps) + SAFETY
        crowding /= evenly
        speeds *= (crowding / crowding.mean()).clip(0.3, 3) ** (0.05 * pace)
    return Odometer(clock, np.append(0.0, np.cumsum(speeds / speeds.mean() * widths)))


@kernel(error_model="numpy", inline="always")
def least_distance(odometer: Odometer, begin: float, end: float, minutes: float) -> float:
    """The least covered in `minutes`, setting off between `begin` and `end`."""
    clock, distance = odometer
    last, per_minute = len(clock) - 2, 1 / (clock[1] - clock[0])
    period = min(max(int((begin - clock[0]) * per_minute), 0), last)
    done_period = min(max(int((begin + minutes - clock[0]) * per_minute), 0), last)
    least, now = np.inf, begin
    # The distance is linear in the departure, but where the departure or the finish passes a time of the clock.
    while True:
        speed = (distance[period + 1] - distance[period]) * per_minute
        done_speed = (distance[done_period + 1] - distance[done_period]) * per_minute
        turn = clock[period + 1] if period < last else np.inf
        done_turn = clock[done_period + 1] - minutes if done_period < last else np.inf
        then = min(end, turn, done_turn)
        best = then if done_speed < speed else now
        behind = distance[period] + speed * (best - clock[period])
        least = min(least, distance[done_period] + done_speed * (best + minutes - clock[done_period]) - behind)
        if then == end:
            return least
        now, period, done_period = then, period + (then == turn), done_period + (then == done_turn)
