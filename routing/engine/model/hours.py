"""When a place can be served. The evaluator and the compiled code run this same rule."""

import numpy as np

from routing.engine.model.place import Place
from routing.engine.numerics.compiling import also_compiled

ROUNDING = 1e-7
HOURS = np.dtype([(name, "f8") for name in ("opens", "closes", "closed_from", "closed_until", "service")])
"""From the first window's start to the last one's end. It is closed between two windows."""


def hours_at(place: Place) -> np.void:
    first, *second = windows = place.windows()
    closed = (first[1], second[0][0]) if second else (np.inf, -np.inf)
    return np.void((first[0], windows[-1][1], *closed, place.service_minutes), HOURS)


@also_compiled
def window_at(hours: np.void, ready: float) -> tuple[float, float]:
    """The window of a van that is set up at `ready`. One that misses the first window waits for the second."""
    if ready > hours["closed_from"] + ROUNDING:
        return hours["closed_until"], hours["closes"]
    return hours["opens"], min(hours["closes"], hours["closed_from"])


@also_compiled
def begin_of(hours: np.void, ready: float) -> float:
    """When service begins."""
    return max(ready, window_at(hours, ready)[0])
