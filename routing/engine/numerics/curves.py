"""Compiled look-ups in travel-time curves, for Python and for other compiled code."""

from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.compiling import inlined, kernel


class Curves(NamedTuple):
    """Pair `p = origin * size + target` has the points `minutes[offsets[p]:offsets[p + 1]]`.

    Their departures begin at `departures[departure_offsets[p]]`, so pairs on one grid can share it.
    """

    size: int
    offsets: Ints
    minutes: Floats
    departure_offsets: Ints
    departures: Floats
    added: Floats = np.zeros(0)
    """Empty, or by pair the minutes that come on top of its points. So longer legs need no copy of the points."""


@inlined
def added_to(curves: Curves, pair: int) -> float:
    return curves.added[pair] if len(curves.added) else 0.0


@kernel()
def travel_minutes(curves: Curves, origin: int, target: int, departure: float) -> float:
    """Straight lines between the pair's points, constant outside them, 0 for a pair without any."""
    pair = origin * curves.size + target
    return _between_points(curves, pair, departure) + added_to(curves, pair)


@inlined
def _between_points(curves: Curves, pair: int, departure: float) -> float:
    first = curves.offsets[pair]
    high = curves.offsets[pair + 1] - first - 1
    if high < 0:
        return 0.0
    base = curves.departure_offsets[pair]
    if departure <= curves.departures[base]:
        return curves.minutes[first]
    if departure >= curves.departures[base + high]:
        return curves.minutes[first + high]
    low = 0
    while high - low > 1:
        middle = (low + high) >> 1
        if curves.departures[base + middle] <= departure:
            low = middle
        else:
            high = middle
    before, after = curves.departures[base + low], curves.departures[base + high]
    value = curves.minutes[first + low]
    return value + (curves.minutes[first + high] - value) * (departure - before) / (after - before)


@kernel()
def sample(curves: Curves, departures: Floats) -> Floats:
    """Travel minutes by origin, target and departure."""
    result = np.empty((curves.size, curves.size, len(departures)))
    for origin in range(curves.size):
        for target in range(curves.size):
            for k in range(len(departures)):
                result[origin, target, k] = travel_minutes(curves, origin, target, departures[k])
    return result


@kernel()
def summarise(curves: Curves, begin: float, end: float) -> tuple[Floats, Floats, Floats]:
    """Each pair's least, mean and greatest travel time over departures from `begin` to `end`, exactly."""
    shape = (curves.size, curves.size)
    least, mean, greatest = np.empty(shape), np.empty(shape), np.empty(shape)
    for origin in range(curves.size):
        for target in range(curves.size):
            pair = origin * curves.size + target
            first, base = curves.offsets[pair], curves.departure_offsets[pair]
            time, value = begin, travel_minutes(curves, origin, target, begin)
            last = travel_minutes(curves, origin, target, end)
            low, high, area = min(value, last), max(value, last), 0.0
            for k in range(curves.offsets[pair + 1] - first):
                next_time, next_value = curves.departures[base + k], curves.minutes[first + k] + added_to(curves, pair)
                if begin < next_time < end:
                    area += (next_time - time) * (value + next_value) / 2
                    time, value = next_time, next_value
                    low, high = min(low, value), max(high, value)
            area += (end - time) * (value + last) / 2
            least[origin, target], greatest[origin, target] = low, high
            mean[origin, target] = area / (end - begin) if end > begin else value
    return least, mean, greatest


@kernel()
def have_length(curves: Curves) -> Bools:
    """By pair, whether it takes any time at any hour."""
    found = np.zeros(curves.size**2, np.bool_)
    for pair in range(len(found)):
        point = curves.offsets[pair]
        while point < curves.offsets[pair + 1] and not curves.minutes[point]:
            point += 1
        found[pair] = point < curves.offsets[pair + 1] or added_to(curves, pair) > 0
    return found


@kernel()
def gather(curves: Curves, pairs: Ints) -> tuple[Ints, Floats]:
    """The offsets and minutes of the given pairs alone. Pair -1 has one point, of 0 minutes."""
    offsets = np.zeros(len(pairs) + 1, np.int64)
    for k, pair in enumerate(pairs):
        offsets[k + 1] = offsets[k] + (1 if pair < 0 else curves.offsets[pair + 1] - curves.offsets[pair])
    minutes = np.zeros(offsets[-1])
    for k, pair in enumerate(pairs):
        for point in range(0 if pair < 0 else offsets[k + 1] - offsets[k]):
            minutes[offsets[k] + point] = curves.minutes[curves.offsets[pair] + point]
    return offsets, minutes
