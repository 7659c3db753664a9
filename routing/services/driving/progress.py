"""How far each van has come, and when it will now reach the rest of its stops."""

from dataclasses import dataclass, replace

from django.utils import timezone

from routing.engine.model.hours import hours_at
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.activities import late_by, service_at
from routing.engine.route.rules import check_working_time
from routing.engine.route.timing import Tour, time_tour
from routing.formats.results.arrival_ranges import Range
from routing.formats.results.tour_json import tour_json
from routing.models import CustomerList, Sending
from routing.models.driving import Tick, minutes_into
from routing.services.driving.day import PlannedDay, chosen_day
from routing.services.driving.history import sending_of
from routing.services.driving.onward import free_at, left_at, leg_minutes, onward, setup_on_arrival
from routing.services.driving.rounds import Round, Visit
from routing.services.driving.situation import Situation, situation_of
from routing.services.profiles.driven import arrival_ranges


@dataclass(frozen=True)
class Progress(Round):
    """Times are clock times in minutes."""

    state: str
    """`waiting` to leave, `driving`, `stopped` at a customer, `resting`, `finished`, or `closed` before that."""
    leaves: float
    """From where it was last seen."""
    finish: float
    """Of a `closed` van, when it was last seen."""
    planned_finish: float | None
    overtime: float
    """By so much it will pass the end of its shift or its longest working time."""
    break_at: float | None
    """When its break fits in, if one is still due."""

    @property
    def done(self) -> int:
        return sum(visit.state == "done" for visit in self.visits)

    @property
    def stops(self) -> int:
        return sum(not visit.retried for visit in self.visits)

    @property
    def late(self) -> list[Visit]:
        return [visit for visit in self.ahead if visit.late]

    @property
    def delay(self) -> float:
        """Against the plan, at the next stop or else at the end. Below 0 it is ahead."""
        if self.state == "closed":
            return 0.0
        times = [*((visit.expected, visit.planned) for visit in self.ahead), (self.finish, self.planned_finish)]
        return next((now - planned for now, planned in times if now is not None and planned is not None), 0.0)


@dataclass(frozen=True)
class Today:
    day: PlannedDay
    now: float | None
    """In minutes since the midnight of the list's date. None once its day is over."""
    vans: list[Progress]
    unserved: list[tuple[Place, str]]
    """The customers on no van, each with the reason."""
    closed: bool = False
    """Nothing is forecast then."""

    @property
    def under_way(self) -> bool:
        return self.now is not None and any(van.last_seen for van in self.vans)

    @property
    def failed(self) -> list[Visit]:
        """Those that are not to be tried again."""
        return [visit for van in self.vans for visit in van.visits if visit.state == "failed" and not visit.retried]


def today_of(customer_list: CustomerList, day: PlannedDay | None = None, vehicle: str | None = None) -> Today | None:
    """By the chosen plan, unless another `day` is given; None without any. With a `vehicle`, `vans` has only that."""
    day = day or chosen_day(customer_list)
    return today_in(situation_of(customer_list, day), vehicle) if day else None


def today_in(situation: Situation, vehicle: str | None = None, *, by_the_clock: bool = True) -> Today:
    """Unless it goes `by_the_clock`, a van without a tick leaves as planned, however late it is by now."""
    day, closed = situation.day, situation.end.closed
    now = None if situation.end.passed else minutes_into(day.customer_list.date, timezone.now())
    rounds = [each for each in situation.rounds if vehicle in (None, each.van.id)]
    if closed:
        vans = [_as_it_ended(day, each, situation.first_plan) for each in rounds]
    else:
        vans = [progress_of(day, each, now if by_the_clock else None, situation.first_plan) for each in rounds]
    return Today(day, now, vans, [(place, situation.why_on_no_van(place.id)) for place in situation.on_no_van], closed)


def progress_of(day: PlannedDay, round_: Round, now: float | None, first_plan: Sending | None = None) -> Progress:
    """Times the stops ahead from the van's last tick, in the traffic of that hour."""
    problem, seen = day.problem_of_round(round_), round_.last_seen
    van = _setting_out(day, round_, now) if seen is None else _from_last_tick(day, problem, round_, seen, now)
    ahead = [problem.index[visit.place.id] for visit in round_.ahead if visit.place.id in problem.index]
    tour = time_tour(problem, ahead, van)
    timed = {problem.places[stop].id: k for k, stop in enumerate(ahead, 1)}
    traffic = day.scenario.traffic
    ranges = arrival_ranges(traffic, tour_json(problem, tour)) if traffic.correction and ahead else None
    visits = [
        _expected(visit, tour, ranges, timed[visit.place.id])
        if visit.state == "open" and visit.place.id in timed
        else _as_driven(problem, round_, visit)
        for visit in round_.visits
    ]
    finish = seen.minutes if seen and round_.finished else float(tour.departure[-1])
    overruns = check_working_time(van, float(tour.departure[0]), finish)
    planned = (first_plan or sending_of(day, day.run.created)).tours.get(van.id)
    return Progress(
        round_.van,
        visits,
        round_.ticks,
        state=_state(round_, now),
        leaves=float(tour.departure[0]),
        finish=finish,
        planned_finish=planned["finish"] if planned else None,
        overtime=max((rule.amount for rule in overruns), default=0.0),
        break_at=tour.taken_break.begin if tour.taken_break else None,
    )


def _as_it_ended(day: PlannedDay, round_: Round, first_plan: Sending) -> Progress:
    problem, seen, planned = day.problem_of_round(round_), round_.last_seen, first_plan.tours.get(round_.van.id)
    is_back = round_.finished or (seen is not None and seen.kind == Tick.Kind.FINISHED)
    last_seen = seen.minutes if seen else day.departure(round_.van)
    return Progress(
        round_.van,
        [_as_driven(problem, round_, visit) for visit in round_.visits],
        round_.ticks,
        state="finished" if is_back else "closed",
        leaves=last_seen,
        finish=last_seen,
        planned_finish=planned["finish"] if planned else None,
        overtime=0.0,
        break_at=None,
    )


def _setting_out(day: PlannedDay, round_: Round, now: float | None) -> Vehicle:
    """A van without a tick leaves as planned, or else now."""
    leaves = day.departure(round_.van)
    return replace(round_.van, shift_start=leaves if now is None else max(leaves, now), latest_start=None)


def _from_last_tick(day: PlannedDay, problem: Problem, round_: Round, seen: Tick, now: float | None) -> Vehicle:
    end = day.ends_of(round_.van)[1]
    # A stop may have lost its travel times since.
    start = next((tick.stop for tick in reversed(round_.ticks) if tick.stop in problem.index), round_.van.start)
    target = round_.ahead[0].place.id if round_.ahead else end.id if end else None
    free = free_at(round_, seen, problem)
    if now is not None:
        # It has ticked nothing since, so it is still at its stop, or has not yet reached the next.
        drive = leg_minutes(problem, start, target, now - leg_minutes(problem, start, target, now))
        free = max(free, now if seen.kind == Tick.Kind.ARRIVED else now - drive)
    next_leg = leg_minutes(problem, start, target, free)
    return onward(round_.van, start, free, next_leg, left_at(problem, round_), round_.break_tick is not None)


def _expected(visit: Visit, tour: Tour, ranges: list[Range] | None, position: int) -> Visit:
    likely = ranges[position] if ranges else None
    return replace(visit, expected=float(tour.arrival[position]), likely=likely, late=float(tour.late[position]))


def _as_driven(problem: Problem, round_: Round, visit: Visit) -> Visit:
    if visit.reached is None:
        return visit
    place = visit.place
    if visit.arrival:
        return replace(visit, late=service_at(place, visit.reached, setup_on_arrival(problem, round_, place)).late)
    # Without a tick on arrival, only the end of the service is known.
    return replace(visit, late=late_by(hours_at(place), visit.reached - place.service_minutes))


def _state(round_: Round, now: float | None) -> str:
    seen, pause = round_.last_seen, round_.break_tick
    if seen is None or round_.finished:
        return "finished" if seen else "waiting"
    if pause and pause.at >= seen.at and now is not None and now < pause.minutes + round_.van.break_minutes:
        return "resting"
    return "stopped" if seen.kind == Tick.Kind.ARRIVED else "driving"
