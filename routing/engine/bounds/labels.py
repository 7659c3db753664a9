"""One step of the dynamic programme: every part-driven tour, or label, goes on to one more place."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.bounds.guide import Guide
from routing.engine.bounds.scope import NOISE, Scope
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.compiling import kernel
from routing.engine.numerics.curves import Curves, travel_minutes

# Among labels that may be equally late, the earlier return goes first.
_RETURN_WEIGHT = 1e-4


class Labels(NamedTuple):
    left: Ints
    """The places left to visit, as bits. The depot is last."""
    place: NDArray[np.int8]
    parent: NDArray[np.int32]
    departure: Floats
    late: Floats
    back: Floats
    """No rival that begins this way is back sooner."""
    priority: Floats
    """The smallest are kept when there is no room for all."""


class Deadlines(NamedTuple):
    """The customers whose window closes, earliest first, and least minutes from leaving a place to reaching each."""

    places: Ints
    reach: Floats
    spacing: Floats
    """Least minutes from one service's beginning to the next one's, by the earlier place."""
    by_spacing: Ints


def new_labels(count: int) -> Labels:
    kinds = (np.int64, np.int8, np.int32, np.float64, np.float64, np.float64, np.float64)
    return Labels._make(np.zeros(count, kind) for kind in kinds)


@kernel()
def _lateness_ahead(deadlines: Deadlines, closes: Floats, left: int, place: int, departure: float) -> float:
    """The greater of two bounds: each place is driven to at once, or all follow each other as closely as can be."""
    alone, soonest = 0.0, np.inf
    for other in deadlines.places:
        if left >> other & 1:
            arrival = departure + deadlines.reach[place, other]
            alone += max(0.0, arrival - closes[other])
            soonest = min(soonest, arrival)
    queued, k = 0.0, 0
    for other in deadlines.places:
        if left >> other & 1:
            queued += max(0.0, soonest - closes[other])
            while not left >> deadlines.by_spacing[k] & 1:
                k += 1
            soonest += deadlines.spacing[deadlines.by_spacing[k]]
            k += 1
    return max(alone, queued)


@kernel()
def extend(
    curves: Curves,
    scope: Scope,
    guide: Guide,
    deadlines: Deadlines,
    parents: Labels,
    first: int,
    last: int,
    children: Labels,
    count: int,
    cutoff: float,
    lateness_first: bool,
) -> tuple[int, int, float]:
    """Extends `parents`, sorted by `left`, from `first` to about `last` or until `children` is full.

    Gives the next parent, the count of children, and the least `back` of those dropped for a priority past `cutoff`.
    """
    dropped = np.inf
    while first < last:
        left, stop = parents.left[first], first
        while stop < len(parents.left) and parents.left[stop] == left:
            stop += 1
        if count + (stop - first) * curves.size > len(children.left):
            break
        prizes = 0.0
        for place in range(curves.size):
            prizes += guide.prizes[place] * (left >> place & 1)
        for k in range(len(guide.groups)):
            prizes += guide.group_prizes[k] * (guide.groups[k] & left != 0)

        for place in range(0 if left == 1 else 1, curves.size):
            if not left >> place & 1:
                continue
            # Travel times are FIFO, so a label that is neither earlier nor less late than another is of no use.
            front = count
            for parent in range(first, stop):
                now, origin = parents.departure[parent], np.int64(parents.place[parent]).item()
                begin = max(now + travel_minutes(curves, origin, place, now), scope.opens[place])
                departure = begin + scope.service[place]
                late = parents.late[parent] + max(0.0, begin - scope.closes[place])
                k, useful = count, late <= scope.as_late
                while useful and k < front:
                    useful = departure < children.departure[k] or late < children.late[k]
                    if useful and departure <= children.departure[k] and late <= children.late[k]:
                        front -= 1
                        children.departure[k], children.late[k] = children.departure[front], children.late[front]
                        children.parent[k] = children.parent[front]
                    else:
                        k += 1
                if useful:
                    children.departure[front], children.late[front], children.parent[front] = departure, late, parent
                    front += 1

            rest, state = left ^ 1 << place, guide.first_state[place]
            for bit in range(guide.remembers.shape[1]):
                if guide.remembers[place, bit] < 0:
                    break
                state += (~rest >> guide.remembers[place, bit] & 1) << bit
            for k in range(count, front):
                departure, late, source = children.departure[k], children.late[k], children.parent[k]
                back = max(departure, parents.back[source]) if rest else departure
                bucket = int((departure - scope.start) / guide.step)
                if rest and bucket < len(guide.values):
                    ahead = guide.values[bucket, state] + prizes - guide.own_prizes[place]
                    back = max(back, min(guide.end, departure + ahead))
                too_slow = back >= scope.end - NOISE
                if too_slow and not (lateness_first and late < scope.less_late):
                    continue
                least_late = late + max(0.0, _lateness_ahead(deadlines, scope.closes, rest, place, departure) - NOISE)
                if rest:
                    least_late += max(0.0, back - scope.service[0] - scope.closes[0] - NOISE)
                if least_late > scope.as_late or (too_slow and least_late >= scope.less_late):
                    continue
                priority = least_late + _RETURN_WEIGHT * back if lateness_first and scope.less_late > 0 else back
                if priority >= cutoff:
                    dropped = min(dropped, back)
                    continue
                children.left[count], children.place[count], children.parent[count] = rest, place, source
                children.departure[count], children.late[count] = departure, late
                children.back[count], children.priority[count] = back, priority
                count += 1
        first = stop
    return first, count, dropped
