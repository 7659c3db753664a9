"""How places and vehicles are kept in JSON columns."""

from collections.abc import Iterable, Mapping
from typing import Any

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.field import Kind, given_values
from routing.formats.fields.places import OF_PLACE
from routing.formats.fields.vehicles import OF_VEHICLE

# Any other field is kept only where it is set, so that a new one changes nothing that is stored or hashed.
_ALWAYS_OF_PLACE = ("id", "name", "address", "lat", "lon", "service_minutes", "window_start", "window_end", "extra")
ALWAYS_OF_VEHICLE = (
    *("id", "capacities", "shift_start", "latest_start", "shift_end", "max_minutes", "start", "end"),
    *("break_minutes", "break_start", "break_end", "skills", "fixed_minutes", "group"),
)
_CONTAINERS = {Kind.AMOUNTS: dict, Kind.WORDS: tuple}
_TYPES = {field.name: _CONTAINERS[field.kind] for field in (*OF_PLACE, *OF_VEHICLE) if field.kind in _CONTAINERS}
_TYPES["extra"] = dict


def places_to_json(places: Iterable[Place]) -> list[dict[str, Any]]:
    return [_to_json(place, _ALWAYS_OF_PLACE) for place in places]


def places_from_json(stored: Iterable[dict[str, Any]]) -> list[Place]:
    return [Place(**_from_json(values)) for values in stored]


def vehicles_to_json(vehicles: Iterable[Vehicle]) -> list[dict[str, Any]]:
    return [_to_json(vehicle, ALWAYS_OF_VEHICLE) for vehicle in vehicles]


def vehicles_from_json(stored: Iterable[dict[str, Any]]) -> list[Vehicle]:
    return [Vehicle(**_from_json(values)) for values in stored]


def _to_json(thing: Place | Vehicle, always: Iterable[str]) -> dict[str, Any]:
    values = {name: getattr(thing, name) for name in always} | given_values(thing)
    # PostgreSQL does not keep the order of keys, and the driver sheet shows extra columns in the file's order.
    return {name: list(value.items()) if isinstance(value, dict) else value for name, value in values.items()}


def _from_json(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _TYPES[name](value) if name in _TYPES else value for name, value in values.items()}
