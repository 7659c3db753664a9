"""Where a stop fits best, and what each place costs."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.route.evaluation import Evaluation
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.rules import fits
from routing.services.day.moves import Meeting, Move, giver_for, moved
from routing.services.day.open_work import OpenWork
from routing.services.profiles.sources import source_for

BEST_FEW = 3
# Of a large fleet the nearest vans are tried, until so many fit.
_VANS_TRIED = 4


@dataclass(frozen=True)
class Placement:
    vehicle: str
    after: Place
    before: Place | None
    """None if it would be the van's last customer."""
    arrival: float
    extra_minutes: float
    extra_late_minutes: float
    extra_cost: float
    """In money. These three are of all the vans that it changes."""
    goods_from: str | None
    """The van that must hand its goods over, or empty if they must be fetched at the depot."""
    broken: list[str]
    """The rules that it would break, or break further."""
    work: OpenWork
    extra_km: float | None = None
    """Measured only for those that a planner is shown, and only where the travel times know distances."""

    @property
    def rank(self) -> tuple[int, float, float, float]:
        is_priced = self.work.whole.fleet.is_priced
        money, minutes = (
            (self.extra_cost, self.extra_minutes) if is_priced else (0, self.extra_minutes + self.extra_cost)
        )
        return len(self.broken), round(self.extra_late_minutes, 6), round(money, 6), minutes


def placements(work: OpenWork, move: Move, meeting: Meeting, in_play: Collection[str]) -> list[Placement]:
    """The best on each van that is tried, the best first. Those that break a rule come last."""
    found: list[Placement] = []
    place = work.customers[move.stop]
    vans = [move.van] if move.van else _nearest_first(work, place)
    # Trying a van takes travel times, so one that is plainly full is tried only to say why nothing fits.
    for van in [van for van in vans if _has_room(work, van, place)] or vans[:BEST_FEW]:
        if sum(not each.broken for each in found) >= _VANS_TRIED:
            break
        found.append(_placement(work, move, van, meeting, in_play))
    return sorted(found, key=lambda each: each.rank)


def changed_vans(old: OpenWork, new: OpenWork) -> list[str]:
    return [van for van, order in new.orders.items() if order != old.orders[van]]


def newly_broken(old: Evaluation, new: Evaluation) -> Iterator[str]:
    """A van that is late already may keep its stops, but not take on more."""

    def subject(found: Evaluation, kind: str, stop: int | None) -> tuple[str, str]:
        return kind, "" if stop is None or kind in ("capacity", "break") else found.problem.places[stop].id

    before = {subject(old, rule.kind, rule.stop): rule.amount for rule in old.broken}
    for rule in new.broken:
        if rule.amount > before.get(subject(new, rule.kind, rule.stop), 0.0) + LATE_TOLERANCE:
            yield rule.text


def extra_kilometres(old: OpenWork, new: OpenWork, in_play: Collection[str]) -> float | None:
    """Only the legs that differ are measured. None if the length of one is not known."""
    source, total = source_for(old.whole.traffic), 0.0
    for van in changed_vans(old, new):
        before, after = (_legs(work, van, in_play) for work in (old, new))
        for sign, legs, others in ((1, after, before), (-1, before, after)):
            for ends, departure in (leg for key, leg in legs.items() if key not in others):
                if (metres := source.metres(ends, [departure, departure])[0]) is None:
                    return None
                total += sign * metres / 1000
    return total


def _legs(work: OpenWork, van: str, in_play: Collection[str]) -> dict[tuple[str, str], tuple[list[Place], float]]:
    found = work.evaluated(van, in_play)
    stops = [found.problem.places[stop] for stop in found.tour.stops] if _drives(work, van) else []
    return {(a.id, b.id): ([a, b], float(found.tour.departure[k])) for k, (a, b) in enumerate(pairwise(stops))}


def _placement(work: OpenWork, move: Move, van: str, meeting: Meeting, in_play: Collection[str]) -> Placement:
    new = moved(work, move, van, meeting, in_play)
    vans = dict.fromkeys([van, *changed_vans(work, new)])
    pairs = {each: (work.evaluated(each, in_play), new.evaluated(each, in_play)) for each in vans}
    position, found = new.orders[van].index(move.stop), pairs[van][1]
    return Placement(
        van,
        after=found.problem.places[found.tour.stops[position]],
        before=_following(new, van, position),
        arrival=float(found.tour.arrival[position + 1]),
        extra_minutes=sum(_minutes(new, after) - _minutes(work, before) for before, after in pairs.values()),
        extra_late_minutes=sum(after.tour.late_minutes - before.tour.late_minutes for before, after in pairs.values()),
        extra_cost=sum(_cost(new, after) - _cost(work, before) for before, after in pairs.values()),
        goods_from=giver_for(work, move.stop, van),
        broken=[text for pair in pairs.values() for text in newly_broken(*pair)],
        work=new,
    )


def _following(work: OpenWork, van: str, position: int) -> Place | None:
    return next((work.places[key] for key in work.engine_order(van)[position + 1 :]), None)


def _cost(work: OpenWork, found: Evaluation) -> float:
    return found.cost if _drives(work, found.van.id) else 0.0


def _has_room(work: OpenWork, van: str, place: Place) -> bool:
    if work.vans[van].reload_minutes is not None or place.pickup_from:
        return True
    others = [each for key in work.orders[van] if key != place.id and not (each := work.places[key]).pickup_from]
    capacities = work.vans[van].capacities
    return all(
        fits(size + sum(each.loads.get(kind, 0.0) for each in others), capacities.get(kind, np.inf))
        for kind, size in place.loads.items()
    )


def _drives(work: OpenWork, van: str) -> bool:
    """One that is out drives home even without stops."""
    return bool(work.orders[van]) or (work.road is not None and van in work.road.left)


def _minutes(work: OpenWork, found: Evaluation) -> float:
    return found.tour.minutes + found.van.fixed_minutes if _drives(work, found.van.id) else 0.0


def _nearest_first(work: OpenWork, place: Place) -> list[str]:
    """Of idle vans that are alike, only the first."""

    def distance(van: str) -> float:
        stops = [work.places[key] for key in (work.vans[van].start, *work.engine_order(van))]
        positions = np.array([(stop.lat, stop.lon) for stop in (place, *stops)], float)
        return float(np.nan_to_num(metres_between(positions[0], positions[1:])).min())

    idle = {work.vans[van].likeness: van for van in reversed(work.vans) if not _drives(work, van)}
    vans = [van for van in work.vans if _drives(work, van) or van in idle.values() or van == place.vehicle]
    # A van that needs no handover is worth a try, however far away it is.
    return sorted(vans, key=lambda van: (giver_for(work, place.id, van) is not None, distance(van)))
