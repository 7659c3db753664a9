"""Taking what a phone sends, however late and however often."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.models.driving import Tick, minutes_into, moment_of
from routing.models.places import places_to_json
from routing.services.driving.day import chosen_day, hours_of
from routing.services.driving.handovers import handovers_from_json
from routing.services.driving.history import sendings_of
from routing.services.driving.lessons import record_lessons
from routing.services.driving.links import EXPIRED, Link
from routing.services.driving.news import confirm, knew_it_was_gone, loads_known
from routing.services.driving.proofs import add_proof
from routing.services.driving.situation import Situation, situation_of
from routing.services.names import check_text
from routing.services.plans.chosen import lock_list

UNDO, HEARD = "undo", "heard"
MOST_TICKS = 20_000
"""Of one van and list: several for each stop of the longest tour."""
LATE_TAPS = datetime.timedelta(days=7)
"""For so long an expired link still delivers the taps that were made before it expired. It shows nothing."""

# A smaller difference between the clocks is only the request's time on its way.
_CLOCKS_AGREE = datetime.timedelta(seconds=30)
# Runs that are searched for a stop which the plan no longer has.
_LATEST_RUNS = 20


@dataclass(frozen=True)
class Tap:
    key: str
    kind: str
    """One of `Tick.Kind`, `undo` or `heard`."""
    at: datetime.datetime
    """By the phone's clock."""
    stop: str = ""
    seal: str = ""
    note: str = ""
    undoes: str = ""
    """The key of an earlier tap."""
    edition: int | None = None
    """Of the day that the phone showed. Without it, the phone is taken to have had all that was sent to it."""
    tour: str = ""
    """Of the day that the phone showed. A lasting link needs it."""
    clock_behind: float | None = None
    """The seconds by which the phone knew its clock to be behind when the tap was made."""
    name: str = ""
    signature: bool = False
    photos: int = 0
    """These three are its proof. The images follow."""


@transaction.atomic
def record_taps(link: Link, taps: Sequence[Tap], phone_clock: datetime.datetime | None = None) -> dict[str, str]:
    """By key, why a tap was refused. The others are stored, or were before.

    `phone_clock` is what the phone's clock read as it sent them, which shows how far that is off.
    """
    # A tick and a new plan come one after the other, so that neither misses the other.
    lock_list(link.customer_list.pk)
    day = chosen_day(link.customer_list)
    # A list that has been moved on no longer has the plan of the date that these taps are from.
    link = replace(link, day=day if day and day.customer_list.date == link.customer_list.date else None)
    situation = situation_of(link.customer_list, link.day) if link.day else None
    now, refused = timezone.now(), {}
    behind_by = now - phone_clock if phone_clock and abs(now - phone_clock) > _CLOCKS_AGREE else datetime.timedelta()
    for tap in taps:
        try:
            check_text([tap.key, tap.stop, tap.seal, tap.note, tap.undoes, tap.name], "The tap")
            _record(link, situation, tap, now, _age(link, tap, now, behind_by))
        except InputError as error:
            refused[tap.key] = str(error)
    if link.day:
        record_lessons(link.customer_list, link.vehicle, link.day.scenario.traffic.profile)
    return refused


def _age(link: Link, tap: Tap, now: datetime.datetime, behind_by: datetime.timedelta) -> datetime.timedelta:
    """`behind_by` is the error of the phone's clock now. It may have had another when the tap was made."""
    by_clock_now, none = now - tap.at - behind_by, datetime.timedelta()
    if tap.clock_behind is None:
        return max(by_clock_now, none)
    by_clock_then = now - tap.at - datetime.timedelta(seconds=tap.clock_behind)
    ages = [by_clock_now] if abs(by_clock_then - by_clock_now) <= _CLOCKS_AGREE else [by_clock_then, by_clock_now]
    oldest = now - moment_of(link.customer_list.date, hours_of(link.customer_list, link.day)[0])
    # If neither puts it in its day, the clock was set more than once. The tap then counts from when it came in.
    return max(next((age for age in ages if -_CLOCKS_AGREE <= age <= oldest), none), none)


def _record(link: Link, situation: Situation | None, tap: Tap, now: datetime.datetime, ago: datetime.timedelta) -> None:
    customer_list = link.customer_list
    own = customer_list.ticks.filter(vehicle=link.vehicle)
    if now - ago >= link.expires:
        raise InputError(EXPIRED)
    if tap.kind == UNDO:
        own.filter(key=tap.undoes).update(undone=True)
        return
    if tap.kind == HEARD:
        confirm(customer_list, link.vehicle, tap.edition)
        return
    if own.filter(key=tap.key).exists():
        return
    if minutes_into(customer_list.date, now) - ago.total_seconds() / 60 < hours_of(customer_list, link.day)[0]:
        raise InputError(f"It was made before the day of this tour, {customer_list.date:%-d %B}.")
    if own.count() >= MOST_TICKS:
        raise InputError(f"A van takes up to {MOST_TICKS:,} taps a day.")
    # A phone that names its edition may have set out without hearing of that, and its taps then say what happened.
    if situation and tap.edition is None and _was_stood_down(link, situation, now - ago):
        raise InputError("This van has no stops in the plan. Ring your planner.")
    if tap.kind in Tick.AT_CUSTOMERS and not _was_given(link, situation, tap, now - ago):
        raise InputError("That is not a stop of this van.")
    place = _place_of(link, tap)
    fields = {"date": customer_list.date, "kind": tap.kind, "note": tap.note.strip(), "at": now - ago}
    fields["row"] = places_to_json([place])[0] if place else None
    if not own.filter(date=customer_list.date, undone=False).exclude(kind=Tick.Kind.BREAK).exists():
        fields["loads"] = loads_known(customer_list, link.vehicle, tap.edition)
    tick = customer_list.ticks.create(vehicle=link.vehicle, key=tap.key, **fields)
    add_proof(tick, tap.name.strip(), tap.signature, tap.photos)


def _was_stood_down(link: Link, situation: Situation, at: datetime.datetime) -> bool:
    """Whether the van was dropped from the plan before it set out."""
    sent = [each for each in situation.sendings if each.at <= at] or situation.sendings[:1]
    had_stops = any(each.tours.get(link.vehicle, {}).get("arrivals") for each in sent[-1:])
    has_ticked = link.customer_list.ticks.filter(vehicle=link.vehicle, date=link.customer_list.date, undone=False)
    return not (had_stops or situation.round_of(link.vehicle).visits or has_ticked.exists())


def _was_given(link: Link, situation: Situation | None, tap: Tap, at: datetime.datetime) -> bool:
    """A stop that has left the van is still its own for as long as its phone has not heard of that."""
    if situation:
        planned = link.vehicle if tap.stop in situation.day.arrivals(link.vehicle) else None
        if situation.van_of.get(tap.stop, planned) == link.vehicle:
            return True
    sealed = constant_time_compare(tap.seal, link.seal(tap.stop))
    return sealed and not knew_it_was_gone(link.customer_list, link.vehicle, tap.stop, at, tap.edition)


def _place_of(link: Link, tap: Tap) -> Place | None:
    day = link.day
    if tap.kind == Tick.Kind.BREAK:
        return None
    if tap.kind in Tick.AT_CUSTOMERS:
        return _find(link, tap.stop)
    if day is None:
        return _find(link, DEPOT)
    start, end = day.ends_of(day.vans.get(link.vehicle, Vehicle(link.vehicle)))
    if tap.kind == Tick.Kind.LEFT:
        return start
    if end is None:
        raise InputError("This tour ends at its last stop.")
    return end


def _find(link: Link, key: str) -> Place:
    if link.day and key in link.day.places:
        return link.day.places[key]
    runs = link.customer_list.runs.only("rows", "customer_list")[:_LATEST_RUNS]
    handovers = handovers_from_json(each for sending in sendings_of(link.customer_list) for each in sending.handovers)
    earlier = chain(
        (place for handover in handovers for _, place in handover.sides),
        link.customer_list.places(),
        (place for run in runs for place in run.places()),
    )
    return next((place for place in earlier if place.id == key), Place(key))
