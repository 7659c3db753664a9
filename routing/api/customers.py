"""A list's customers, one at a time. Ids are users' text, such as `A/7` or `..`, so they go in the query."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated, Any

from django.db import transaction
from django.http import HttpRequest
from ninja import Field, Router, Status
from ninja.errors import HttpError

from routing.api.common import Body, ClockIn, ClockOut, PlaceOut, clock_if_given, find
from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.formats.values.ids import parse_id
from routing.models import CustomerList
from routing.services.lists import customers

router = Router(tags=["Customer lists"])

Amounts = dict[str, Annotated[float, Field(ge=0)]]


class CustomerOut(PlaceOut):
    window2_start: ClockOut | None
    window2_end: ClockOut | None
    setup_minutes: float
    loads: dict[str, float]
    pickups: dict[str, float]
    skills: list[str]
    vehicle: str
    priority: float
    is_end: bool = Field(description="Tours end here, and it is no customer.")
    version: str = Field(description="Changes whenever the customer does.")

    @staticmethod
    def resolve_version(place: Place) -> str:
        return customers.version_of(place)


class CustomerIn(Body):
    id: str = ""
    name: str = ""
    address: str = ""
    lat: float | None = Field(default=None, ge=-90, le=90)
    lon: float | None = Field(default=None, ge=-180, le=180)
    service_minutes: float = Field(default=0, ge=0, le=DAY)
    window_start: ClockIn | None = None
    window_end: ClockIn | None = None
    window2_start: ClockIn | None = None
    window2_end: ClockIn | None = None
    setup_minutes: float = Field(default=0, ge=0, le=DAY)
    loads: Amounts = Field(default={}, description='By kind, such as {"kg": 20}; "" is a plain amount.')
    pickups: Amounts = {}
    skills: list[str] = []
    vehicle: str = ""
    priority: float = 0
    extra: dict[str, str] = Field(default={}, description="By heading. Other headings stay; empty text removes one.")

    def given(self) -> dict[str, Any]:
        """The fields that were sent, as a place holds them."""
        sent = self.model_dump(exclude_unset=True)
        clocks = {name: clock_if_given(sent[name]) for pair in customers.WINDOWS for name in pair if name in sent}
        return sent | clocks | ({"skills": tuple(self.skills)} if "skills" in sent else {})


@router.post("/lists/{int:pk}/customers", response={201: CustomerOut})
def add_customer(request: HttpRequest, pk: int, body: CustomerIn) -> Status:
    """With the id of one of the city's sites, what is not sent comes from that site."""
    customer_list = find(CustomerList, pk)
    site = next((site for site in customer_list.city.places() if site.id == parse_id(body.id)), None)
    return Status(201, customers.add_customer(customer_list, customers.new_customer(body.given(), site)))


@router.get("/lists/{int:pk}/customer", response=CustomerOut)
def get_customer(request: HttpRequest, pk: int, id: str) -> Place:
    with _refusals():
        return customers.find_customer(find(CustomerList, pk), id)


@router.patch("/lists/{int:pk}/customer", response=CustomerOut)
@transaction.atomic
def change_customer(request: HttpRequest, pk: int, id: str, body: CustomerIn, version: str | None = None) -> Place:
    """Changes the fields that are sent. With the `version` that you read, another's edit since then gives 409."""
    customer_list = find(CustomerList.objects.select_for_update(no_key=True), pk)
    with _refusals():
        place = customers.find_customer(customer_list, id)
        extra = {heading: text for heading, text in (place.extra | body.extra).items() if text}
        changed = replace(replace(place, **body.given()), extra=extra)
        return customers.change_customer(customer_list, id, changed, version)


@router.delete("/lists/{int:pk}/customer", response={204: None})
def remove_customer(request: HttpRequest, pk: int, id: str, version: str | None = None) -> Status:
    with _refusals():
        customers.remove_customer(find(CustomerList, pk), id, version)
    return Status(204, None)


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except customers.CustomerGoneError as error:
        raise HttpError(404, str(error)) from error
    except customers.CustomerConflictError as error:
        raise HttpError(409, str(error)) from error
