"""What the compiled search works on."""

from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Ints, Records
from routing.engine.numerics.random_numbers import Generator
from routing.engine.route.timing import Tour
from routing.engine.search.chain import LINK

# By position in the tour; `late` and `waited` are totals so far.
_PASSAGE = np.dtype([("departure", "f8"), ("late", "f8"), ("waited", "f8")])
_BEST = np.dtype([*_PASSAGE.descr, ("late_stops", "i8")])


class TourState(NamedTuple):
    """Tours are arrays of stops with the depot first and last."""

    stops: Ints
    """The current tour."""
    passages: Records
    position: Ints
    """Of each place in `stops`; 0 for the depot."""
    chain: Records
    draft: Ints
    """The proposed tour. A move writes only the stretch that it changes."""
    draft_passages: Records
    draft_chain: Records
    removed: Ints
    best_order: Ints
    best: Records
    """One record: how `best_order` ends."""
    generator: Generator


class Acceptance(NamedTuple):
    """What a stretch of annealing accepts. A tour costs its return time, plus lateness, less a rebate on waiting."""

    temperature: float
    penalty: float
    """For each minute late."""
    rebate: float
    """For each minute of waiting: of two tours that return together, the one that drives less has more room."""
    leg: float
    """Minutes of a typical drive between stops."""


def new_state(best: Tour, random: np.random.Generator) -> TourState:
    size = len(best.stops) - 1
    ending = best.departure[-1], best.late_minutes, best.wait.sum(), np.count_nonzero(best.late)
    return TourState(
        stops=np.zeros(size + 1, np.int64),
        passages=np.zeros(size + 1, _PASSAGE),
        position=np.zeros(size, np.int64),
        chain=np.zeros(size, LINK),
        draft=np.zeros(size + 1, np.int64),
        draft_passages=np.zeros(size + 1, _PASSAGE),
        draft_chain=np.zeros(size, LINK),
        removed=np.zeros(size, np.int64),
        best_order=best.order.copy(),
        best=np.array([ending], _BEST),
        generator=random.integers(2**63, size=1, dtype=np.uint64),
    )
