"""Keeping or undoing a draft, and remembering the best plan."""

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.links import find_peaks, start_of
from routing.engine.fleet.state import OUT, FleetState, Tours
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.compiling import inlined


@inlined
def _copy_touched(day: FleetDay, state: FleetState, source: Tours, target: Tours, unserved: int) -> None:
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        target.tours[van], stop = source.tours[van], np.uint32(start_of(day, van))
        for kind in range(day.loads.shape[1]):
            target.carried[van, kind] = source.carried[van, kind]
        for _ in range(source.tours[van]["count"] + 2):
            target.stops[stop] = source.stops[stop]
            stop = source.stops[stop]["after"]
    for k in range(unserved):
        target.unserved[k] = source.unserved[k]
        target.stops[source.unserved[k]]["van"] = OUT
    for level in range(len(source.missing)):
        target.missing[level] = source.missing[level]


@inlined
def finish(day: FleetDay, state: FleetState, keep: bool) -> None:
    """Make the draft and the kept plan the same again."""
    tally = state.tally[0]
    if keep:
        tally["kept_unserved"] = tally["unserved"]
        _copy_touched(day, state, state.draft, state.kept, tally["unserved"])
    else:
        tally["unserved"] = tally["kept_unserved"]
        _copy_touched(day, state, state.kept, state.draft, tally["unserved"])
    for k in range(tally["touched"]):
        state.is_touched[state.touched[k]] = 0
        if day.has_pickups and not keep:
            find_peaks(day, state, state.touched[k])
    tally["touched"] = tally["removed"] = 0


@inlined
def deciding_level(one: Ints, other: Ints) -> int:
    """The highest priority of which two plans leave out different numbers, or else the lowest."""
    for level in range(len(one) - 1):
        if one[level] != other[level]:
            return level
    return len(one) - 1


@inlined
def count_missing(day: FleetDay, state: FleetState) -> float:
    """Return how much longer the draft's unserved have been absent than the kept plan's."""
    draft, tally, absence = state.draft, state.tally[0], 0.0
    for level in range(len(draft.missing)):
        draft.missing[level] = 0
    for k in range(tally["unserved"]):
        draft.missing[day.places[draft.unserved[k]]["level"]] += 1
        absence += state.absence[draft.unserved[k]]
    for k in range(tally["kept_unserved"]):
        absence -= state.absence[state.kept.unserved[k]]
        state.absence[state.kept.unserved[k]] += 1
    return absence


@inlined
def keep_if_best(day: FleetDay, state: FleetState, balance: bool) -> bool:
    """Whether the draft is the best plan so far, in the order of `Rank`."""
    draft, best = state.draft, state.best[0]
    late = longest = minutes = fixed = used = 0.0
    for van in range(len(day.vans)):
        tour = draft.tours[van]
        if tour["count"]:
            late, minutes, fixed = late + tour["late"], minutes + tour["minutes"], fixed + day.vans[van]["fixed"]
            fixed += tour["moved"]
            longest, used = max(longest, tour["minutes"] + tour["moved"]) if balance else 0.0, used + 1
    level = deciding_level(draft.missing, state.best_missing)
    worse = float(draft.missing[level] - state.best_missing[level])
    for excess in (late - best["late"], longest - best["longest"], minutes + fixed - best["minutes"] - best["fixed"]):
        worse = excess if abs(worse) <= ROUNDING else worse
    if worse >= -ROUNDING:
        return False
    best["late"], best["longest"], best["minutes"], best["fixed"] = late, longest, minutes, fixed
    best["unserved"], state.tally[0]["stalled"] = state.tally[0]["unserved"], 0
    best["tour_length"] = max((len(day.customers) - best["unserved"]) / max(used, 1), 1)
    for level in range(len(state.best_missing)):
        state.best_missing[level] = draft.missing[level]
    for stop in range(len(state.best_after)):
        state.best_after[stop] = draft.stops[stop]["after"]
    return True
