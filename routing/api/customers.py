"""A list's customers, one at a time. Ids are users' text, such as `A/7` or `..`, so they go in the query."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Status

from routing.api.common import Body, PlaceOut, find
from routing.api.declared import as_held, schema_of
from routing.engine.model.place import Place
from routing.formats.fields.places import OF_PLACE
from routing.formats.values.ids import parse_id
from routing.models import CustomerList
from routing.services.lists import customers
from routing.services.lists.locating import locate_customer

router = Router(tags=["Customer lists"])

_OfADay = schema_of([field for field in OF_PLACE if field.daily], Place(""))
_Editable = schema_of([field for field in OF_PLACE if field.editable], Place(""), Body)


class CustomerOut(_OfADay, PlaceOut):  # type: ignore[misc, valid-type]
    version: str = Field(description="Changes whenever the customer does.")

    @staticmethod
    def resolve_version(place: Place) -> str:
        return customers.version_of(place)


class CustomerIn(_Editable):  # type: ignore[misc, valid-type]
    extra: dict[str, str] = Field(default={}, description="By heading. Other headings stay; empty text removes one.")

    def given(self) -> dict[str, Any]:
        """The fields that were sent, as a place holds them."""
        return as_held(self.model_dump(exclude_unset=True), OF_PLACE)


@router.post("/lists/{int:pk}/customers", response={201: CustomerOut})
def add_customer(request: HttpRequest, pk: int, body: CustomerIn, keep_position: bool = False) -> Status:
    """An address is enough: it is looked up. With a site's id or address, what is not sent comes from that site."""
    customer_list = find(CustomerList, pk)
    site = next((site for site in customer_list.city.places() if site.id == parse_id(body.id)), None)
    place = locate_customer(customer_list, customers.new_customer(body.given(), site), None, keep_position)
    return Status(201, customers.add_customer(customer_list, place))


@router.get("/lists/{int:pk}/customer", response=CustomerOut)
def get_customer(request: HttpRequest, pk: int, id: str) -> Place:
    return customers.find_customer(find(CustomerList, pk), id)


@router.patch("/lists/{int:pk}/customer", response=CustomerOut)
def change_customer(
    request: HttpRequest, pk: int, id: str, body: CustomerIn, version: str | None = None, keep_position: bool = False
) -> Place:
    """Changes the fields that are sent. With the `version` that you read, another's edit since then gives 409.

    A new address without a new position is looked up, unless `keep_position` says that it is the same place.
    """
    customer_list = find(CustomerList, pk)
    # Looking an address up must hold no lock. If the customer changes meanwhile, the edit is made on top of that.
    while True:
        place = customers.find_customer(customer_list, id, version)
        changed = replace(place, **{**body.given(), "extra": place.extra}).with_notes(body.extra)
        changed = locate_customer(customer_list, changed, place, keep_position)
        with suppress(customers.CustomerConflictError):
            return customers.change_customer(customer_list, id, changed, customers.version_of(place))
        customer_list.refresh_from_db()


@router.post("/lists/{int:pk}/customer/split", response={201: list[CustomerOut]})
def split_customer(request: HttpRequest, pk: int, id: str, parts: int) -> Status:
    """Replaces an order that is too large for any van by so many smaller ones."""
    return Status(201, customers.split_customer(find(CustomerList, pk), id, parts))


@router.delete("/lists/{int:pk}/customer", response={204: None})
def remove_customer(request: HttpRequest, pk: int, id: str, version: str | None = None) -> None:
    customers.remove_customer(find(CustomerList, pk), id, version)
