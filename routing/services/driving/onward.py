"""A van that is out, as the engine takes it: a `Vehicle` that starts where and when it is free."""

from dataclasses import replace

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.activities import service_at
from routing.models.driving import Tick
from routing.services.driving.rounds import Round

_A_SECOND = 1 / 60


def service_begins(place: Place, arrival: float) -> float:
    return service_at(place, arrival).begin


def free_after(place: Place, arrival: float) -> float:
    return service_at(place, arrival).end


def setup_on_arrival(problem: Problem | None, round_: Round, place: Place) -> float:
    """There is none if the van's stop before was at the same door."""
    stops = [tick.stop for tick in round_.ticks if tick.kind != Tick.Kind.BREAK]
    before = next(reversed(stops[: stops.index(place.id)] if place.id in stops else stops), round_.van.start)
    if problem is None or before not in problem.index or place.id not in problem.index:
        return place.setup_minutes
    return problem.setup_after(problem.index[before], problem.index[place.id])


def free_at(round_: Round, seen: Tick, problem: Problem | None = None) -> float:
    """When the van can leave the place where it was last `seen`."""
    free = seen.minutes
    if seen.kind == Tick.Kind.ARRIVED:
        free = service_at(seen.place(), free, setup_on_arrival(problem, round_, seen.place())).end
    if (pause := round_.break_tick) and pause.at >= seen.at:
        return max(free, pause.minutes + round_.van.break_minutes)
    return free


def left_at(problem: Problem, round_: Round) -> float:
    """Where the driver did not say, it is the first tick less the drive there."""
    first = next(tick for tick in round_.ticks if tick.kind != Tick.Kind.BREAK)
    return first.minutes - leg_minutes(problem, round_.van.start, first.stop, first.minutes)


def leg_minutes(problem: Problem, origin: str, target: str | None, departure: float) -> float:
    """0 for a place that the day does not have."""
    if origin == target or origin not in problem.index or target is None or target not in problem.index:
        return 0.0
    return problem.times.minutes(problem.index[origin], problem.index[target], departure)


def onward(van: Vehicle, start: str, free: float, next_leg: float, left: float, rested: bool) -> Vehicle:
    """The van from `start` on, with what remains of its working time and its break. It set out at `left`.

    A break whose time has passed counts as taken. One that cannot wait for the next stop is taken before leaving.
    """
    limits = [van.shift_end, None if van.max_minutes is None else left + van.max_minutes]
    shift_end = min((limit for limit in limits if limit is not None), default=None)
    loads_at = van.loads_at
    van = replace(van, start=start, shift_start=free, latest_start=None, shift_end=shift_end, max_minutes=None)
    reloads_at = "" if van.reload_minutes is None else loads_at
    van = replace(van, fixed_minutes=0.0, fixed_cost=0.0, reloads_at=reloads_at)
    without_break = replace(van, break_minutes=0.0, break_start=None, break_end=None)
    until_long = left + van.break_after_minutes - free
    if rested or not van.break_minutes:
        return without_break
    if van.break_start is None or van.break_end is None or left > van.break_start:
        # Only a long tour has a break then, and this one has been under way for a while.
        return replace(van, break_after_minutes=until_long) if until_long > next_leg else without_break
    if free > van.break_end:
        return without_break
    earliest = max(free, van.break_start)
    if free + next_leg > van.break_end:
        return replace(without_break, shift_start=earliest + van.break_minutes)
    # The engine holds a break due only for a van that is out when its time begins.
    return replace(van, break_start=earliest, break_after_minutes=max(until_long, _A_SECOND))


def in_overtime(van: Vehicle) -> Vehicle:
    """The engine refuses a van whose time is up. It takes one with a second left, whose tour then breaks a rule."""
    free, ends = van.shift_start, van.shift_end
    return replace(van, shift_end=free + _A_SECOND) if free is not None and ends is not None and ends <= free else van
