"""Where and when a new plan can take a van over."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from routing.engine.place import Place
from routing.engine.vehicle import Vehicle
from routing.services.driving.day import PlannedDay
from routing.services.driving.onward import free_after, free_at, left_at, leg_minutes, onward, service_begins
from routing.services.driving.progress import Progress
from routing.services.driving.rounds import Visit

STILL_AT_THE_DEPOT = "a van that is still at the depot"
"""The skill that goods need while they are on no van."""

# For so long after a tick, a van has not gone far from its stop.
_PULLING_AWAY_MINUTES = 2
# A van that would wait longer than this at its next stop may as well go elsewhere first.
_WORTH_TURNING_MINUTES = 15


@dataclass(frozen=True)
class Handover:
    van: Vehicle
    start: Place | None = None
    """None for a van that has not left."""
    heading_for: Visit | None = None
    """It is on its way there, so that stop stays its next, and the new tour starts from it."""
    rests_first: bool = False


def before_leaving(van: Vehicle, start: float, now: float) -> Handover:
    earliest, latest = (max(now, moment) for moment in van.departures(start))
    latest_start = latest if latest > earliest else None
    skills = (*van.skills, STILL_AT_THE_DEPOT)
    return Handover(replace(van, shift_start=earliest, latest_start=latest_start, skills=skills))


def on_the_road(van: Vehicle, day: PlannedDay, progress: Progress, now: float, wanted: Mapping[str, Place]) -> Handover:
    """`van` has the limits that hold now, and `wanted` are the customers still to serve."""
    seen = progress.last_seen
    assert seen is not None
    start, free, heading_for = seen.place(), max(now, free_at(progress, seen)), None
    ahead = [visit for visit in progress.ahead if visit.place.id in wanted]
    under_way = progress.state == "driving" and now - free_at(progress, seen) > _PULLING_AWAY_MINUTES
    if under_way and ahead and ahead[0] is progress.ahead[0] and (arrival := ahead[0].expected) is not None:
        place = wanted[ahead[0].place.id]
        if service_begins(place, arrival) - arrival - place.setup_minutes <= _WORTH_TURNING_MINUTES:
            start, free, heading_for = place, free_after(place, arrival), ahead.pop(0)
    problem, following = day.problem(), ahead[0].place if ahead else day.ends_of(progress.van)[1]
    next_leg = leg_minutes(problem, start.id, following.id, free) + following.setup_minutes if following else 0.0
    van = onward(van, start.id, free, next_leg, left_at(problem, progress), progress.break_tick is not None)
    return Handover(van, start, heading_for, rests_first=van.shift_start != free)
