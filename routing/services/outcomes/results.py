"""What became of each order of a day."""

from dataclasses import dataclass, replace
from enum import StrEnum

from django.utils import timezone

from routing.engine.model.place import Place
from routing.models import CustomerList, Tick
from routing.models.driving import minutes_into
from routing.services.driving.day import chosen_day, hours_of
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation, situation_of


class Result(StrEnum):
    DONE = "done"
    FAILED = "failed"
    NOT_REPORTED = "not reported"
    """It was on a van when the day closed, and nobody ticked it."""
    UNSERVED = "unserved"
    """It is on no van."""
    CANCELLED = "cancelled"
    OPEN = "open"
    """It is on a van, and the day is not closed."""


@dataclass(frozen=True)
class Outcome:
    """Times are in minutes since the midnight of the list's date."""

    place: Place
    result: Result
    vehicle: str = ""
    planned: float | None = None
    """The arrival in the plan as it stood at the first tick."""
    arrived: float | None = None
    ended: float | None = None
    """When it was done, or failed."""
    tick: Tick | None = None
    """The one that says so."""


def outcomes_of(customer_list: CustomerList) -> list[Outcome]:
    """Van by van in the order of the stops, and then those on no van. A list without a plan has none."""
    day = chosen_day(customer_list)
    return outcomes_in(situation_of(customer_list, day)) if day else []


def outcomes_in(situation: Situation) -> list[Outcome]:
    day = situation.day
    closed = minutes_into(day.customer_list.date, timezone.now()) >= hours_of(day.customer_list, day)[1]
    found = {
        visit.place.id: _of_visit(visit, each.van.id, closed)
        for each in situation.rounds
        for visit in each.visits
        if not visit.retried and not is_handover_stop(visit.place.id)
    }
    found |= {place.id: Outcome(place, Result.UNSERVED) for place in situation.on_no_van}
    planned = {key: at for tour in situation.first_plan.tours.values() for key, at in tour["arrivals"]}
    return [replace(each, planned=planned.get(key)) for key, each in found.items()]


def _of_visit(visit: Visit, van: str, closed: bool) -> Outcome:
    arrived, tick = visit.arrival.minutes if visit.arrival else None, visit.outcome
    if tick is None:
        return Outcome(visit.place, Result.NOT_REPORTED if closed else Result.OPEN, van, arrived=arrived)
    return Outcome(visit.place, Result(tick.kind), van, arrived=arrived, ended=tick.minutes, tick=tick)
