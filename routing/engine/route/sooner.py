"""A compiled descent among tours that are equally quick, towards the one that serves its customers soonest."""

import numpy as np

from routing.engine.model.hours import begin_of
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves, travel_minutes

_ROUNDING = 1e-9
# A move is judged first by its legs at their present hours, and timed only if it comes this close to costing nothing.
_NEARLY_FREE = 0.05
_LEGS_TIMED = 300_000


@kernel("hours")
def drive_stops(
    curves: Curves, hours: Records, stops: Ints, start: float, leaves: Floats
) -> tuple[float, float, float]:
    """Fills `leaves`. Gives the lateness, the end, and the sum of the times at which service begins."""
    leaves[0], late, served = start, 0.0, 0.0
    for k in range(1, len(stops)):
        stop = stops[k]
        ready = leaves[k - 1] + travel_minutes(curves, stops[k - 1], stop, leaves[k - 1])
        begin = begin_of(hours[stop], ready)
        late += max(begin - hours[stop]["closes"], 0.0)
        served += begin - start
        leaves[k] = begin + hours[stop]["service"]
    return late, leaves[-1], served


@kernel("hours")
def move_stops_sooner(curves: Curves, hours: Records, stops: Ints, start: float, back_by: float) -> None:
    """Moves each stop that the van passes earlier to that passing, in place. The first and last stay."""
    leaves, trial_leaves, trial = np.empty(len(stops)), np.empty(len(stops)), stops.copy()
    late, _, served = drive_stops(curves, hours, stops, start, leaves)
    timed = 0
    for j in range(2, len(stops) - 1):
        before, stop, after = stops[j - 1], stops[j], stops[j + 1]
        saved = travel_minutes(curves, before, stop, leaves[j - 1]) + travel_minutes(curves, stop, after, leaves[j])
        saved -= travel_minutes(curves, before, after, leaves[j - 1])
        for i in range(j - 1):
            added = travel_minutes(curves, stops[i], stop, leaves[i])
            added -= travel_minutes(curves, stops[i], stops[i + 1], leaves[i])
            if added > saved + _NEARLY_FREE:
                continue
            if abs(added + travel_minutes(curves, stop, stops[i + 1], leaves[i]) - saved) > _NEARLY_FREE:
                continue
            if (timed := timed + len(stops)) > _LEGS_TIMED:
                return
            for k in range(len(stops)):
                trial[k] = stop if k == i + 1 else stops[k - 1] if i + 1 < k <= j else stops[k]
            new_late, new_end, new_served = drive_stops(curves, hours, trial, start, trial_leaves)
            if new_end <= back_by + _ROUNDING and new_late <= late + _ROUNDING and new_served < served - _ROUNDING:
                for k in range(len(stops)):
                    stops[k], leaves[k] = trial[k], trial_leaves[k]
                served = new_served
                break
