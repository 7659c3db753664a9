"""What a phone asks for with its secret, whether that is a day's link or a lasting one."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from django.utils import timezone
from django.utils.formats import date_format

from routing.engine.errors import InputError
from routing.engine.model.clock import clock
from routing.services.driving.closed import end_of
from routing.services.driving.day import ONLY_VAN
from routing.services.driving.lasting_links import VanLink, is_lasting, open_lasting_link
from routing.services.driving.links import Link, open_link
from routing.services.driving.phone import PhoneDay, phone_day
from routing.services.driving.taps import Tap, record_taps

AnyLink = Link | VanLink


def open_any_link(secret: str, grace: datetime.timedelta) -> AnyLink:
    """`grace` is as for `open_link`."""
    return open_lasting_link(secret) if is_lasting(secret) else open_link(secret, grace)


def day_for(link: AnyLink, wanted: str = "") -> PhoneDay:
    """Of a van's several tours today, the `wanted` one. No other day's can be asked for."""
    if isinstance(link, Link):
        return replace(phone_day(link), now=timezone.now())
    tours = link.tours_now()
    if not tours:
        today, vehicle = date_format(timezone.localdate(), "l j F"), "" if link.vehicle == ONLY_VAN else link.vehicle
        return PhoneDay(link.city.name, today, vehicle, now=timezone.now())
    shown = next((each for each in tours if each.tour == wanted), tours[0])
    others = [(each.tour, _title(each)) for each in tours if each is not shown]
    return replace(phone_day(shown), until=end_of(shown.customer_list).at, other_tours=others, now=timezone.now())


def tour_for(link: AnyLink, tour: str) -> Link:
    """The one that a tap or an image belongs to. Raises `InputError`."""
    if isinstance(link, Link):
        if tour not in ("", link.tour):
            raise InputError("It was made on another day's tour.")
        return link
    if not tour:
        raise InputError("With a lasting link, it must name its tour.")
    return link.tour(tour)


def take_taps(link: AnyLink, taps: Sequence[Tap], phone_clock: datetime.datetime | None) -> dict[str, str]:
    """As `record_taps`, each tap on the tour that it was made on."""
    refused: dict[str, str] = {}
    for tour, group in groupby(taps, key=lambda tap: tap.tour):
        made = list(group)
        try:
            refused |= record_taps(tour_for(link, tour), made, phone_clock)
        except InputError as error:
            refused |= {tap.key: str(error) for tap in made}
    return refused


def _title(link: Link) -> str:
    return f"{link.customer_list.name}, {clock(link.customer_list.start)}"
