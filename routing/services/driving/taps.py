"""Taking what a phone sends, however late and however often."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.models.driving import Tick, minutes_into
from routing.models.places import places_to_json
from routing.services.driving.day import hours_of
from routing.services.driving.lessons import record_lessons
from routing.services.driving.links import Link
from routing.services.names import check_text

UNDO = "undo"
MOST_TICKS = 20_000
"""Of one van and list: several for each stop of the longest tour."""

# A smaller difference between the clocks is only the request's time on its way.
_CLOCKS_AGREE = datetime.timedelta(seconds=30)
# Runs that are searched for a stop which the plan no longer has.
_LATEST_RUNS = 20


@dataclass(frozen=True)
class Tap:
    key: str
    kind: str
    """One of `Tick.Kind`, or `undo`."""
    at: datetime.datetime
    """By the phone's clock."""
    stop: str = ""
    seal: str = ""
    note: str = ""
    undoes: str = ""
    """The key of an earlier tap."""


@transaction.atomic
def record_taps(link: Link, taps: Sequence[Tap], phone_clock: datetime.datetime | None = None) -> dict[str, str]:
    """By key, why a tap was refused. The others are stored, or were before.

    `phone_clock` is what the phone's clock read as it sent them, which shows how far that is off.
    """
    now, refused = timezone.now(), {}
    behind_by = now - phone_clock if phone_clock and abs(now - phone_clock) > _CLOCKS_AGREE else datetime.timedelta()
    for tap in taps:
        try:
            check_text([tap.key, tap.stop, tap.seal, tap.note, tap.undoes], "The tap")
            _record(link, tap, now, ago=max(now - tap.at - behind_by, datetime.timedelta()))
        except InputError as error:
            refused[tap.key] = str(error)
    if link.day:
        record_lessons(link.customer_list, link.vehicle, link.day.scenario.traffic.profile)
    return refused


def _record(link: Link, tap: Tap, now: datetime.datetime, ago: datetime.timedelta) -> None:
    customer_list = link.customer_list
    own = customer_list.ticks.filter(vehicle=link.vehicle)
    if tap.kind == UNDO:
        own.filter(key=tap.undoes).update(undone=True)
        return
    if own.filter(key=tap.key).exists():
        return
    if minutes_into(customer_list.date, now) - ago.total_seconds() / 60 < hours_of(customer_list, link.day)[0]:
        raise InputError(f"It was made before the day of this tour, {customer_list.date:%-d %B}.")
    if own.count() >= MOST_TICKS:
        raise InputError(f"A van takes up to {MOST_TICKS:,} taps a day.")
    place = _place_of(link, tap)
    fields = {"date": customer_list.date, "kind": tap.kind, "note": tap.note.strip(), "at": now - ago}
    fields["row"] = places_to_json([place])[0] if place else None
    customer_list.ticks.get_or_create(vehicle=link.vehicle, key=tap.key, defaults=fields)


def _place_of(link: Link, tap: Tap) -> Place | None:
    day = link.day
    if tap.kind == Tick.Kind.BREAK:
        return None
    if tap.kind in Tick.AT_CUSTOMERS:
        planned = day is not None and tap.stop in day.arrivals(link.vehicle)
        if not planned and not constant_time_compare(tap.seal, link.seal(tap.stop)):
            raise InputError("That is not a stop of this van.")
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
    return next(
        (place for each in (link.customer_list, *runs) for place in each.places() if place.id == key), Place(key)
    )
