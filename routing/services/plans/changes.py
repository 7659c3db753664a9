"""What has changed in a list since one of its runs was made."""

import datetime
import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle, terminal_ids
from routing.formats.fields.field import Field
from routing.formats.fields.places import OF_PLACE
from routing.formats.fields.vehicles import OF_VEHICLE
from routing.models import ONE_VAN, Fleet, Profile, Run
from routing.models.choice import Origin
from routing.models.places import places_from_json

CUSTOMERS, START, VANS, TRAFFIC = "customers", "start", "vans", "traffic"

Rows = Mapping[str, dict[str, Any]]
"""Places as they are stored, by id."""

_NAMED = 5


@dataclass(frozen=True)
class Change:
    subject: str
    """`customers`, `start`, `vans` or `traffic`."""
    text: str
    matters: bool = True
    """Whether a plan made before it could be wrong. Names and notes reach the drivers by themselves."""


@dataclass(frozen=True)
class CurrentList:
    """What a list asks for now."""

    rows: Rows
    start: float
    profile: Profile | None
    fleet: Fleet
    date: datetime.date

    @property
    def fleet_key(self) -> str:
        described = json.dumps(self.fleet.to_json(), sort_keys=True)
        return "" if self.fleet == ONE_VAN else hashlib.sha256(described.encode()).hexdigest()


def changes_between(run: Run, origin: Origin, day: CurrentList) -> list[Change]:
    """Another start, fleet or profile than the list's is a change only if the list has moved on from `origin`.

    A plan for the rest of a day is judged by the whole day that it was made from.
    """
    replan, traffic = origin.replan, run.scenario.traffic
    whole = replan.whole if replan else run.scenario
    start, fleet = whole.start, whole.fleet()
    terminals = terminal_ids([*fleet.vehicles, *day.fleet.vehicles])
    planned = {row["id"]: row for row in (replan or run).rows}
    before, now = _unlike(planned, day.rows), _unlike(day.rows, planned)
    found = list(_place_changes(before, now, terminals))
    if replan and replan.date != day.date:
        found.append(
            Change(START, f"This plan is for the rest of {replan.date:%-d %B}, and the list has another date.")
        )
    if day.start not in (start, origin.start):
        text = f"The list now starts at {clock_with_day(day.start)}, and this plan at {clock_with_day(start)}."
        found.append(Change(START, text))
    if day.fleet != fleet and day.fleet_key != origin.fleet:
        found += [Change(VANS, text) for text in _fleet_changes(fleet, day.fleet)]
    if day.profile and day.profile.pk not in (traffic.profile_id, origin.profile_id):
        text = f"The list now takes the profile {day.profile.name}, and this plan took {traffic.profile.name}."
        found.append(Change(TRAFFIC, text))
    elif traffic.profile.traffic_id != traffic.pk:
        found.append(Change(TRAFFIC, f"The profile {traffic.profile.name} has new travel times.", matters=False))
    return found


def differences(old: Place, new: Place) -> list[str]:
    """The details that differ, as a planner calls them."""
    # The fields that no form has and no plan needs are among the notes.
    named = _unlike_fields(old, new, [field for field in OF_PLACE if field.editable or field.plans])
    return named + [key for key in old.notes | new.notes if old.notes.get(key, "") != new.notes.get(key, "")]


def _unlike_fields(old: Place | Vehicle, new: Place | Vehicle, declared: Sequence[Field]) -> list[str]:
    unlike = (
        field for field in declared if field.name != "id" and getattr(old, field.name) != getattr(new, field.name)
    )
    return list(dict.fromkeys(field.word or field.label.lower() for field in unlike))


def in_words(items: Sequence[str]) -> str:
    """`a, b and c`. Of many, the first few and how many more."""
    shown = [*items[:_NAMED], f"{len(items) - _NAMED:,} more"] if len(items) > _NAMED + 1 else items
    # Addresses have commas of their own.
    between = "; " if any("," in item for item in items) else ", "
    return " and ".join(filter(None, [between.join(shown[:-1]), *shown[-1:]]))


def _unlike(rows: Rows, others: Rows) -> list[Place]:
    """Most rows are the same, and a page of long lists would spend its time making places of them."""
    return places_from_json(row for key, row in rows.items() if row != others.get(key))


def _place_changes(planned: Sequence[Place], current: Sequence[Place], terminals: set[str]) -> Iterator[Change]:
    """A place where vans start or end comes and goes with them, which is a change of vans."""
    before, now = {place.id: place for place in planned}, {place.id: place for place in current}
    if added := [_label(place) for key, place in now.items() if key not in before and key not in terminals]:
        yield Change(CUSTOMERS, f"Not in this plan: {in_words(added)}.")
    if gone := [_label(place) for key, place in before.items() if key not in now and key not in terminals]:
        yield Change(CUSTOMERS, f"Removed or left out: {in_words(gone)}.")
    edited = [
        f"{_label(place)} ({', '.join(details)})"
        for key, place in before.items()
        if key in now and place != now[key] and (details := differences(place, now[key]))
    ]
    if edited:
        rules = [field for field in OF_PLACE if field.plans]
        matters = any(_unlike_fields(place, now[key], rules) for key, place in before.items() if key in now)
        yield Change(CUSTOMERS, f"Edited: {in_words(edited)}.", matters)


def _fleet_changes(planned: Fleet, current: Fleet) -> Iterator[str]:
    before, now = ({van.id: van for van in fleet.vehicles} for fleet in (planned, current))
    if before and not now:
        yield "The list now takes one van without limits."
        return
    if added := [key for key in now if key not in before]:
        yield f"Vans not in this plan: {in_words(added)}."
    if gone := [key for key in before if key not in now]:
        yield f"Vans that no longer go out: {in_words(gone)}."
    rules, kept = [field for field in OF_VEHICLE if field.plans], [key for key in before if key in now]
    if edited := [key for key in kept if _unlike_fields(before[key], now[key], rules)]:
        yield f"Vans with another shift or other limits: {in_words(edited)}."
    if others := [key for key in kept if key not in edited and before[key] != now[key]]:
        yield f"Vans with other details: {in_words(others)}."
    if before and planned.balance != current.balance:
        yield f"The work is {'now' if current.balance else 'no longer'} shared evenly."
    if planned.hard_windows != current.hard_windows:
        yield f"Windows may {'no longer' if current.hard_windows else 'now'} be missed."


def _label(place: Place) -> str:
    return "the depot" if place.id == DEPOT else place.label
