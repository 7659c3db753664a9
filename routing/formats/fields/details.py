"""The plain fields of a place or a van, as exports and pages show them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from routing.engine.model.clock import clock_with_seconds
from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.field import Field, Kind, given_values
from routing.formats.fields.places import PLAIN_OF_PLACE
from routing.formats.fields.vehicles import PLAIN_OF_VEHICLE
from routing.formats.results.wording import loads_text


def details_of(thing: Place | Vehicle) -> dict[str, str | float]:
    """By name, those that are not blank, each as a cell that reads back."""
    if STILL_AT_THE_DEPOT in thing.skills:
        thing = replace(thing, skills=tuple(skill for skill in thing.skills if skill != STILL_AT_THE_DEPOT))
    given = given_values(thing, _plain(thing))
    return {field.name: _cell(field, given[field.name]) for field in _plain(thing) if field.name in given}


def labelled_details(thing: Place | Vehicle, with_rules: bool = True) -> dict[str, str]:
    """As text by label. Without the rules, only those that planning ignores."""
    declared = [field for field in _plain(thing) if with_rules or not field.plans]
    if isinstance(thing, Place) and thing.vehicle_heading not in ("", "vehicle"):
        # Under Driver, it may be a name that no van has.
        declared = [replace(each, label=thing.vehicle_heading) if each.name == "vehicle" else each for each in declared]
    return labelled(details_of(thing), declared)


def labelled(details: Mapping[str, str | float], declared: Iterable[Field]) -> dict[str, str]:
    return {field.label: _text(field, details[field.name]) for field in declared if field.name in details}


def details_text(thing: Place | Vehicle) -> str:
    """On one line, after a place's loads."""
    loads = loads_text(thing.loads.items(), thing.pickups.items()) if isinstance(thing, Place) else ""
    return " · ".join(filter(None, [loads, *(f"{label}: {text}" for label, text in labelled_details(thing).items())]))


def _plain(thing: Place | Vehicle) -> tuple[Field, ...]:
    return PLAIN_OF_PLACE if isinstance(thing, Place) else PLAIN_OF_VEHICLE


def _text(field: Field, cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    # Only a cell needs the seconds, so that no spreadsheet takes it for minutes and seconds.
    return cell.removesuffix(":00") if field.kind is Kind.CLOCK else cell


def _cell(field: Field, value: Any) -> Any:
    if field.kind is Kind.CLOCK:
        return clock_with_seconds(value)
    return "; ".join(value) if field.kind is Kind.WORDS else value
