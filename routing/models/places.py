"""How places and vehicles are kept in JSON columns."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from typing import Any

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle

_BLANK = Place("")
_ALWAYS_KEPT = {"id", "name", "address", "lat", "lon", "service_minutes", "window_start", "window_end", "extra"}


def places_to_json(places: Iterable[Place]) -> list[dict[str, Any]]:
    """Fields that few days use are kept only where they are set."""
    return [
        _to_json(
            {
                field.name: getattr(place, field.name)
                for field in fields(place)
                if field.name in _ALWAYS_KEPT or getattr(place, field.name) != getattr(_BLANK, field.name)
            }
        )
        for place in places
    ]


def places_from_json(stored: Iterable[dict[str, Any]]) -> list[Place]:
    return [Place(**_from_json(values)) for values in stored]


def vehicles_to_json(vehicles: Iterable[Vehicle]) -> list[dict[str, Any]]:
    return [_to_json(asdict(vehicle)) for vehicle in vehicles]


def vehicles_from_json(stored: Iterable[dict[str, Any]]) -> list[Vehicle]:
    return [Vehicle(**_from_json(values)) for values in stored]


def _to_json(values: Mapping[str, Any]) -> dict[str, Any]:
    # PostgreSQL does not keep the order of keys, and the driver sheet shows extra columns in the file's order.
    return {name: list(value.items()) if isinstance(value, dict) else value for name, value in values.items()}


def _from_json(values: Mapping[str, Any]) -> dict[str, Any]:
    kinds = {"extra": dict, "loads": dict, "pickups": dict, "capacities": dict, "skills": tuple}
    return {name: kinds[name](value) if name in kinds else value for name, value in values.items()}
