"""Which ticks say when something happened, and not only that it did."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.models import Tick

# No van gets from door to door in less than this, plus the straight line at this speed.
_DOOR_SECONDS = 30.0
_METRES_PER_SECOND = 20.0
_SURELY_DRIVEN_SECONDS = 180.0
# Taps that follow each other so closely were made with the phone still in the hand.
_IN_HAND_SECONDS = 60.0
_TWO_TAPS_SECONDS = 10.0


def in_one_go(ticks: Sequence[Tick]) -> set[int]:
    """Of one van's ticks, oldest first, the ids of those with which its driver caught up on several stops at once."""
    taps = [tick for tick in ticks if tick.row and not tick.by_planner]
    return {tick.pk for run in _runs(taps) if any(_too_quick(*pair) for pair in pairwise(run)) for tick in run}


def arrivals_in_hindsight(ticks: Sequence[Tick]) -> set[int]:
    """The ids of the arrivals that were tapped only on leaving, just before the stop's outcome."""
    at_one_stop = ((first, second) for first, second in pairwise(ticks) if first.stop == second.stop)
    return {
        first.pk
        for first, second in at_one_stop
        if first.kind == Tick.Kind.ARRIVED and not second.by_planner and _seconds(first, second) < _TWO_TAPS_SECONDS
    }


def _runs(taps: Sequence[Tick]) -> Iterator[list[Tick]]:
    run: list[Tick] = []
    for tap in taps:
        if run and _seconds(run[-1], tap) >= _IN_HAND_SECONDS and not _too_quick(run[-1], tap):
            yield run
            run = []
        run.append(tap)
    yield run


def _too_quick(first: Tick, second: Tick) -> bool:
    seconds = _seconds(first, second)
    if first.stop == second.stop or seconds >= _SURELY_DRIVEN_SECONDS:
        return False
    here, there = first.place(), second.place()
    if not (here.located and there.located):
        return seconds < _DOOR_SECONDS
    metres = float(metres_between(np.array([here.lat, here.lon]), np.array([there.lat, there.lon])))
    # Two orders at one door are rightly ticked together.
    return metres > 1 and seconds < _DOOR_SECONDS + metres / _METRES_PER_SECOND


def _seconds(first: Tick, second: Tick) -> float:
    return (second.at - first.at).total_seconds()
