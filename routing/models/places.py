"""How places are kept in JSON columns."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from routing.engine.place import Place


def places_to_json(places: Iterable[Place]) -> list[dict[str, Any]]:
    # PostgreSQL does not keep the order of keys, and the driver sheet shows extra columns in the file's order.
    return [{**asdict(place), "extra": list(place.extra.items())} for place in places]


def places_from_json(stored: Iterable[dict[str, Any]]) -> list[Place]:
    return [Place(**{**fields, "extra": dict(fields["extra"])}) for fields in stored]
