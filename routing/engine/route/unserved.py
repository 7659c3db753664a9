"""Why a customer is on no tour, and what would get it served. The evaluator has tried every remedy that is named."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from routing.engine.model.clock import clock, duration
from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.evaluation import Evaluation
from routing.engine.route.insertion import Insertions
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.rules import Rule, able_vans, amount, fits, is_for, missing_skills, sizes_of
from routing.engine.route.timing import Tour


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str
    priority: float = 0.0


def explain_unserved(
    problem: Problem, tours: Sequence[Tour], customers: Sequence[int], *, locked: Collection[str] = ()
) -> tuple[Unserved, ...]:
    """`customers` are on none of the `tours`. No priority makes room on the `locked` vans."""
    if not customers:
        return ()
    insertions = Insertions(problem, (Evaluation(problem, tour) for tour in tours), len(customers))
    places = problem.places
    return tuple(Unserved(places[k].id, _reason(insertions, k, locked), places[k].priority) for k in customers)


def _reason(insertions: Insertions, stop: int, locked: Collection[str]) -> str:
    problem, place = insertions.problem, insertions.problem.places[stop]
    if not (able := able_vans(place, problem.vehicles)):
        return _why_no_van(place, problem.vehicles)
    suited = [van for van in able if not insertions.alone(stop, van).broken]
    if idle := [van for van in suited if van.id not in insertions.tours]:
        return f"left off this plan; {idle[0].id} is free to take it"
    tried = sorted(insertions.tried(stop, able), key=lambda trial: sum(rule.amount for rule in trial.broken))
    if tried and not tried[0].broken:
        return f"left off this plan; {tried[0].van.id} has room and time for it"
    remedy, nearest = next(((found, each) for each in tried if (found := _remedy(each, stop))), ("", None))
    remedies = [remedy] if remedy else []
    # It fits on a van of its own, so it fits on one more, or in the place of customers who matter less.
    if more := [van for van in suited if is_for(place, Vehicle("", group=van.group))]:
        remedies.append("add a van" if len(more) == len(problem.vehicles) else f"add a van like {more[0].id}")
    if any(van.id not in locked for van in suited):
        remedies.append("raise its priority")
    if suited:
        cause = _why_no_room(insertions, stop, suited, nearest or next(iter(tried), None))
    else:
        cause = _why_not_even_alone(problem, stop, [insertions.alone(stop, van) for van in able])
    return f"{cause}; {_either(remedies)}" if remedies else cause


def _why_no_van(place: Place, vehicles: Sequence[Vehicle]) -> str:
    meant = [van for van in vehicles if is_for(place, van)]
    if not meant:
        return f"must go on {place.vehicle}; there is no such van today"
    skills, which = [skill for skill in place.skills if skill != STILL_AT_THE_DEPOT], "van"
    if STILL_AT_THE_DEPOT in place.skills:
        meant, which = [van for van in meant if STILL_AT_THE_DEPOT in van.skills], "van still at the depot"
        if not meant:
            return f"its goods are still at the depot, and {place.vehicle or 'every van'} has left"
    skilled = [van for van in meant if not missing_skills(place, van)]
    if not skilled:
        lacking = [skill for skill in skills if all(skill in missing_skills(place, van) for van in meant)]
        needs = f"needs {' and '.join(lacking or skills)}"
        if place.vehicle:
            return f"{needs}; it must go on {place.vehicle}, which lacks that"
        return f"{needs}; no {which} has {'it' if len(lacking) == 1 else 'them' if lacking else 'them all'}"
    which += f" with {' and '.join(skills)}" if skills else ""
    sizes, largest = sizes_of(place), place.vehicle or f"the largest {which}"
    for kind, size in sizes.items():
        if not fits(size, most := max(van.capacities.get(kind, np.inf) for van in skilled)):
            return f"{'' if kind else 'load '}{amount(size, kind)}; {largest} takes {amount(most, '')}"
    goods = " and ".join(amount(size, kind) for kind, size in sizes.items())
    return f"{goods}; no {which} {'that it may go on ' if place.vehicle else ''}takes all of that"


def _why_not_even_alone(problem: Problem, stop: int, alone: Sequence[Evaluation]) -> str:
    """Each tour serves only this customer, and breaks a rule."""
    opens, closes = problem.window_start[stop], problem.window_end[stop]
    last_end = max(each.van.shift_end or np.inf for each in alone)
    for_it = "" if len(alone) == len(problem.vehicles) else " that can take it"
    if opens >= last_end:
        whose = f" of a van{for_it}" if for_it else ""
        return f"its window opens at {clock(opens)}; the last shift{whose} ends at {clock(last_end)}"
    starts = {(each.tour.stops[0], each.van.departures(problem.start)[0]) for each in alone}
    arrivals = [(at + problem.times.minutes(start, stop, at), problem.setup_after(start, stop)) for start, at in starts]
    arrival, setup = min(arrivals, key=sum)
    if problem.hard_windows and arrival + setup > closes + LATE_TOLERANCE:
        then = f", and set-up takes {duration(setup)}" if setup else ""
        return f"its window ends at {clock(closes)}; the first van{for_it} can be there at {clock(arrival)}{then}"
    nearest = min(alone, key=lambda each: each.tour.rank)
    return f"even as its only stop, {nearest.broken[0].text.removesuffix('.')}"


def _why_no_room(insertions: Insertions, stop: int, suited: Sequence[Vehicle], nearest: Evaluation | None) -> str:
    too_much = [insertions.too_much(stop, van) for van in suited]
    if all(too_much):
        which = "every van" if len(suited) == len(insertions.problem.vehicles) else "every van that can take it"
        shared = [each for each in too_much[0] if all(each in other for other in too_much)]
        goods = [f"{'' if kind else 'a load of '}{amount(size, kind)} more" for kind, size in shared]
        return f"{suited[0].id if len(suited) == 1 else which} is too full for {goods[0] if goods else 'its goods'}"
    if nearest is None:
        return "the search found no place for it"
    return f"with it, {nearest.broken[0].text.removesuffix('.')}"


def _remedy(trial: Evaluation, stop: int) -> str:
    """The one change that would let this very tour be driven, if there is one."""
    if len(trial.broken) != 1:
        return ""
    (broken,), van = trial.broken, trial.van
    if broken.kind == Rule.SHIFT_END:
        return f"let {van.id} work until {clock(_rounded_up(trial.tour.departure[-1]))}"
    if broken.kind == Rule.MAX_MINUTES:
        return f"let {van.id} be out for {duration(_rounded_up(trial.tour.minutes))}"
    if broken.kind == Rule.WINDOW and broken.stop == stop:
        return f"widen its window to {clock(_rounded_up(trial.problem.window_end[stop] + broken.amount))}"
    return ""


def _rounded_up(minutes: float) -> int:
    return ceil(minutes - LATE_TOLERANCE / 100)


def _either(remedies: Sequence[str]) -> str:
    return f"{', '.join(remedies[:-1])} or {remedies[-1]}" if remedies[1:] else remedies[0]
