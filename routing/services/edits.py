"""Two planners who edit one customer or van lose no edit."""

import hashlib
import json
from dataclasses import asdict, fields, replace
from typing import Any, TypeVar

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle

Thing = TypeVar("Thing", Place, Vehicle)


def version_of(place: Place | Vehicle) -> str:
    """Changes whenever the customer or the van does."""
    # As floats, because a database may give 5.0 back as 5.
    described = json.loads(json.dumps(asdict(place)), parse_int=float)
    return hashlib.sha256(json.dumps(described, sort_keys=True).encode()).hexdigest()[:16]


def merged(opened: Thing, mine: Thing, theirs: Thing) -> Thing:
    """Two edits of `opened` as one. Where both changed a detail, mine counts."""

    def pick(old: Any, own: Any, other: Any) -> Any:
        if not isinstance(old, dict):
            return other if own == old else own
        picked = {key: pick(old.get(key), own.get(key), other.get(key)) for key in other | own}
        return {key: value for key, value in picked.items() if value is not None}

    names = [field.name for field in fields(opened)]
    return replace(opened, **{name: pick(*(getattr(each, name) for each in (opened, mine, theirs))) for name in names})
