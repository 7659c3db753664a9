"""Leaving later must never arrive earlier. A curve that breaks this is repaired as if the driver waited."""

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves

# Rounding in a curve that is exactly flat in arrival time is no breach.
TOLERANCE = 1e-9


@kernel()
def faults(curves: Curves) -> tuple[Ints, Ints]:
    """The pairs whose departures do not increase, and the pairs that break FIFO."""
    pairs = len(curves.departure_offsets)
    unordered, overtaking = np.zeros(pairs, np.bool_), np.zeros(pairs, np.bool_)
    for pair in range(pairs):
        first, base = curves.offsets[pair], curves.departure_offsets[pair]
        for k in range(1, curves.offsets[pair + 1] - first):
            step = curves.departures[base + k] - curves.departures[base + k - 1]
            if step <= 0:
                unordered[pair] = True
            elif curves.minutes[first + k - 1] - curves.minutes[first + k] > step + TOLERANCE:
                overtaking[pair] = True
    return np.flatnonzero(unordered), np.flatnonzero(overtaking)


@kernel()
def _with_waiting(departures: Floats, minutes: Floats) -> tuple[Floats, Floats]:
    """The curve of the earliest arrival over all later departures, with a new point where waiting begins to pay."""
    times, values = [departures[-1]], [minutes[-1]]
    best = departures[-1] + minutes[-1]
    for k in range(len(departures) - 2, -1, -1):
        arrival, next_arrival = departures[k] + minutes[k], departures[k + 1] + minutes[k + 1]
        if arrival < best < next_arrival:
            time = departures[k] + (departures[k + 1] - departures[k]) * (best - arrival) / (next_arrival - arrival)
            if departures[k] < time < departures[k + 1]:
                times.append(time)
                values.append(best - time)
        times.append(departures[k])
        values.append(minutes[k] if arrival <= best else best - departures[k])
        best = min(best, arrival)
    if best - minutes[0] < departures[0] - TOLERANCE:
        times.append(best - minutes[0])
        values.append(minutes[0])
    return np.array(times[::-1]), np.array(values[::-1])


@kernel()
def repair(curves: Curves, pairs: Ints) -> Curves:
    """The curves with those of `pairs` (in increasing order) repaired."""
    # A repair at most doubles a curve's points.
    room = 0
    for pair in pairs:
        room += 2 * (curves.offsets[pair + 1] - curves.offsets[pair])
    minutes = np.empty(len(curves.minutes) + room)
    departures = np.concatenate((curves.departures, np.empty(room)))
    offsets, departure_offsets = np.zeros_like(curves.offsets), curves.departure_offsets.copy()
    used, repaired = len(curves.departures), 0
    for pair in range(len(departure_offsets)):
        values = curves.minutes[curves.offsets[pair] : curves.offsets[pair + 1]]
        if repaired < len(pairs) and pair == pairs[repaired]:
            base = departure_offsets[pair]
            times, values = _with_waiting(curves.departures[base : base + len(values)], values)
            for k in range(len(times)):
                departures[used + k] = times[k]
            departure_offsets[pair] = used
            used += len(times)
            repaired += 1
        for k in range(len(values)):
            minutes[offsets[pair] + k] = values[k]
        offsets[pair + 1] = offsets[pair] + len(values)
    return Curves(curves.size, offsets, minutes[: offsets[-1]], departure_offsets, departures[:used], curves.added)
