"""An order's link: its list, a code for the order, and a signature on both. Nothing is stored."""

import datetime
import json
import re
from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.http import urlsafe_base64_encode

from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import terminal_ids
from routing.models import CustomerList
from routing.models.driving import moment_of
from routing.models.places import places_from_json
from routing.services.cities.vehicles import fleet_of

DAYS_AFTER = 7
"""A link works for so many days after its list's date."""

_SECRET = re.compile(r"([0-9]{1,18})-([\w-]{12})([\w-]{24})", re.ASCII)


@dataclass(frozen=True)
class OpenedLink:
    customer_list: CustomerList
    order: Place | None
    """None once the list no longer has it."""


def order_url(customer_list: CustomerList, order: str, origin: str) -> str:
    code = _code(customer_list, order)
    return origin + reverse("track", args=[f"{customer_list.pk}-{code}{_signature(customer_list.pk, code)}"])


def order_urls(customer_list: CustomerList, origin: str) -> dict[str, str]:
    """By id."""
    return {order.id: order_url(customer_list, order.id, origin) for order in orders_of(customer_list)}


def orders_of(customer_list: CustomerList) -> list[Place]:
    """With those that are cancelled."""
    terminals = {DEPOT, *terminal_ids(fleet_of(customer_list).vehicles)}
    return [place for place in customer_list.places() if place.id not in terminals and not place.is_end]


def expiry_of(customer_list: CustomerList) -> datetime.datetime:
    return moment_of(customer_list.date, (DAYS_AFTER + 1) * 24 * 60)


def open_order_link(secret: str) -> OpenedLink | None:
    """None if it is false or has expired. A false one is refused without a look at the database."""
    parts = _SECRET.fullmatch(secret)
    if not parts or not constant_time_compare(parts[3], _signature(int(parts[1]), parts[2])):
        return None
    customer_list = CustomerList.objects.filter(pk=parts[1]).first()
    if customer_list is None or timezone.now() >= expiry_of(customer_list):
        return None
    row = next((row for row in customer_list.rows if _code(customer_list, row["id"]) == parts[2]), None)
    return OpenedLink(customer_list, places_from_json([row])[0] if row else None)


def _code(customer_list: CustomerList, order: str) -> str:
    """With the time of creation, since a list's id can come round again after a restore."""
    return _signed("order", [customer_list.pk, customer_list.created.timestamp(), order], 9)


def _signature(list_id: int, code: str) -> str:
    return _signed("link", [list_id, code], 18)


def _signed(purpose: str, values: list[object], length: int) -> str:
    digest = salted_hmac(f"tdtsp.customer.{purpose}", json.dumps(values), algorithm="sha256").digest()
    return urlsafe_base64_encode(digest[:length])
