"""Adding, changing and removing a list's customers, by id. Runs keep their own copy, so they stay as they were."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.parts import MOST_PARTS, split_order
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import customer_indices
from routing.engine.model.vehicle import terminal_ids
from routing.formats.values.ids import parse_id
from routing.models import CustomerList
from routing.services.cities.vehicles import fleets_of
from routing.services.edits import version_of
from routing.services.lists.guesses import without_stale_guess
from routing.services.names import check_text
from routing.services.plans.chosen import is_under_way

WINDOWS = (("window_start", "window_end"), ("window2_start", "window2_end"))
_PAIRS = (("lat", "lon"), *WINDOWS)


class CustomerGoneError(InputError):
    def __init__(self, key: str) -> None:
        super().__init__(f"The customer {key} is no longer in the list.")


class CustomerConflictError(InputError):
    """The customer is no longer as the editor saw it."""

    def __init__(self, current: Place) -> None:
        self.current = current
        super().__init__(f"Someone else has changed {current.label} in the meantime, so nothing was saved.")


def find_customer(customer_list: CustomerList, key: str, version: str | None = None) -> Place:
    places = customer_list.places()
    return places[_position(places, key, version)]


def customer_counts(lists: Sequence[CustomerList]) -> dict[int, int]:
    """By list id, without the rows where its vans start or end."""
    counts = {each.pk: each.customer_count for each in lists}
    fleets = {pk: fleet for pk, fleet in fleets_of(lists).items() if terminal_ids(fleet.vehicles)}
    for each in CustomerList.objects.filter(pk__in=fleets):
        places = [Place(DEPOT), *(place for place in each.places() if place.id != DEPOT)]
        counts[each.pk] = len(customer_indices(places, fleets[each.pk].vehicles))
    return counts


def new_customer(given: Mapping[str, Any], site: Place | None) -> Place:
    """The fields that are `given`, and the others from the site with that id. Half a pair is not completed."""
    blanks = {name: None for pair in _PAIRS if given.keys() & set(pair) for name in pair}
    base = site or Place("")
    return replace(base, **{**blanks, **given, "extra": base.extra | given.get("extra", {})})


def add_customer(customer_list: CustomerList, place: Place) -> Place:
    with _editing(customer_list) as places:
        places.append(_checked(place, places))
    return places[-1]


def change_customer(customer_list: CustomerList, key: str, place: Place, version: str | None = None) -> Place:
    """`place` may have a new id. With the `version` that the editor saw, another's edit since is a conflict."""
    with _editing(customer_list) as places:
        at = _position(places, key, version)
        if parse_id(place.id) != key and is_under_way(customer_list.pk):
            raise InputError(f"Drivers' ticks name {places[at].label} by its id, so that cannot change on the road.")
        place = without_stale_guess(places[at], place)
        places[at] = _checked(place, places[:at] + places[at + 1 :])
        customer_list.left_out = [places[at].id if each == key else each for each in customer_list.left_out]
    return places[at]


def remove_customer(customer_list: CustomerList, key: str, version: str | None = None) -> None:
    with _editing(customer_list) as places:
        del places[_position(places, key, version)]


def split_customer(customer_list: CustomerList, key: str, parts: int) -> list[Place]:
    """An order that is too large for any van becomes so many smaller ones at its door."""
    if not 2 <= parts <= MOST_PARTS:
        raise InputError(f"An order can be split into 2 to {MOST_PARTS} parts.")
    with _editing(customer_list) as places:
        at = _position(places, key, None)
        if not any([*places[at].loads.values(), *places[at].pickups.values()]):
            raise InputError(f"{places[at].label} has no load to split.")
        if any(place.pickup_from == key for place in places):
            raise InputError(f"Other orders are collected at {places[at].label}, so split those instead.")
        if customer_list.ticks.filter(row__id=key, date=customer_list.date, undone=False).exists():
            raise InputError(f"A driver has been to {places[at].label}, so it cannot be split.")
        found = [_checked(part, places) for part in split_order(places[at], parts)]
        places[at : at + 1] = found
    return found


def window_faults(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The field and a sentence for each window that runs backwards."""
    for opens, closes in WINDOWS:
        if values.get(opens) is not None and values.get(closes) is not None and values[closes] < values[opens]:
            yield closes, "The window ends before it starts. Write 02:30 on the next day as 26:30."


def free_id(text: str, taken: set[str]) -> str:
    if not (key := parse_id(text)):
        raise InputError("The id is empty.")
    if key in taken:
        raise InputError(f"The id {key} is already in use here.")
    return key


@contextmanager
def _editing(customer_list: CustomerList) -> Iterator[list[Place]]:
    """The list's places as stored now, held against other edits and saved afterwards."""
    columns = ["rows", "customer_count", "left_out"]
    with transaction.atomic():
        customer_list.refresh_from_db(fields=columns, from_queryset=CustomerList.objects.select_for_update(no_key=True))
        places = customer_list.places()
        yield places
        customer_list.set_places(places)
        customer_list.save(update_fields=columns)


def _position(places: list[Place], key: str, version: str | None) -> int:
    at = next((k for k, place in enumerate(places) if place.id == key), None)
    if at is None:
        raise CustomerGoneError(key)
    if version is not None and version != version_of(places[at]):
        raise CustomerConflictError(places[at])
    return at


def _checked(place: Place, others: list[Place]) -> Place:
    check_text(json.loads(json.dumps(asdict(place))), "The customer")
    if (place.lat is None) != (place.lon is None):
        raise InputError("Give both latitude and longitude.")
    if place.lat == place.lon == 0:
        raise InputError("0, 0 is in the Atlantic: it usually means that the position is missing.")
    if fault := next(window_faults(vars(place)), None):
        raise InputError(fault[1])
    return replace(place, id=free_id(place.id, {other.id for other in others}))
