"""Which row is the depot, or where it is when no row is."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import TypeVar

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, DEPOT_ID, SITE_ID, Place
from routing.formats.findings import Finding, listed, quoted
from routing.formats.lists.addresses import Address
from routing.formats.lists.ends import drop_returns
from routing.formats.lists.entry import NO_ROW, Entry, Point
from routing.formats.values.coordinates import parse_point
from routing.formats.values.flags import parse_yes_or_no
from routing.formats.values.ids import spellings
from routing.formats.values.text import unaccented

Named = TypeVar("Named", Entry, Place)


def parse_flag(cell: str) -> bool:
    return unaccented(cell) == DEPOT or parse_yes_or_no(cell)


def position_in(text: str) -> Point | None:
    """`51,5` is more likely an id than a place on the Earth."""
    if re.search(r"[.°]|,.*,", text):
        with suppress(InputError):
            return parse_point(text)
    return None


def find_depot(
    entries: list[Entry],
    column: str | None,
    known: Sequence[Place],
    given: str | None,
    can_look_up: bool,
    quietly: bool,
    fleet: bool = False,
) -> tuple[Entry | None, list[Finding]]:
    """`given` is the planner's word: an id, a name, a position or an address. If no row is that, one is added.

    A `fleet` may have several depots. If nothing makes one of them the day's own, the day has none.
    """
    marked, findings = _marked(entries, column, any(site.id == DEPOT for site in known))
    named = _named(entries, given)[:1] if given else []
    findings += drop_returns(entries, named or marked, quietly)
    marked = sorted(set(marked) & set(entries), key=lambda entry: entry.row)
    if fleet and len(marked) > 1:
        for entry in marked:
            entry.stop_type = "depot"
        marked = [entry for entry in marked if entry.id == DEPOT]
    if named:
        return named[0], findings
    if len(marked) > 1 and any(entry.id != DEPOT for entry in marked):
        message = f"Rows {listed([entry.row for entry in marked])} are each the depot, but a tour has one."
        answers = tuple(entry.leave_out for entry in marked[:5])
        return None, [*findings, Finding(message, marked[1].row, column, option="leave_out_rows", choices=answers)]
    own = marked[0] if marked else None
    if not given:
        return own, findings
    point = position_in(given)
    if point and (abs(point[0]) > 90 or abs(point[1]) > 180):
        message = f"The depot at {quoted(given)} is off the Earth: latitudes reach 90 and longitudes 180."
        return own, [*findings, Finding(message, option="depot")]
    if own and point:
        if own.point not in (None, point):
            findings.append(Finding(f"The depot is moved to {given}, as you chose.", own.row, severity="warning"))
        own.point, own.own_point, own.at_zero = point, False, False
    elif own and own.id == DEPOT:
        # An id may be meant for another file, such as a table that calls the depot otherwise.
        message = f"The list has a depot of its own, which is used instead of {quoted(given)}."
        if " " in given:
            findings.append(Finding(message, own.row, None, "warning", choices=(own.leave_out,)))
    elif point or (sites := _named(known, given)) or can_look_up:
        own = Entry(NO_ROW, {}, {}, DEPOT if point or not sites else sites[0].id, point=point)
        own.address = "" if point or sites else given
        entries.insert(0, own)
    else:
        advice = "Give an id, name or address from the list, or a position such as 51.529,-0.268."
        findings.append(Finding(f"No row has the depot's id, {quoted(given)}. {advice}", option="depot"))
    return own, findings


def mark_other_depots(entries: list[Entry]) -> None:
    """A row that names itself as its depot is no customer of a fleet, even if no van starts there."""
    for entry in entries:
        if entry.stop_type == "depot" and entry.id != DEPOT:
            entry.take("depot", entry.id)


def _marked(entries: list[Entry], column: str | None, city_has_one: bool) -> tuple[list[Entry], list[Finding]]:
    """The rows that the file itself calls the depot."""
    marked, findings = [], []
    for entry in entries:
        try:
            if parse_flag(entry.cells.get("is_depot", "no")) or entry.id == DEPOT:
                marked.append(entry)
        except InputError as error:
            findings.append(Finding(str(error), entry.row, column))
    marked = marked or [entry for entry in entries if entry.cells.get("site_id", "").lower() == DEPOT]
    marked = marked or [entry for entry in entries if unaccented(entry.name) == DEPOT and not entry.id]
    marked = marked or [entry for entry in entries if entry.stop_type == "depot"]
    starts = [entry for entry in entries if entry.stop_type == "start"]
    if not marked and len({entry.label for entry in starts}) == 1:
        marked = starts[:1]
    # A row with an id of its own that is only called Depot yields to the city's.
    called = [entry for entry in entries if unaccented(entry.name) == DEPOT and not city_has_one]
    return marked or (called[:1] if len({entry.id for entry in called}) == 1 else []), findings


def _named(places: Sequence[Named], text: str) -> list[Named]:
    def ids(place: Named) -> set[str]:
        notes = place.notes if isinstance(place, Place) else place.extra
        return {place.id, notes.get(DEPOT_ID, ""), notes.get(SITE_ID, "")}

    wanted = set(spellings([text], set().union(*map(ids, places))).values())
    address = Address.of(text, {})
    return (
        [place for place in places if place.id in wanted]
        or [place for place in places if ids(place) & wanted]
        or [place for place in places if place.name == text]
        or [place for place in places if unaccented(place.name) == unaccented(text)]
        or [place for place in places if Address.of(place.address, place.extra).same_as(address)]
    )
