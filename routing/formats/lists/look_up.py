"""Positions for the rows that have only an address."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from routing.addresses.match import AddressMatch, Candidate, Finder, Point
from routing.engine.model.place import DEPOT, GUESSED, Place
from routing.formats.findings import Answer, Finding, Severity, quoted
from routing.formats.lists.addresses import one_line
from routing.formats.lists.entry import NO_ROW, Entry
from routing.formats.lists.preview import Unplaced


class LookedUp(NamedTuple):
    matches: dict[int, AddressMatch]
    """By row, for each row that was looked for."""
    unplaced: list[Unplaced]
    findings: list[Finding]


def look_up(
    entries: list[Entry], column: str | None, finder: Finder | None, known: Sequence[Place], centre: Point | None
) -> LookedUp:
    """Gives each entry without a point that of its address. An entry with no row is the depot of the options."""
    result = LookedUp({}, [], [])
    wanted = [entry for entry in entries if entry.address and not entry.point and "point" not in entry.faulty]
    if finder is None or not wanted:
        return result
    near = _middle([entry.point for entry in entries if entry.point]) or centre
    for entry in wanted:
        address = one_line(entry.address, entry.extra)
        match = finder(address, near)
        if not entry.is_pickup_end:
            result.matches[entry.row] = match
        elif match.point and match.grade != "exact":
            entry.extra[GUESSED] = match.found
        entry.point, entry.at_zero = match.point, False
        if match.grade == "exact":
            continue
        # A row with an id can still be left out when the day is planned, as one without coordinates can.
        can_wait = bool(entry.id) and entry.id != DEPOT and not known and not centre
        result.findings.append(_finding(entry, address, match, column, "warning" if can_wait else "error"))
        if not match.point:
            entry.faulty.add("point")
            if entry.row != NO_ROW and not entry.is_pickup_end:
                result.unplaced.append(Unplaced(entry.row, entry.id, entry.name, entry.address))
    return result


def _middle(points: list[Point]) -> Point | None:
    return (median(lat for lat, _ in points), median(lon for _, lon in points)) if points else None


def _about_pickup(entry: Entry, address: str, match: AddressMatch, if_unplaced: Severity) -> Finding:
    """It has no places to choose from, since a position that is given for the row is its delivery's."""
    if match.point:
        message = f"The pickup at {quoted(address)} is placed by a guess: {match.found}."
        return Finding(message, entry.row, severity="warning")
    maybe = " or ".join(candidate.found for candidate in match.candidates[:3])
    message = f"The pickup at {quoted(address)} was not found on the map." + (maybe and f" It may be {maybe}.")
    return Finding(message, entry.row, severity=if_unplaced, choices=(entry.leave_out,))


def _finding(entry: Entry, address: str, match: AddressMatch, column: str | None, if_unplaced: Severity) -> Finding:
    if entry.is_pickup_end:
        return _about_pickup(entry, address, match, if_unplaced)
    if match.grade == "street":
        message = f"{quoted(address)} is placed by its street alone: {match.found}."
    elif match.point:
        message = f"{quoted(address)} is placed by a guess: {match.found}."
    elif len(match.candidates) > 1:
        message = f"{quoted(address)} could be in several places. Which is it?"
    elif match.candidates:
        message = f"{quoted(address)} is not on the map as it is written. Is this the place?"
    elif entry.row != NO_ROW:
        message = f"{quoted(address)} was not found on the map, and the row has no coordinates."
    else:
        message = f"No row has the depot's id, {quoted(address)}, and it was not found on the map as an address."
    severity = "warning" if match.point else if_unplaced
    choices = tuple(_choice(entry, candidate) for candidate in match.candidates)
    if entry.row == NO_ROW:
        return Finding(f"The depot {message}" if message[0] == '"' else message, None, None, severity, "depot", choices)
    answers = choices if match.point else (*choices, entry.leave_out)
    return Finding(message, entry.row, column, severity, "coordinates", answers)


def _choice(entry: Entry, candidate: Candidate) -> Answer:
    if entry.row != NO_ROW:
        return Answer(candidate.found, "coordinates", {str(entry.row): list(candidate.point)})
    return Answer(candidate.found, "depot", "{:.6f},{:.6f}".format(*candidate.point))
