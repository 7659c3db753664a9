"""Why a customer is on no tour, and what would get it served. The evaluator has tried every remedy that is named."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any

import numpy as np

from routing.engine.model.clock import DAY, clock, duration
from routing.engine.model.parts import parts_needed
from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.notice import some_of
from routing.engine.route.evaluation import Evaluation
from routing.engine.route.insertion import Insertions
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.rules import Rule, able_vans, amount, fits, is_for, may_serve, missing_skills, sizes_of
from routing.engine.route.timing import Tour

_RELOAD_MINUTES = 15


@dataclass(frozen=True)
class Unserved:
    id: str
    reason: str
    priority: float = 0.0
    offer: dict[str, Any] = field(default_factory=dict, compare=False)
    """A remedy of the reason as plain JSON values: a `vehicle` with one field to set, or the number of `parts`."""


def explain_unserved(
    problem: Problem, tours: Sequence[Tour], customers: Sequence[int], *, locked: Collection[str] = ()
) -> tuple[Unserved, ...]:
    """`customers` are on none of the `tours`. No priority makes room on the `locked` vans."""
    if not customers:
        return ()
    insertions = Insertions(problem, (Evaluation(problem, tour) for tour in tours), len(customers))
    return tuple(_unserved(insertions, stop, locked) for stop in customers)


def _unserved(insertions: Insertions, stop: int, locked: Collection[str]) -> Unserved:
    problem, place, linked = insertions.problem, insertions.problem.places[stop], insertions.problem.linked(stop)
    if able := able_vans(problem, linked, problem.vehicles):
        reason, offer = _why_not(insertions, stop, able, locked)
    elif not able_vans(problem, [stop], problem.vehicles):
        reason, offer = _why_no_van(problem, place), {}
        parts = parts_needed(place, [van for van in problem.vehicles if may_serve(problem, place, van)])
        if parts > 1 and len(linked) == 1:
            reason, offer = f"{reason}; as {parts} parts, each would fit", {"parts": parts}
    else:
        others = some_of([problem.places[other].id for other in linked if other != stop])
        reason, offer = f"goes together with {others}, and no van may serve and can carry them all", {}
    return Unserved(place.id, reason, place.priority, offer)


def _why_not(
    insertions: Insertions, stop: int, able: Sequence[Vehicle], locked: Collection[str]
) -> tuple[str, dict[str, Any]]:
    problem, places = insertions.problem, [insertions.problem.places[k] for k in insertions.problem.linked(stop)]
    suited = [van for van in able if not insertions.alone(stop, van).broken]
    if idle := [van for van in suited if van.id not in insertions.tours]:
        return f"left off this plan; {idle[0].id} is free to take it", {}
    tried = sorted(insertions.tried(stop, able), key=lambda trial: sum(rule.amount for rule in trial.broken))
    if tried and not tried[0].broken:
        return f"left off this plan; {tried[0].van.id} has room and time for it", {}
    remedy, nearest = next(((found, each) for each in tried if (found := _remedy(each, stop))), ("", None))
    other_way, offer = _other_way(insertions, stop, [van for van in able if van.id not in locked], tried)
    remedies = [each for each in (other_way, remedy) if each]
    # It fits on a van of its own, so it fits on one more, or in the place of customers who matter less.
    if more := [van for van in suited if all(is_for(place, Vehicle("", group=van.group)) for place in places)]:
        remedies.append("add a van" if len(more) == len(problem.vehicles) else f"add a van like {more[0].id}")
    if any(van.id not in locked for van in suited):
        remedies.append("raise its priority")
    if suited:
        cause = _why_no_room(insertions, stop, suited, nearest or next(iter(tried), None))
    else:
        cause = _why_not_even_alone(problem, stop, [insertions.alone(stop, van) for van in able])
    return f"{cause}; {_either(remedies)}" if remedies else cause, offer


def _other_way(
    insertions: Insertions, stop: int, vans: Sequence[Vehicle], tried: Sequence[Evaluation]
) -> tuple[str, dict[str, Any]]:
    """Reloading where a van is full, or leaving later where it is out for too long."""
    broken = {(trial.van.id, rule.kind) for trial in tried for rule in trial.broken}
    for van in vans:
        full = (van.id, Rule.CAPACITY) in broken or insertions.too_much(stop, van)
        if full and van.reload_minutes is None:
            if insertions.with_changed_van(stop, replace(van, reload_minutes=_RELOAD_MINUTES)):
                offer = {"vehicle": van.id, "reload_minutes": _RELOAD_MINUTES}
                return f"let {van.id} reload in {duration(_RELOAD_MINUTES)}", offer
        elif {(van.id, Rule.MAX_MINUTES), (van.id, Rule.READY)} & broken:
            latest = van.shift_end or van.departures(insertions.problem.start)[1] // DAY * DAY + DAY - 1
            if found := insertions.with_changed_van(stop, replace(van, latest_start=latest)):
                text = f"let {van.id} leave later (at {clock(found.tour.departure[0])}, with a latest start of "
                return f"{text}{clock(latest)})", {"vehicle": van.id, "latest_start": latest}
    return "", {}


def _why_no_van(problem: Problem, place: Place) -> str:
    meant = [van for van in problem.vehicles if is_for(place, van)]
    if not meant:
        return f"must go on {place.vehicle}; there is no such van today"
    if not (meant := [van for van in meant if problem.loads_for(place, van)]):
        nobody = f"{place.vehicle} does not load" if place.vehicle else "no van loads"
        return f"its goods are at {place.depot}; {nobody} there"
    skills, which = [skill for skill in place.skills if skill != STILL_AT_THE_DEPOT], "van"
    if STILL_AT_THE_DEPOT in place.skills:
        meant = [van for van in meant if STILL_AT_THE_DEPOT not in missing_skills(place, van)]
        which = "van still at the depot"
        if not meant:
            return f"its goods are still at the depot, and {place.vehicle or 'every van'} has left"
    skilled = [van for van in meant if not missing_skills(place, van)]
    if not skilled:
        lacking = [skill for skill in skills if all(skill in missing_skills(place, van) for van in meant)]
        needs = f"needs {' and '.join(lacking or skills)}"
        if place.vehicle:
            return f"{needs}; it must go on {place.vehicle}, which lacks that"
        return f"{needs}; no {which} has {'it' if len(lacking) == 1 else 'them' if lacking else 'them all'}"
    which += f" from {place.depot}" if place.depot else ""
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
    ready = problem.ready[problem.linked(stop)].max()
    starts = {(each.tour.stops[0], max(each.van.departures(problem.start)[0], ready)) for each in alone}
    arrivals = [(at + problem.times.minutes(start, stop, at), problem.setup_after(start, stop)) for start, at in starts]
    arrival, setup = min(arrivals, key=sum)
    if problem.hard_windows and arrival + setup > closes + LATE_TOLERANCE:
        then = f", and set-up takes {duration(setup)}" if setup else ""
        then += f", as its goods are ready at {clock(ready)}" if ready in (at for _, at in starts) else ""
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
    if broken.kind == Rule.MAX_KM:
        return f"let {van.id} drive {ceil(trial.tour.kilometres or 0):,} km"
    if broken.kind == Rule.MAX_STOPS:
        return f"let {van.id} make {(van.max_stops or 0) + broken.amount:.0f} stops"
    if broken.kind == Rule.WINDOW and broken.stop == stop:
        return f"widen its window to {clock(_rounded_up(trial.problem.window_end[stop] + broken.amount))}"
    return ""


def _rounded_up(minutes: float) -> int:
    return ceil(minutes - LATE_TOLERANCE / 100)


def _either(remedies: Sequence[str]) -> str:
    return f"{', '.join(remedies[:-1])} or {remedies[-1]}" if remedies[1:] else remedies[0]
