"""The planner ticks for a driver, on the road or after the day has closed."""

import datetime
from uuid import uuid4

from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY, clock_with_day
from routing.engine.model.place import Place
from routing.formats.lists.windows import first_shift
from routing.formats.values.clock_cell import parse_clock
from routing.models import CustomerList, Tick
from routing.models.driving import moment_of
from routing.models.places import places_to_json
from routing.services.day.refusals import PlanRefusedError
from routing.services.driving.day import ONLY_VAN, chosen_day, hours_of
from routing.services.driving.lessons import record_lessons
from routing.services.driving.rounds import Round
from routing.services.driving.situation import Situation, situation_of
from routing.services.names import check_text
from routing.services.plans.chosen import lock_list

Kind = Tick.Kind
LONGEST_NOTE = 500
_INSTANT = datetime.timedelta(milliseconds=1)


@transaction.atomic
def tick_for_driver(
    customer_list: CustomerList,
    kind: str,
    stop: str = "",
    vehicle: str = "",
    note: str = "",
    time: str | None = None,
) -> Tick:
    """`done` and `failed` name a `stop`; `left` and `finished` a `vehicle`. Without a `time`, none is recorded."""
    check_text([stop, vehicle, note], "The tick")
    if len(note) > LONGEST_NOTE:
        raise InputError(f"A note has up to {LONGEST_NOTE} characters.")
    lock_list(customer_list.pk)
    if (day := chosen_day(customer_list)) is None:
        raise InputError(f"The list {customer_list} has no plan, so there is nothing to tick.")
    situation = situation_of(day.customer_list, day)
    if kind in (Kind.DONE, Kind.FAILED):
        round_, place = _at_stop(situation, kind, stop)
    elif kind in (Kind.LEFT, Kind.FINISHED):
        round_, place = _at_end(situation, kind, vehicle or ONLY_VAN)
    else:
        raise InputError("A planner can tick left, done, failed or finished.")
    at = _as_given(situation, time) if time else _in_its_turn(situation, round_, kind, place)
    if min(at, timezone.now()) < moment_of(day.customer_list.date, hours_of(day.customer_list, day)[0]):
        raise InputError(f"The day of {customer_list} is {customer_list.date:%-d %B}, and had not begun by then.")
    tick = customer_list.ticks.create(
        date=day.customer_list.date,
        vehicle=round_.van.id,
        key=uuid4().hex,
        kind=kind,
        row=places_to_json([place])[0],
        note=note.strip(),
        # It may come before the van's first tick, which says what was loaded.
        loads=next((each.loads for each in round_.ticks if each.loads is not None), None),
        at=at,
        by_planner=True,
        timed=bool(time),
    )
    record_lessons(day.customer_list, tick.vehicle, day.scenario.traffic.profile)
    return tick


@transaction.atomic
def undo_tick(customer_list: CustomerList, tick_id: int) -> None:
    """A driver's own tick is the driver's to undo."""
    lock_list(customer_list.pk)
    if (tick := customer_list.ticks.filter(pk=tick_id, by_planner=True).first()) is None:
        raise InputError(f"No planner has made a tick {tick_id} in {customer_list}.")
    customer_list.ticks.filter(pk=tick.pk).update(undone=True)
    if day := chosen_day(customer_list):
        record_lessons(day.customer_list, tick.vehicle, day.scenario.traffic.profile)


def _at_stop(situation: Situation, kind: str, stop: str) -> tuple[Round, Place]:
    if stop not in situation.van_of:
        label = situation.day.places[stop].label if stop in situation.day.places else stop or "That"
        raise InputError(f"{label} is on no van of this day, so it cannot be ticked.")
    round_ = situation.round_of(situation.van_of[stop])
    visit = next(each for each in round_.visits if each.place.id == stop and not each.retried)
    if visit.state in (Kind.DONE, kind):
        raise PlanRefusedError(f"{visit.place.label} is ticked as {visit.state} already.")
    return round_, visit.place


def _at_end(situation: Situation, kind: str, van: str) -> tuple[Round, Place]:
    round_ = situation.round_of(van)
    if not round_.visits:
        raise InputError(f"{van} is not a van with stops on this day.")
    start, end = situation.day.ends_of(round_.van)
    if kind == Kind.LEFT:
        if any(tick.kind == kind for tick in round_.ticks):
            raise PlanRefusedError(f"{van} has left already.")
        return round_, start
    if end is None:
        raise InputError("This tour ends at its last stop.")
    if round_.last_seen and round_.last_seen.kind == kind:
        raise PlanRefusedError(f"{van} has finished already.")
    return round_, end


def _as_given(situation: Situation, time: str) -> datetime.datetime:
    day, minutes = situation.day, parse_clock(time)
    if minutes < first_shift(day.vans.values(), day.scenario.start) - DAY / 2:
        # On a night shift, 01:30 is after midnight.
        minutes += DAY
    if (
        minutes > hours_of(day.customer_list, day)[1]
        or (at := moment_of(day.customer_list.date, minutes)) > timezone.now()
    ):
        raise InputError(f"{clock_with_day(minutes)} is still to come, or is after this day.")
    return at


def _in_its_turn(situation: Situation, round_: Round, kind: str, place: Place) -> datetime.datetime:
    """Before whatever the van has since gone on to, so that a forgotten stop does not seem to take it back there."""
    order = list(situation.day.arrivals(round_.van.id))
    beyond = order[order.index(place.id) + 1 :] if place.id in order else []
    own = [tick for tick in round_.ticks if tick.stop == place.id and tick.kind in Tick.AT_CUSTOMERS]
    since = [tick for tick in round_.ticks if not own or tick.at > own[-1].at]
    if own and since:
        return own[-1].at + _INSTANT
    later = (tick for tick in since if kind == Kind.LEFT or tick.kind == Kind.FINISHED or tick.stop in beyond)
    if kind != Kind.FINISHED and (following := next(later, None)):
        return following.at - _INSTANT
    if not situation.end.passed:
        return timezone.now()
    if round_.ticks:
        return round_.ticks[-1].at + _INSTANT
    return min(timezone.now(), moment_of(situation.day.customer_list.date, situation.day.departure(round_.van)))
