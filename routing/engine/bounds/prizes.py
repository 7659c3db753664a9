"""Lagrange multipliers: a prize for each visit, and a toll on the arcs within groups that walks circle in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats

_LEAST_EXCESS = 0.03


@dataclass(frozen=True)
class Prizes:
    groups: Bools
    """Sets of customers, one a row. A tour has fewer arcs within one than it has members."""
    amounts: Floats
    """A prize for each place, then a toll of 0 or more for each group."""

    @property
    def visits(self) -> Floats:
        return self.amounts[: self.groups.shape[1]]

    @property
    def tolls(self) -> Floats:
        return self.amounts[self.groups.shape[1] :]

    @cached_property
    def by_arc(self) -> Floats:
        return np.ascontiguousarray(self.visits - (self.groups.T * self.tolls) @ self.groups)

    @property
    def due(self) -> float:
        """The least that a tour earns."""
        return float(self.visits.sum() - self.tolls @ (self.groups.sum(axis=1) - 1))

    def slope(self, flow: Floats) -> Floats:
        """How the bound changes with each amount, when the cheapest walks use the arcs as in `flow`."""
        within = ((self.groups @ flow) * self.groups).sum(axis=1)
        return np.concatenate([1 - flow.sum(axis=0), within - self.groups.sum(axis=1) + 1])

    def regrouped(self, flow: Floats, most_new: int) -> Prizes:
        """Without the groups that are idle, and with those that `flow` enters less than once."""
        size = len(flow)
        kept = (self.tolls > 0) | (self.slope(flow)[size:] > -_LEAST_EXCESS)
        known = {group.tobytes() for group in self.groups[kept]}
        found = [group for group in _circled(flow) if group.tobytes() not in known][:most_new]
        amounts = np.concatenate([self.visits, self.tolls[kept], np.zeros(len(found))])
        return Prizes(np.vstack([self.groups[kept], *found]), amounts)


def _circled(flow: Floats) -> list[Bools]:
    """Grows a set from each customer by the strongest tie, and gives those with the least flow in, least first."""
    size = len(flow)
    ties, seeds = flow + flow.T, np.arange(size - 1)
    members = np.eye(size, dtype=bool)[1:]
    inflow = flow.sum(axis=0)
    pull, entering = ties[1:].copy(), inflow[1:]
    found: dict[bytes, float] = {}
    falling = np.zeros(size - 1, bool)
    for _ in range(size - 2):
        joining = 1 + np.where(members, -1, pull)[:, 1:].argmax(axis=1)
        change = inflow[joining] - pull[seeds, joining]
        for seed in np.flatnonzero(falling & (change > 0) & (entering < 1 - _LEAST_EXCESS)):
            found[members[seed].tobytes()] = entering[seed]
        members[seeds, joining] = True
        pull, entering, falling = pull + ties[joining], entering + change, change <= 0
    return [np.frombuffer(key, bool) for key in sorted(found, key=found.__getitem__)]
