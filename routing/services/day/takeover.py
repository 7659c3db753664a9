"""Where and when a new plan can take a van over."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from routing.engine.model.place import DEPOT, STILL_AT_THE_DEPOT, Place
from routing.engine.model.travel_table import site_of
from routing.engine.model.vehicle import Vehicle, terminal_ids
from routing.models import Fleet, Tick
from routing.services.driving.day import ONLY_VAN, PlannedDay
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.onward import free_after, free_at, left_at, leg_minutes, onward, service_begins
from routing.services.driving.progress import Progress, Today
from routing.services.driving.rounds import Visit
from routing.services.profiles.sources import source_for

# For so long after a tick, a van has not gone far from its stop.
_PULLING_AWAY_MINUTES = 2
# A van that would wait longer than this at its next stop may as well go elsewhere first.
_WORTH_TURNING_MINUTES = 15


@dataclass(frozen=True)
class Takeover:
    van: Vehicle
    start: Place | None = None
    """None for a van that has not left."""
    heading_for: Visit | None = None
    """It is on its way there, so that stop stays its next, and the new tour starts from it."""
    rests_first: bool = False


def before_leaving(van: Vehicle, start: float, now: float) -> Takeover:
    earliest, latest = (max(now, moment) for moment in van.departures(start))
    latest_start = latest if latest > earliest else None
    skills = (*van.skills, STILL_AT_THE_DEPOT)
    return Takeover(replace(van, shift_start=earliest, latest_start=latest_start, skills=skills))


def on_the_road(van: Vehicle, day: PlannedDay, progress: Progress, now: float, wanted: Mapping[str, Place]) -> Takeover:
    """`van` has the limits that hold now, and `wanted` are the customers still to serve."""
    seen = progress.last_seen
    assert seen is not None
    problem = day.problem_of_round(progress)
    start, free, heading_for = seen.place(), max(now, free_at(progress, seen, problem)), None
    ahead = [visit for visit in progress.ahead if visit.place.id in wanted]
    under_way = progress.state == "driving" and now - free_at(progress, seen, problem) > _PULLING_AWAY_MINUTES
    if under_way and ahead and ahead[0] is progress.ahead[0] and (arrival := ahead[0].expected) is not None:
        place = wanted[ahead[0].place.id]
        if service_begins(place, arrival) - arrival - place.setup_minutes <= _WORTH_TURNING_MINUTES:
            start, free, heading_for = place, free_after(place, arrival), ahead.pop(0)
    following = ahead[0].place if ahead else day.ends_of(progress.van)[1]
    next_leg = leg_minutes(problem, start.id, following.id, free) + following.setup_minutes if following else 0.0
    van = onward(van, start.id, free, next_leg, left_at(problem, progress), progress.break_tick is not None)
    return Takeover(_less_what_is_used(van, day, progress, heading_for), start, heading_for, van.shift_start != free)


def _less_what_is_used(van: Vehicle, day: PlannedDay, progress: Progress, heading_for: Visit | None) -> Vehicle:
    """Of its kilometres and stops. A van that has none left is as one whose time is up."""
    if van.max_km is None and van.max_stops is None:
        return van
    visits = [visit for visit in progress.visits if visit.state != "open" or visit is heading_for]
    if van.max_stops is not None:
        doors = groupby(door_of(visit.place) for visit in visits if not is_handover_stop(visit.place.id))
        van = replace(van, max_stops=van.max_stops - len(list(doors)))
    if van.max_km is not None:
        driven = [day.ends_of(progress.van)[0], *(visit.place for visit in visits)]
        legs = source_for(day.scenario.traffic).metres(driven, [progress.leaves] * len(driven))
        van = replace(van, max_km=van.max_km - sum(filter(None, legs)) / 1000)
    is_spent = any(limit is not None and limit <= 0 for limit in (van.max_km, van.max_stops))
    return replace(van, max_km=None, max_stops=None, shift_end=van.shift_start) if is_spent else van


def door_of(place: Place) -> str:
    """The same for the orders at one door."""
    return f"{place.lat}, {place.lon}" if place.located else site_of(place)


def takeovers_of(today: Today, now: float, fleet: Fleet, start: float, wanted: Mapping[str, Place]) -> list[Takeover]:
    """Of the vans that are in service and have not finished."""
    out = {each.van.id: each for each in today.vans if each.last_seen}
    finished = {
        van
        for van, each in out.items()
        if each.finished or (each.last_seen and each.last_seen.kind == Tick.Kind.FINISHED)
    }
    return [
        on_the_road(van, today.day, out[van.id], now, wanted) if van.id in out else before_leaving(van, start, now)
        for van in fleet.vehicles or [Vehicle(ONLY_VAN)]
        if van.id not in finished and van.id not in today.day.out
    ]


def stops_behind(today: Today, takeovers: Sequence[Takeover], wanted: Collection[str]) -> dict[str, list[Visit]]:
    """By van, the stops that stay as they are."""
    heading_for = [each.heading_for for each in takeovers]
    return {
        each.van.id: [
            visit
            for visit in each.visits
            if visit in heading_for or (visit.state != "open" and not visit.retried and visit.place.id not in wanted)
        ]
        for each in today.vans
    }


def terminals_and_vans(
    places: Sequence[Place], takeovers: Sequence[Takeover], wanted: Collection[str]
) -> tuple[list[Place], list[Vehicle]]:
    """The depot and the other places where the vans start or end, and the vans."""
    known, vans = {place.id: place for place in places}, []
    for each in takeovers:
        van, start = each.van, each.start
        if start and start.id in wanted:
            # It stands at a stop that is to be tried again, and one place cannot be both a start and a customer.
            start = replace(start, id=f"{start.id} ({van.id})", extra={}, site_id=site_of(start))
            van = replace(van, start=start.id)
        if start:
            known.setdefault(start.id, start)
        vans.append(van)
    needed = {DEPOT, *terminal_ids(vans), *(place.depot for place in places)}
    terminals = [place for place in known.values() if place.id in needed or place.is_end]
    # The stop that a van goes on from is served already, so its load is nothing to warn of.
    return [replace(place, loads={}, pickups={}, pickup_from="", depot="") for place in terminals], vans


def assumptions(today: Today, now: float, takeovers: Sequence[Takeover]) -> Iterator[str]:
    overdue = {each.van.id for each in today.vans if not each.last_seen and now >= today.day.departure(each.van)}
    for each in takeovers:
        if each.van.faults():
            yield f"{each.van.id} has used up its working time or another limit, so it takes no more stops."
        elif each.van.id in overdue:
            yield f"{each.van.id} has sent no tick, so it is taken to be loaded and still at its start."
        elif each.heading_for:
            yield f"{each.van.id} is on its way to {each.heading_for.place.label}, which stays its next stop."
        if each.rests_first:
            yield f"The break of {each.van.id} cannot wait for another stop, so its tour begins after that."
