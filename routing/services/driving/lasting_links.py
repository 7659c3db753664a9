"""A van's link for every day. It opens the van's tour of the moment, as that day's own link would."""

import datetime
import json
import re
import secrets
from dataclasses import dataclass, replace

from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.http import urlsafe_base64_encode

from routing.engine.errors import InputError
from routing.models import City, LastingLink
from routing.models.driving import moment_of
from routing.services.driving.closed import end_of
from routing.services.driving.day import ONLY_VAN, chosen_day, hours_of
from routing.services.driving.links import DEAD, PAGE, DeadLinkError, Link, links_of, signed
from routing.services.driving.situation import situation_of
from routing.services.driving.taps import LATE_TAPS

_SECRET = re.compile(r"c([0-9]{1,18})\.([\w-]+)\.[\w-]{22}", re.ASCII)
_TOUR = re.compile(r"([0-9]{1,18})\.([0-9]{4}-[0-9]{2}-[0-9]{2})\.[\w-]{22}", re.ASCII)
# A tour can last for more than a day, and may begin before the midnight of its date.
_DAYS_BACK, _DAYS_AHEAD = datetime.timedelta(days=2), datetime.timedelta(days=1)
_LATEST_LISTS = 5


@dataclass(frozen=True)
class VanLink:
    city: City
    vehicle: str
    nonce: str
    """Empty while the van has no lasting link."""

    @property
    def secret(self) -> str:
        signature = signed("lasting", json.dumps([self.city.pk, self.vehicle, self.nonce]))
        return f"c{self.city.pk}.{urlsafe_base64_encode(self.vehicle.encode())}.{signature}"

    @property
    def path(self) -> str | None:
        return f"{PAGE}#{self.secret}" if self.nonce else None

    def tours_now(self) -> list[Link]:
        """The one to drive comes first. A list that is only a van's tour opened from a plan is none."""
        now, today = timezone.now(), timezone.localdate()
        lists = self.city.lists.filter(date__range=(today - _DAYS_BACK, today + _DAYS_AHEAD))
        going = [each for each in lists.exclude(fleet_choice__is_van_day=True).defer("rows") if not end_of(each).passed]
        own = [link for each in going for link in links_of(each) if link.vehicle == self.vehicle]
        begun = [link for link in own if now >= _begins(link)]
        return sorted(begun, key=_turn) if len(begun) > 1 else begun

    def tour(self, name: str) -> Link:
        """The one that a phone was shown under this name, to take its taps and images. Raises `InputError`."""
        unknown = InputError("It was not made on a tour of this van, or that tour has been deleted.")
        parts = _TOUR.fullmatch(name)
        if not parts or not (customer_list := self.city.lists.defer("rows").filter(pk=parts[1]).first()):
            raise unknown
        link = Link(customer_list, self.vehicle, "", False, None)
        try:
            # The list may have been moved on to the next day since.
            customer_list.date = datetime.date.fromisoformat(parts[2])
        except ValueError:
            raise unknown from None
        if not constant_time_compare(name, link.tour):
            raise unknown
        if timezone.now() >= link.expires + LATE_TAPS:
            raise InputError(f"Its tour was more than {LATE_TAPS.days} days ago.")
        return link


def is_lasting(secret: str) -> bool:
    return secret.startswith("c")


def open_lasting_link(secret: str) -> VanLink:
    """Raises `DeadLinkError`, in words for the driver."""
    parts = _SECRET.fullmatch(secret)
    for row in LastingLink.objects.filter(city=int(parts[1])).select_related("city") if parts else ():
        if constant_time_compare(secret, (link := VanLink(row.city, row.vehicle, row.nonce)).secret):
            return link
    raise DeadLinkError(DEAD)


def lasting_links_of(city: City) -> list[VanLink]:
    """For the city's vans, those of its latest plans, and any other that has a link."""
    nonces = dict(city.lasting_links.order_by("pk").values_list("vehicle", "nonce"))
    days = filter(None, map(chosen_day, city.lists.defer("rows")[:_LATEST_LISTS]))
    vans = [*city.vehicles.values_list("key", flat=True), *(van for day in days for van in day.vans)] or [ONLY_VAN]
    return [VanLink(city, van, nonces.get(van, "")) for van in dict.fromkeys([*vans, *nonces])]


def renew_lasting_link(city: City, vehicle: str) -> VanLink:
    """Any older one stops working."""
    link = replace(_link_of(city, vehicle), nonce=secrets.token_hex(16))
    LastingLink.objects.update_or_create(city=city, vehicle=vehicle, defaults={"nonce": link.nonce})
    return link


def revoke_lasting_link(city: City, vehicle: str) -> VanLink:
    link = _link_of(city, vehicle)
    city.lasting_links.filter(vehicle=vehicle).delete()
    return replace(link, nonce="")


def _link_of(city: City, vehicle: str) -> VanLink:
    for link in lasting_links_of(city):
        if link.vehicle == vehicle:
            return link
    raise InputError(f"{vehicle or 'That'} is not a van of {city}.")


def _begins(link: Link) -> datetime.datetime:
    return moment_of(link.customer_list.date, hours_of(link.customer_list, link.day)[0])


def _turn(link: Link) -> tuple[object, ...]:
    """A tour that is under way, then those still to drive by their start, then those that are over."""
    customer_list = link.customer_list
    round_ = situation_of(customer_list, link.day).round_of(link.vehicle) if link.day else None
    over = not round_ or not round_.visits or round_.finished
    return over, not (round_ and round_.ticks), customer_list.date, customer_list.start, -customer_list.pk
