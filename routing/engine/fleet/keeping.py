"""Keeping or undoing a draft, and remembering the best plan."""

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.links import is_reload, start_of
from routing.engine.fleet.prices import cost_of, length_of
from routing.engine.fleet.state import BEST, KEPT, OUT, FleetState, Tours
from routing.engine.model.hours import ROUNDING
from routing.engine.numerics.arrays import Ints
from routing.engine.numerics.compiling import inlined, inner

Figures = tuple[float, float, float, float, int]
"""The fields of a score, from `late` to `overloaded`."""


@inlined
def _draft_figures(day: FleetDay, state: FleetState) -> Figures:
    kept = state.scores[KEPT]
    late, doors, cost, minutes, overloaded = (
        kept["late"],
        kept["doors"],
        kept["cost"],
        kept["minutes"],
        kept["overloaded"],
    )
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        for sign, tour in ((1, state.draft.tours[van]), (-1, state.kept.tours[van])):
            if tour["count"]:
                late, doors = late + sign * tour["late"], doors + sign * tour["doors"]
                cost += sign * (cost_of(tour, day.vans[van]) - day.tie * tour["minutes"])
                minutes += sign * (length_of(day, tour) + day.vans[van]["fixed_minutes"])
                overloaded += sign * (tour["overload"] > 0)
    return late, doors, cost, minutes, overloaded


@inlined
def _copy_touched(day: FleetDay, state: FleetState, source: Tours, target: Tours, unserved: int) -> None:
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        target.tours[van], stop = source.tours[van], np.uint32(start_of(day, van))
        for position in range(source.tours[van]["count"] + 2):
            target.stops[stop] = source.stops[stop]
            for measure in range(3 if day.intricate else int(position == 0)):
                for kind in range(day.goods.shape[2]):
                    target.loads[stop, measure, kind] = source.loads[stop, measure, kind]
            stop = source.stops[stop]["after"]
    for k in range(unserved):
        target.unserved[k] = stop = source.unserved[k]
        while target.stops[stop]["van"] != OUT:
            target.stops[stop]["van"], stop = OUT, day.places[stop]["next_linked"]
    for level in range(len(source.missing)):
        target.missing[level] = source.missing[level]


@inlined
def finish(day: FleetDay, state: FleetState, keep: bool) -> None:
    """Make the draft and the kept plan the same again."""
    tally, kept = state.tally[0], state.scores[KEPT]
    if keep:
        kept["late"], kept["doors"], kept["cost"], kept["minutes"], kept["overloaded"] = _draft_figures(day, state)
    for k in range(state.tally[0]["touched"]):
        van = state.touched[k]
        state.marks[van]["touched"] = False
        state.marks[van]["changed"] |= keep
        stop = np.uint32(start_of(day, van))
        for _ in range(state.draft.tours[van]["count"] if day.has_reloads and not keep else 0):
            stop = state.draft.stops[stop]["after"]
            if is_reload(day, stop):
                state.draft.stops[stop]["van"] = OUT
    tally["unserved"] = tally["kept_unserved"] = tally["unserved"] if keep else tally["kept_unserved"]
    source, target = (state.draft, state.kept) if keep else (state.kept, state.draft)
    _copy_touched(day, state, source, target, tally["unserved"])
    for k in range(tally["unserved"]):
        state.absence[source.unserved[k]] += 1
    tally["touched"] = tally["removed"] = 0


@inlined
def deciding_level(one: Ints, other: Ints) -> int:
    """The highest priority of which two plans leave out different numbers, or else the lowest."""
    for level in range(len(one) - 1):
        if one[level] != other[level]:
            return level
    return len(one) - 1


@inlined
def count_missing(day: FleetDay, state: FleetState) -> None:
    draft = state.draft
    for level in range(len(draft.missing)):
        draft.missing[level] = 0
    for k in range(state.tally[0]["unserved"]):
        customer = draft.unserved[k]
        while True:
            draft.missing[day.places[customer]["level"]] += 1
            customer = day.places[customer]["next_linked"]
            if customer == draft.unserved[k]:
                break


@inlined
def _less_balanced(day: FleetDay, state: FleetState) -> float:
    """Above 0 if the draft has the longer tour where it first differs from the best plan, from the longest down."""
    ceiling = np.inf
    while True:
        top, more = ROUNDING, 0.0
        for van in range(len(day.vans)):
            new, old = length_of(day, state.draft.tours[van]), state.marks[van]["best_length"]
            for sign, length in ((1.0, new), (-1.0, old)):
                if abs(new - old) > ROUNDING and top - ROUNDING < length < ceiling:
                    top, more = (length, sign) if length > top + ROUNDING else (top, more + sign)
        if more or top == ROUNDING:
            return more
        ceiling = top - ROUNDING


@inner
def is_best(day: FleetDay, state: FleetState) -> bool:
    """Whether the draft is the best plan so far, in the order of `Rank`."""
    best, (late, doors, cost, minutes, overloaded) = state.scores[BEST], _draft_figures(day, state)
    if overloaded or not best["found"]:
        return not overloaded
    level = deciding_level(state.draft.missing, state.best_missing)
    worse = float(state.draft.missing[level] - state.best_missing[level])
    for excess in (late - best["late"], doors - best["doors"]):
        worse = excess if abs(worse) <= ROUNDING else worse
    if day.balance and abs(worse) <= ROUNDING:
        worse = _less_balanced(day, state)
    for excess in (cost - best["cost"], minutes - best["minutes"]):
        worse = excess if abs(worse) <= ROUNDING else worse
    return worse < -ROUNDING


@inner
def remember_kept(day: FleetDay, state: FleetState) -> None:
    """As the best plan."""
    state.scores[BEST] = state.scores[KEPT]
    state.scores[BEST]["found"] = 1
    for level in range(len(state.best_missing)):
        state.best_missing[level] = state.kept.missing[level]
    for van in range(len(day.vans)):
        marks, tour, stop = state.marks[van], state.kept.tours[van], start_of(day, van)
        if marks["changed"]:
            marks["changed"], marks["best_departure"] = False, tour["departure"]
            marks["best_length"] = length_of(day, tour)
            for _ in range(tour["count"] + 1):
                state.best_after[stop] = state.kept.stops[stop]["after"]
                stop = state.best_after[stop]
