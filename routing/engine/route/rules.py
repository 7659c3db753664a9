"""The rules that are never broken, in a planner's words."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routing.engine.model.clock import clock, duration
from routing.engine.model.place import FIRST, LAST, STILL_AT_THE_DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.schedule import SHIFT, break_span, shift_of
from routing.engine.route.timing import Tour
from routing.engine.route.trips import Trip, on_board, trips_of

LOAD_TOLERANCE = 1e-9
"""The share of a capacity that is only rounding: 0.1 and 0.2 fit in 0.3."""


class Rule(StrEnum):
    PIN = "pin"
    SKILLS = "skills"
    CAPACITY = "capacity"
    SHIFT_END = "shift-end"
    MAX_MINUTES = "max-minutes"
    BREAK = "break"
    WINDOW = "window"
    DEPOT = "depot"
    MAX_KM = "max-km"
    MAX_STOPS = "max-stops"
    RELOAD = "reload"
    READY = "ready"
    PAIR = "pair"
    POSITION = "position"


class BrokenRule(NamedTuple):
    kind: Rule
    stop: int | None
    """The index of the place where it is broken. None for a rule of the whole tour."""
    amount: float
    """By how much: minutes, kilometres, load, or the number of things amiss."""
    text: str


def amount(value: float, kind: str) -> str:
    """`1,200 kg`."""
    return f"{value:,.10g} {kind}".rstrip()


def fits(value: float, capacity: float) -> bool:
    return value <= capacity * (1 + LOAD_TOLERANCE)


def is_for(place: Place, van: Vehicle) -> bool:
    """Whether the place is pinned to no other van."""
    return not place.vehicle or place.vehicle.casefold() in (van.id.casefold(), van.group.casefold())


def missing_skills(place: Place, van: Vehicle) -> list[str]:
    held = {skill.casefold() for skill in van.skills}
    if van.reloads_at and van.reload_minutes is not None:
        held.add(STILL_AT_THE_DEPOT)
    return [skill for skill in place.skills if skill.casefold() not in held]


def sizes_of(place: Place) -> dict[str, float]:
    """By kind of load, the room that it needs in an empty van."""
    return {kind: max(place.loads.get(kind, 0.0), place.pickups.get(kind, 0.0)) for kind in place.loads | place.pickups}


def may_serve(problem: Problem, place: Place, van: Vehicle) -> bool:
    return is_for(place, van) and problem.loads_for(place, van) and not (place.skills and missing_skills(place, van))


def able_vans(problem: Problem, stops: Sequence[int], vans: Sequence[Vehicle]) -> list[Vehicle]:
    """Those that may serve all these customers, and could carry each."""
    places = [problem.places[stop] for stop in stops]
    sizes = [each for place in places for each in sizes_of(place).items()]
    allowed = (van for van in vans if all(may_serve(problem, place, van) for place in places))
    return [van for van in allowed if all(fits(size, van.capacities.get(kind, np.inf)) for kind, size in sizes)]


def trip_for(place: Place) -> str:
    """On a van that starts on the road: `first` for goods on board, `later` for those at the depot, or else empty."""
    if STILL_AT_THE_DEPOT in place.skills:
        return "later"
    return "first" if place.loads and not place.pickup_from else ""


def count_stops(problem: Problem, tour: Tour) -> int:
    """Orders that are served one after the other at one door are one stop. A reload is none."""
    doors = problem.doors[tour.order]
    doors[[position - 1 for position in tour.reloads]] = -1
    return int(((np.diff(doors, prepend=-1) != 0) & (doors >= 0)).sum())


def broken_rules(problem: Problem, tour: Tour) -> list[str]:
    """A sentence for each rule that the tour breaks."""
    return [rule.text for rule in check_tour(problem, tour)]


def check_tour(problem: Problem, tour: Tour) -> Iterator[BrokenRule]:
    """A day that names no vehicles has only the rules about the order of stops."""
    trips = trips_of(problem, tour) if problem.has_fleet_rules or tour.vehicle else []
    yield from _check_order(problem, tour, trips)
    if (van := tour.vehicle) is None:
        return
    yield from _check_customers(problem, tour, van)
    for kind, carried in on_board(problem, tour).items():
        if not fits(most := float(carried.max()), capacity := van.capacities.get(kind, np.inf)):
            text = f"{van.id} would carry {amount(most, kind)}, and takes {amount(capacity, kind)}."
            yield BrokenRule(Rule.CAPACITY, int(tour.stops[carried.argmax()]), most - capacity, text)
    yield from _check_loading(problem, van, trips)
    leaves, finish = float(tour.departure[0]), float(tour.departure[-1])
    yield from check_working_time(van, leaves, finish)
    if van.max_km is not None and not fits(driven := tour.kilometres or 0.0, van.max_km):
        text = f"{van.id} would drive {driven:,.1f} km, and may drive {amount(van.max_km, 'km')}."
        yield BrokenRule(Rule.MAX_KM, None, driven - van.max_km, text)
    if van.max_stops is not None and (stops := count_stops(problem, tour)) > van.max_stops:
        text = f"{van.id} would make {stops} stops, and may make {van.max_stops}."
        yield BrokenRule(Rule.MAX_STOPS, None, stops - van.max_stops, text)
    if taken := tour.taken_break:
        due = break_span(np.void(shift_of(van, problem.start), SHIFT), leaves, finish)[1]
        if taken.begin > due + LATE_TOLERANCE:
            text = f"{van.id} would reach no stop for its break by {clock(due)}."
            yield BrokenRule(Rule.BREAK, int(tour.stops[taken.position]), taken.begin - due, text)
    if problem.hard_windows:
        for stop, late in zip(tour.stops[tour.late > 0].tolist(), tour.late[tour.late > 0].tolist(), strict=True):
            name, closes = problem.places[stop].id, problem.window_end[stop]
            text = f"{van.id} would be at {name} at {clock(closes + late)}, and its window ends at {clock(closes)}."
            yield BrokenRule(Rule.WINDOW, stop, late, text)


def check_working_time(van: Vehicle, leaves: float, finish: float) -> Iterator[BrokenRule]:
    if van.shift_end is not None and finish > van.shift_end + LATE_TOLERANCE:
        text = f"{van.id} would finish at {clock(finish)}, and its shift ends at {clock(van.shift_end)}."
        yield BrokenRule(Rule.SHIFT_END, None, finish - van.shift_end, text)
    if van.max_minutes is not None and (minutes := finish - leaves) > van.max_minutes + LATE_TOLERANCE:
        text = f"{van.id} would be out for {duration(minutes)}, and may be for {duration(van.max_minutes)}."
        yield BrokenRule(Rule.MAX_MINUTES, None, minutes - van.max_minutes, text)


def _check_customers(problem: Problem, tour: Tour, van: Vehicle) -> Iterator[BrokenRule]:
    for stop in tour.customers.tolist():
        place = problem.places[stop]
        if not is_for(place, van):
            yield BrokenRule(Rule.PIN, stop, 1, f"{place.id} must go on {place.vehicle}, not {van.id}.")
        if missing := missing_skills(place, van):
            text = f"{place.id} needs {' and '.join(missing)}, which {van.id} lacks."
            yield BrokenRule(Rule.SKILLS, stop, len(missing), text)
        if not problem.loads_for(place, van):
            text = f"The goods of {place.id} are at {place.depot}, and {van.id} loads at {van.loads_at}."
            yield BrokenRule(Rule.DEPOT, stop, 1, text)


def _check_order(problem: Problem, tour: Tour, trips: Sequence[Trip]) -> Iterator[BrokenRule]:
    places = problem.places
    for trip in trips if problem.sources else ():
        for k, stop in enumerate(trip.customers):
            name, source = places[stop].id, problem.sources.get(stop)
            if source is not None and source not in trip.customers[:k]:
                text = f"The goods of {name} must be collected at {places[source].id} earlier in the same trip."
                yield BrokenRule(Rule.PAIR, stop, 1, text)
            for other in problem.linked(stop):
                if problem.sources.get(other) == stop and other not in tour.order:
                    text = f"The goods collected at {name} must go to {places[other].id} in the same trip."
                    yield BrokenRule(Rule.PAIR, stop, 1, text)
    for before, after in pairwise(tour.customers.tolist() if trips else ()):
        if places[before].turn > places[after].turn:
            if places[after].position == FIRST:
                stop, text = after, f"{places[after].id} must come {FIRST}, but follows {places[before].id}."
            else:
                stop, text = before, f"{places[before].id} must come {LAST}, but {places[after].id} follows it."
            yield BrokenRule(Rule.POSITION, stop, 1, text)


def _check_loading(problem: Problem, van: Vehicle, trips: Sequence[Trip]) -> Iterator[BrokenRule]:
    if len(trips) > 1 and van.reload_minutes is None:
        yield BrokenRule(Rule.RELOAD, None, len(trips) - 1, f"{van.id} may not reload.")
    for number, trip in enumerate(trips if van.reloads_at else ()):
        for stop in trip.customers:
            if trip_for(place := problem.places[stop]) == ("first" if number else "later"):
                where = "on board, so it comes before" if number else "still at the depot, so it comes after"
                yield BrokenRule(Rule.RELOAD, stop, 1, f"The goods of {place.id} are {where} {van.id} reloads.")
    if van.latest_start is not None and trips[0].customers:
        stop, latest = max(trips[0].customers, key=problem.ready.__getitem__), van.departures(problem.start)[1]
        if (ready := float(problem.ready[stop])) > latest + LATE_TOLERANCE:
            text = f"{van.id} must leave by {clock(latest)}, and the goods of {problem.places[stop].id} "
            yield BrokenRule(Rule.READY, stop, ready - latest, f"{text}are ready at {clock(ready)}.")
