"""Why a customer is on no tour, in words that a planner can act on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routing.engine.model.clock import clock
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.rules import amount, broken_rules, fits, is_for, missing_skills, on_board
from routing.engine.route.timing import Tour, time_tour


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str
    priority: float = 0.0


def explain_unserved(problem: Problem, tours: Sequence[Tour], customers: Sequence[int]) -> tuple[Unserved, ...]:
    """`customers` are on none of the `tours`."""
    if not customers:
        return ()
    aboard = {tour.vehicle.id: on_board(problem, tour) for tour in tours if tour.vehicle}
    # Vans alike need to be tried only once.
    kinds = {van.id: van.likeness for van in problem.vehicles}
    found = []
    for stop in customers:
        place = problem.places[stop]
        able, reason = _able_vans(place, problem.vehicles)
        alone = {kind: time_tour(problem, [stop], van) for kind, van in {kinds[v.id]: v for v in able[::-1]}.items()}
        fitting = {kind for kind, tour in alone.items() if not broken_rules(problem, tour)}
        if fitting:
            reason = _why_no_room(problem, place, [van for van in able if kinds[van.id] in fitting], aboard)
        elif able:
            reason = _why_not_even_alone(problem, stop, able, list(alone.values()))
        found.append(Unserved(place.id, reason, place.priority))
    return tuple(found)


def _able_vans(place: Place, vehicles: Sequence[Vehicle]) -> tuple[list[Vehicle], str]:
    """Those that may serve it and could carry it, or else why none can."""
    meant = [van for van in vehicles if is_for(place, van)]
    if not meant:
        return [], f"must go on {place.vehicle}; there is no such van today"
    skilled = [van for van in meant if not missing_skills(place, van)]
    if not skilled:
        lacking = [skill for skill in place.skills if all(skill in missing_skills(place, van) for van in meant)]
        needs = f"needs {' and '.join(lacking or place.skills)}"
        if place.vehicle:
            return [], f"{needs}; it must go on {place.vehicle}, which lacks that"
        return [], f"{needs}; no van has {'it' if len(lacking) == 1 else 'them' if lacking else 'them all'}"
    sizes = {
        kind: max(place.loads.get(kind, 0.0), place.pickups.get(kind, 0.0)) for kind in place.loads | place.pickups
    }
    able = [van for van in skilled if all(fits(size, van.capacities.get(kind, np.inf)) for kind, size in sizes.items())]
    if able:
        return able, ""
    largest = "the largest van" + (f" with {' and '.join(place.skills)}" if place.skills else "")
    for kind, size in sizes.items():
        if not fits(size, most := max(van.capacities.get(kind, np.inf) for van in skilled)):
            return (
                [],
                f"{'' if kind else 'load '}{amount(size, kind)}; {place.vehicle or largest} takes {amount(most, '')}",
            )
    return [], f"{' and '.join(amount(size, kind) for kind, size in sizes.items())}; no van takes all of that"


def _why_not_even_alone(problem: Problem, stop: int, vans: Sequence[Vehicle], tours: Sequence[Tour]) -> str:
    """`tours` serve this customer alone, and each breaks a rule."""
    last_end = max(np.inf if van.shift_end is None else van.shift_end for van in vans)
    if problem.window_start[stop] >= last_end:
        return f"its window opens at {clock(problem.window_start[stop])}; the last shift ends at {clock(last_end)}"
    if problem.hard_windows and all(tour.late[1] for tour in tours):
        arrival = min(tour.arrival[1] for tour in tours)
        return f"its window ends at {clock(problem.window_end[stop])}; the first van can be there at {clock(arrival)}"
    nearest = min(tours, key=lambda tour: tour.rank)
    return f"even as its only stop, {broken_rules(problem, nearest)[0].removesuffix('.')}"


def _why_no_room(
    problem: Problem, place: Place, able: Sequence[Vehicle], aboard: dict[str, dict[str, np.ndarray]]
) -> str:
    def short_of(van: Vehicle) -> list[str]:
        carried = aboard.get(van.id, {})
        return [
            amount(size, kind) if kind else f"a load of {amount(size, kind)}"
            for sizes, at in ((place.loads, 0), (place.pickups, -1))
            for kind, size in sizes.items()
            if kind in carried and not fits(carried[kind][at] + size, van.capacities.get(kind, np.inf))
        ]

    if idle := [van for van in able if van.id not in aboard]:
        return f"left off this plan; {idle[0].id} is free to take it"
    which = "every van" if len(able) == len(problem.vehicles) else "every van that can take it"
    which = able[0].id if len(able) == 1 else which
    roomy = [van for van in able if not short_of(van)]
    if not roomy:
        return f"{which} is too full for {short_of(able[0])[0]} more; add a van or raise its priority"
    if problem.hard_windows and np.isfinite(place.windows()[-1][1]):
        return "no van with room has time for it within its window; widen the window, add a van or raise its priority"
    if problem.hard_windows or any(van.shift_end or van.max_minutes or van.break_minutes for van in roomy):
        return "no van with room has time for it; lengthen a shift, add a van or raise its priority"
    return f"left off this plan; {roomy[0].id} may have room for it"
