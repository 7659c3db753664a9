"""Schemas from the declarations of a place's or a van's fields."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

import pydantic
from ninja import Schema

from routing.engine.model.clock import clock_with_seconds
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.field import Field, Kind
from routing.formats.values.clock_cell import parse_clock

ClockIn = Annotated[str, pydantic.Field(examples=["08:00"])]
ClockOut = Annotated[
    str, pydantic.BeforeValidator(lambda value: value if isinstance(value, str) else clock_with_seconds(value))
]
_TYPES = {Kind.TEXT: str, Kind.ID: str, Kind.WORDS: list[str], Kind.FLAG: bool, Kind.COUNT: int}
_AMOUNTS = 'By kind of load, such as {"kg": 20}; "" is a plain amount.'


def schema_of(declared: Iterable[Field], blank: Place | Vehicle, body: type[Schema] | None = None) -> Any:
    """To derive a schema from: of an answer, or of a request's `body`, which may leave out any field."""
    members: dict[str, Any] = {}
    for field in declared:
        default = getattr(blank, field.name)
        kind = _type(field, body is not None)
        description = _AMOUNTS if field.kind is Kind.AMOUNTS else field.help
        about = pydantic.Field(default if body else ..., description=description or None)
        members[field.name] = (kind | None if default is None else kind, about)
    return pydantic.create_model("Declared", __base__=body or Schema, **members)


def _type(field: Field, sent: bool) -> Any:
    if field.kind is Kind.CLOCK:
        return ClockIn if sent else ClockOut
    if field.choices:
        return Literal[("", *field.choices)]
    kind: Any = _TYPES.get(field.kind, float)
    if sent:
        kind = Annotated[kind, pydantic.Field(ge=field.least, le=field.most)]
    return dict[str, kind] if field.kind is Kind.AMOUNTS else kind


def as_held(sent: Mapping[str, Any], declared: Iterable[Field]) -> dict[str, Any]:
    """A request's values as a place or a van holds them."""
    values = dict(sent)
    for field in (field for field in declared if field.name in sent):
        if field.kind is Kind.CLOCK:
            values[field.name] = clock_if_given(sent[field.name])
        elif field.kind is Kind.WORDS:
            values[field.name] = tuple(sent[field.name])
    return values


def clock_if_given(text: str | None) -> float | None:
    return parse_clock(text) if text else None
