"""Subtour cuts that hold for a part of the day, and their Lagrange multipliers.

Cuts over the whole day let walks circle in a dense area through the rush hour, and make up the entries at night. But
any part of a tour is a path. So in any span of periods, a tour has no more arcs within a group than it touches
members, not counting one of them, the anchor.

A *timed arc* is an index into an array by period, origin and target. An arc's period is that of its departure.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.compiling import kernel

_LEAST_EXCESS = 0.03
_LEAST_TOUCHED = 0.15
_LARGEST_GROUP = 80
_MOST_CUTS = 4000
# Spans of these lengths are searched, and all that begin or end with the day.
_SPANS = (1, 2, 3, 5, 8)


class Cuts(NamedTuple):
    members: Bools
    """One group a row."""
    anchor: Ints
    first: Ints
    last: Ints
    """The span's periods, both included."""


@dataclass(frozen=True)
class TimedTolls:
    periods: int
    cuts: Cuts
    amounts: Floats
    """A toll of 0 or more for each cut. No tour pays more than it gets back."""

    @classmethod
    def none(cls, periods: int, size: int) -> TimedTolls:
        return cls(periods, Cuts(np.zeros((0, size), bool), *np.zeros((3, 0), np.int64)), np.zeros(0))

    @cached_property
    def by_arc(self) -> Floats:
        """What each arc pays, by period, origin and target."""
        members, anchor, first, last = (column[self.amounts > 0] for column in self.cuts)
        amounts, size = self.amounts[self.amounts > 0], members.shape[1]
        counted = members * amounts[:, None]
        counted[np.arange(len(anchor)), anchor] = 0
        paid = np.empty((self.periods, size, size))
        for period in range(self.periods):
            now = (first <= period) & (period <= last)
            paid[period] = (members[now].T * amounts[now]) @ members[now]
            # A place is touched in a span if it is entered by the span's end, and not left before its beginning.
            paid[period] += ((period < first) @ counted)[:, None] - (period <= last) @ counted
        return paid

    def excess(self, arcs: Ints) -> csr_array:
        """By cut and each of these timed arcs, what one use adds to the cut's excess. A tour has none."""
        size = self.cuts.members.shape[1]
        period, origin, target = np.unravel_index(arcs, (self.periods, size, size))
        by_place = [np.argsort(ends, kind="stable") for ends in (origin, target)]
        starts = [np.append(0, np.cumsum(np.bincount(ends, minlength=size))) for ends in (origin, target)]
        room = int((self.cuts.members @ (np.diff(starts[0]) + np.diff(starts[1]))).sum())
        signs, columns, rows = np.empty(room), np.empty(room, np.int64), np.zeros(len(self.amounts) + 1, np.int64)
        ends = np.array([period, origin, target])
        _excess(self.cuts, ends, np.array(by_place), np.array(starts), signs, columns, rows)
        return csr_array((signs[: rows[-1]], columns[: rows[-1]], rows), shape=(len(self.amounts), len(arcs)))

    def recut(self, arcs: Ints, flow: Floats, excess: Floats, most_new: int) -> TimedTolls:
        """Without the cuts that are idle, and with those that `flow` on the timed `arcs` breaks most."""
        if self.periods == 1:
            return self
        size = self.cuts.members.shape[1]
        kept = (self.amounts > 0) | (excess > 0)
        known = {(members.tobytes(), *rest) for members, *rest in zip(*self.cuts, strict=True)}
        by_period = np.bincount(arcs, flow, self.periods * size**2).astype(np.float64).reshape(-1, size, size)
        cuts = [cut for cut, keep in zip(zip(*self.cuts, strict=True), kept, strict=True) if keep]
        anchors: set[int] = set()
        for members, anchor, first, last in _broken(by_period):
            if len(anchors) >= most_new or len(cuts) >= _MOST_CUTS:
                break
            # Neighbouring spans give nearly the same cut, so each anchor gets one at most.
            if anchor not in anchors and (members.tobytes(), anchor, first, last) not in known:
                anchors.add(anchor)
                cuts.append((members, anchor, first, last))
        groups = np.array([cut[0] for cut in cuts], bool).reshape(-1, size)
        numbers = [np.array([cut[k] for cut in cuts], np.int64) for k in (1, 2, 3)]
        amounts = np.append(self.amounts[kept], np.zeros(len(anchors)))
        return TimedTolls(self.periods, Cuts(groups, *numbers), amounts)


def _broken(flow: Floats) -> list[tuple[Bools, int, int, int]]:
    """Cuts that the flow by period breaks, greatest excess first."""
    periods, size = flow.shape[:2]
    entered, left = np.cumsum(flow.sum(axis=1), axis=0), np.cumsum(flow.sum(axis=2), axis=0) - flow.sum(axis=2)
    both_ways, found = flow + flow.transpose(0, 2, 1), []
    for first in range(periods):
        ties = np.zeros((size, size))
        for last in range(first, periods):
            ties += both_ways[last]
            if last - first + 1 not in _SPANS and first > 0 and last < periods - 1:
                continue
            touched, members, excess = entered[last] - left[first], np.zeros((size, size), bool), np.zeros(size)
            _grow(ties, touched, np.argsort(-touched), members, excess)
            found += [(excess[k], (members[k], int(k), first, last)) for k in np.flatnonzero(excess)]
    return [cut for _, cut in sorted(found, key=lambda each: -each[0])]


@kernel()
def _grow(ties: Floats, touched: Floats, anchors: Ints, members: Bools, excess: Floats) -> None:
    """Grows a group from each anchor by the strongest tie. Fills in, by anchor, the group with the greatest excess."""
    size = len(ties)
    covered, joined, pull = np.zeros(size, np.bool_), np.empty(size, np.int64), np.empty(size)
    for anchor in anchors:
        if anchor == 0 or covered[anchor] or touched[anchor] < _LEAST_TOUCHED:
            continue
        pull[:] = 0.0
        pull[0], joined[0] = -np.inf, anchor
        total, best, best_count = 0.0, _LEAST_EXCESS, 0
        for count in range(1, min(size - 1, _LARGEST_GROUP)):
            newest, joining, strongest = joined[count - 1], 0, 0.0
            pull[newest] = -np.inf
            for place in range(size):
                pull[place] += ties[newest, place]
                if pull[place] > strongest:
                    joining, strongest = place, pull[place]
            if not joining:
                break
            joined[count] = joining
            total += strongest - touched[joining]
            if total > best:
                best, best_count = total, count + 1
        for place in joined[:best_count]:
            members[anchor, place] = covered[place] = True
            excess[anchor] = best


@kernel()
def _excess(cuts: Cuts, ends: Ints, by_place: Ints, starts: Ints, signs: Floats, columns: Ints, rows: Ints) -> None:
    """Fills the rows of a sparse matrix. `by_place` and `starts` list the arcs by origin, and then by target."""
    period, origin, target = ends[0], ends[1], ends[2]
    count = 0
    for cut in range(len(cuts.anchor)):
        members, anchor, first, last = cuts.members[cut], cuts.anchor[cut], cuts.first[cut], cuts.last[cut]
        for place in range(len(members)):
            if not members[place]:
                continue
            for side in range(2):
                for k in range(starts[side, place], starts[side, place + 1]):
                    arc = by_place[side, k]
                    if period[arc] > last or (side == 0 and period[arc] >= first):
                        break
                    inside = members[origin[arc]] and members[target[arc]]
                    if side == 0 and inside:
                        continue
                    sign = -int(members[target[arc]] and target[arc] != anchor)
                    sign += int(members[origin[arc]] and origin[arc] != anchor) if period[arc] < first else int(inside)
                    if sign:
                        signs[count], columns[count] = sign, arc
                        count += 1
        rows[cut + 1] = count
