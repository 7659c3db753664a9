"""A driver's link: a signature on a list, its date and one van.

So reading a page stores nothing, a copy of the database holds no link, and a link outlives a change of plan.
"""

import datetime
import json
import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode

from routing.engine.errors import InputError
from routing.models import CustomerList
from routing.models.driving import DriverLink, moment_of
from routing.services.driving.day import PlannedDay, chosen_day, hours_of
from routing.services.driving.history import sendings_of
from routing.services.driving.situation import rounds_of

PAGE = "/static/driver/index.html"
"""The same for everyone. The secret follows in the fragment, which browsers send to no server, log or other site."""

EXPIRED = "This link has expired."
DEAD = "This link does not work. Ask your planner for a new one."

_SECRET = re.compile(r"([0-9]{1,18})\.([\w-]+)\.[\w-]{22}", re.ASCII)


class DeadLinkError(InputError):
    pass


@dataclass(frozen=True)
class Link:
    customer_list: CustomerList
    vehicle: str
    nonce: str
    revoked: bool
    day: PlannedDay | None
    """By the chosen plan, if the list has one."""

    @property
    def expires(self) -> datetime.datetime:
        return moment_of(self.customer_list.date, hours_of(self.customer_list, self.day)[1])

    @property
    def state(self) -> str:
        return "expired" if timezone.now() >= self.expires else "revoked" if self.revoked else "active"

    @property
    def secret(self) -> str:
        van = urlsafe_base64_encode(self.vehicle.encode())
        return f"{self.customer_list.pk}.{van}.{self._signature('link', self.nonce)}"

    @property
    def path(self) -> str | None:
        return f"{PAGE}#{self.secret}" if self.state == "active" else None

    @property
    def tour(self) -> str:
        """Names the list and its date, and shows later that this van was given them."""
        return f"{self.customer_list.pk}.{self.customer_list.date.isoformat()}.{self._signature('tour', '')}"

    def seal(self, stop: str) -> str:
        """Shows later that this van was given the stop: a phone without signal does not hear of a new plan."""
        return self._signature("stop", stop)

    def _signature(self, purpose: str, value: str) -> str:
        day = self.customer_list
        return signed(purpose, json.dumps([day.pk, day.created.timestamp(), day.date.isoformat(), self.vehicle, value]))


def signed(purpose: str, text: str) -> str:
    return urlsafe_base64_encode(salted_hmac(f"tdtsp.driver.{purpose}", text, algorithm="sha256").digest()[:16])


def links_of(customer_list: CustomerList) -> list[Link]:
    """One for each van that has stops in the chosen plan, or ticks; then for those that an earlier plan sent out."""
    day = chosen_day(customer_list)
    driving = [each.van.id for each in rounds_of(customer_list, day)] if day else []
    earlier = [van for each in sendings_of(customer_list) for van, tour in each.tours.items() if tour["arrivals"]]
    return _links(customer_list, day, dict.fromkeys([*driving, *earlier]))


def open_link(secret: str, grace: datetime.timedelta = datetime.timedelta()) -> Link:
    """Raises `DeadLinkError`, in words for the driver. For the `grace` after it has expired, it still opens."""
    dead = DeadLinkError(DEAD)
    parts = _SECRET.fullmatch(secret)
    if not parts or not (customer_list := CustomerList.objects.defer("rows").filter(pk=parts[1]).first()):
        raise dead
    try:
        vehicle = urlsafe_base64_decode(parts[2]).decode()
    except ValueError:
        raise dead from None
    # The signature comes first, so that a stranger's request does not load the plan.
    link = _links(customer_list, None, [vehicle])[0]
    if link.revoked or not constant_time_compare(secret, link.secret):
        raise dead
    link = replace(link, day=chosen_day(customer_list))
    if timezone.now() >= link.expires + grace:
        raise DeadLinkError(EXPIRED)
    return link


def revoke_link(customer_list: CustomerList, vehicle: str) -> Link:
    return _change(customer_list, vehicle, revoked=True)


def renew_link(customer_list: CustomerList, vehicle: str) -> Link:
    """The old one stops working."""
    return _change(customer_list, vehicle, revoked=False)


def _change(customer_list: CustomerList, vehicle: str, revoked: bool) -> Link:
    day = chosen_day(customer_list)
    if vehicle not in {*(day.vans if day else ()), *(link.vehicle for link in links_of(customer_list))}:
        raise InputError(f"{vehicle or 'That'} is not a van of the chosen plan of {customer_list}.")
    changed = {"nonce": secrets.token_hex(16), "revoked": revoked}
    DriverLink.objects.update_or_create(customer_list=customer_list, vehicle=vehicle, defaults=changed)
    return _links(customer_list, day, [vehicle])[0]


def _links(customer_list: CustomerList, day: PlannedDay | None, vans: Iterable[str]) -> list[Link]:
    stored = {row.vehicle: (row.nonce, row.revoked) for row in customer_list.driver_links.all()}
    return [Link(customer_list, van, *stored.get(van, ("", False)), day) for van in vans]
