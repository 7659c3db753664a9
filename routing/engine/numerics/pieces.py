"""One straight piece of a pair's curve, kept at hand because the next look-up mostly needs the same."""

import numpy as np

from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.curves import Curves, added_to

PIECE = np.dtype([("begin", "f8"), ("end", "f8"), ("offset", "f8"), ("rate", "f8")])
"""For departures from `begin` to `end`, arrival = offset + rate * departure."""


@inner
def load_piece(curves: Curves, pair: int, departure: float, piece: np.void) -> None:
    first, base = curves.offsets[pair], curves.departure_offsets[pair]
    last = curves.offsets[pair + 1] - first - 1
    times, minutes = curves.departures, curves.minutes
    begin, end, offset, slope = -np.inf, np.inf, 0.0, 0.0
    if last < 0:
        pass
    elif departure < times[base]:
        end, offset = times[base], minutes[first]
    elif departure >= times[base + last]:
        begin, offset = times[base + last], minutes[first + last]
    else:
        # The guess is right when the points are evenly spaced.
        k = int(last * (departure - times[base]) / (times[base + last] - times[base]))
        while times[base + k] > departure:
            k -= 1
        while times[base + k + 1] <= departure:
            k += 1
        begin, end = times[base + k], times[base + k + 1]
        slope = (minutes[first + k + 1] - minutes[first + k]) / (end - begin)
        offset = minutes[first + k] - slope * begin
    piece["begin"], piece["end"], piece["offset"], piece["rate"] = begin, end, offset, 1 + slope
    piece["offset"] += added_to(curves, pair)


@inlined
def arrival_on(curves: Curves, pair: int, departure: float, piece: np.void) -> float:
    """`piece` is the pair's, or all zeros. It is left as the one that holds for `departure`."""
    if (departure < piece["begin"]) | (departure >= piece["end"]):
        load_piece(curves, pair, departure, piece)
    return piece["offset"] + piece["rate"] * departure
