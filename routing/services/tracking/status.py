"""What a customer is told of an order. It holds nothing of a van, a driver or another order."""

import datetime
import math
from dataclasses import dataclass
from threading import Lock

from cachetools import TTLCache
from django.db.models import Count, Max
from django.utils import timezone

from routing.engine.model.place import Place
from routing.engine.route.activities import service_at
from routing.formats.values.ids import id_at
from routing.models import Choice, CustomerList
from routing.models.driving import minutes_into, moment_of
from routing.services.driving.closed import end_of
from routing.services.driving.day import chosen_day
from routing.services.driving.progress import Progress, today_in
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import situation_of
from routing.services.outcomes.results import Outcome, Result, outcomes_of

EXPECTED, OVERDUE, ARRIVED, NO_TIME, CANCELLED = "expected", "overdue", "arrived", "no time", "cancelled"

# The minutes to either side of a time: a share of what the van has to go until then. Assumed, not learned.
_SHARE, _LEAST, _MOST = 0.15, 10, 45
_STEP = 5

_recent: TTLCache[tuple[object, ...], dict[str, Status]] = TTLCache(maxsize=16, ttl=60)
_recent_lock = Lock()


@dataclass(frozen=True)
class Status:
    state: str
    """`expected`, `overdue`, `arrived`, `no time`, `cancelled`, `done`, `failed`, `not reported` or `unserved`."""
    earliest: datetime.datetime | None = None
    latest: datetime.datetime | None = None
    at: datetime.datetime | None = None
    """When the van arrived, or the order was done or failed."""
    modelled: bool = False
    """Whether the range rests on modelled traffic."""


def statuses_of(customer_list: CustomerList) -> dict[str, Status]:
    """By id, for all of its rows."""
    found = {row["id"]: Status(NO_TIME) for row in customer_list.rows}
    found |= dict.fromkeys(customer_list.left_out, Status(CANCELLED))
    if (day := chosen_day(customer_list)) is None:
        return found
    situation, date = situation_of(customer_list, day), customer_list.date
    outcomes, now = outcomes_of(customer_list), minutes_into(date, timezone.now())
    found |= {each.place.id: status for each in outcomes if (status := _of_outcome(each, date))}
    if end_of(customer_list).passed:
        found |= {each.place.id: Status(Result.UNSERVED.value) for each in outcomes if each.result == Result.UNSERVED}
    if waiting := {each.place.id for each in outcomes if each.result == Result.OPEN and each.arrived is None}:
        # Many firms tick nothing, and their vans are not all still at the depot.
        for van in today_in(situation, by_the_clock=bool(situation.ticks)).vans:
            for visit in van.ahead:
                if visit.place.id in waiting and visit.expected is not None:
                    early, late = _range_of(visit, visit.expected, van)
                    span, modelled = (moment_of(date, early), moment_of(date, late)), day.scenario.traffic.modelled
                    found[visit.place.id] = Status(EXPECTED if now <= late else OVERDUE, *span, modelled=modelled)
    return found


def recent_status(customer_list: CustomerList, order: Place | None) -> Status:
    """However many customers look, a list's day is timed once a minute, and after each tick, edit or new plan."""
    if order is None:
        return Status(CANCELLED)
    plan = Choice.objects.filter(customer_list=customer_list).values_list("run", "run__scenario__traffic").first()
    ticks = customer_list.ticks.filter(undone=False).aggregate(count=Count("pk"), last=Max("pk"))
    listed = hash(repr([customer_list.date, customer_list.rows, customer_list.left_out]))
    key = customer_list.pk, listed, plan, ticks["count"], ticks["last"], timezone.now().timestamp() // 60
    with _recent_lock:
        if (statuses := _recent.get(key)) is None:
            statuses = _recent[key] = statuses_of(customer_list)
    return statuses[order.id]


def reference_of(order: Place) -> str:
    """Its id, unless that was made from its position."""
    made_up = order.lat is not None and order.lon is not None and order.id.startswith(id_at(order.lat, order.lon))
    return "" if made_up else order.id


def is_collection(order: Place) -> bool:
    return any(order.pickups.values()) and not any(order.loads.values())


def _of_outcome(outcome: Outcome, date: datetime.date) -> Status | None:
    if outcome.result in (Result.DONE, Result.FAILED, Result.NOT_REPORTED):
        return Status(outcome.result.value, at=None if outcome.ended is None else moment_of(date, outcome.ended))
    if outcome.result == Result.OPEN and outcome.arrived is not None:
        return Status(ARRIVED, at=moment_of(date, outcome.arrived))
    return None


def _range_of(visit: Visit, arrival: float, van: Progress) -> tuple[float, float]:
    """Of the start of the service, for which an early van waits."""
    margin = min(max(_SHARE * (arrival - van.leaves), _LEAST), _MOST)
    early, late = visit.likely or (arrival - margin, arrival + margin)
    begins = service_at(visit.place, arrival).begin
    opens = max((opens for opens, _ in visit.place.windows() if opens <= begins), default=-math.inf)
    early, late = max(min(early, begins - _LEAST), opens), max(late, begins + _LEAST)
    return _STEP * math.floor(round(early) / _STEP), _STEP * math.ceil(round(late) / _STEP)
