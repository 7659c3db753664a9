"""The rows of a preview whose position is missing or in doubt, and the depot."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.http import QueryDict

from routing.addresses.match import AddressMatch, Candidate, Point
from routing.engine.model.place import DEPOT, Place
from routing.formats.findings import Finding
from routing.formats.lists.addresses import one_line
from routing.formats.lists.depot import position_in
from routing.formats.lists.entry import NO_ROW
from routing.services.lists.reviews import NO_DEPOT, Review

PLACINGS_SHOWN = 200
# In the order in which the planner is led through them.
STATES = {
    "question": "Which one?",
    "missing": "No position",
    "street": "Street only",
    "guess": "A guess",
    "check": "To check",
    "found": "Found",
    "placed": "Placed",
}


@dataclass(frozen=True)
class Placing:
    """A row, or the depot, that can be given a position."""

    key: str
    label: str
    point: str
    """What its box holds. A guess is not in it until the planner accepts it."""
    state: str = "missing"
    at: Point | None = None
    address: str = ""
    findings: Sequence[Finding] = ()
    candidates: Sequence[Candidate] = ()
    guess: str = ""

    @property
    def input_name(self) -> str:
        return f"point-{self.key}"

    @property
    def state_label(self) -> str:
        return STATES[self.state]

    @property
    def in_doubt(self) -> bool:
        return self.state not in ("found", "placed")

    @property
    def messages(self) -> list[str]:
        messages = [each.message for each in self.findings if each != NO_DEPOT]
        return [f"Placed by a guess: {self.guess}."] if self.guess and not messages else messages


def placings(found: Review, data: QueryDict) -> list[Placing]:
    """The depot first, if it is asked for."""
    preview, placed = found.preview, found.options.coordinates
    places = dict(zip(preview.rows, preview.places, strict=True))
    about: dict[int, list[Finding]] = defaultdict(list)
    for finding in found.findings:
        if finding.row and finding.option == "coordinates":
            about[finding.row].append(finding)
    rows = {*about, *placed, *(each.row for each in preview.unplaced), *found.draft.details.get("opened", ())}
    rows |= {row for row, place in places.items() if place.guess}
    rows |= {each.row for each in found.errors if each.row in places and not places[each.row].located}
    lines = []
    for row in sorted(rows & places.keys() - {NO_ROW}):
        place = places[row]
        label = ", ".join(filter(None, [place.name, one_line(place.address, place.extra)])) or place.id
        match = preview.matches.get(row, AddressMatch())
        lines.append(_placing(str(row), f"Row {row}: {label}", place, placed.get(row), match, about[row], data))
    lines.sort(key=lambda line: list(STATES).index(line.state))
    return ([_depot(found, data)] if found.asks_for_depot else []) + lines[:PLACINGS_SHOWN]


def _depot(found: Review, data: QueryDict) -> Placing:
    findings = [each for each in found.findings if each.option == "depot"]
    match = found.preview.matches.get(NO_ROW, AddressMatch())
    place, placed = found.depot or Place(DEPOT), found.draft.details.get("depot")
    return _placing(DEPOT, "The depot", place, placed, match, findings, data)


def _placing(
    key: str,
    label: str,
    place: Place,
    placed: Point | None,
    match: AddressMatch,
    findings: list[Finding],
    data: QueryDict,
) -> Placing:
    at = None if place.lat is None or place.lon is None else (place.lat, place.lon)
    if at is None:
        state = "question" if match.is_question else "missing"
    elif place.guess:
        state = "street" if match.grade == "street" else "guess"
    else:
        state = "check" if findings else "placed" if placed else "found"
    text = data.get(f"point-{key}") or (f"{placed[0]}, {placed[1]}" if placed else "")
    address = one_line(place.address, place.extra)
    return Placing(key, label, text, state, at, address, findings, match.candidates, place.guess)


def depot_rows(found: Review) -> list[tuple[str, str]]:
    """What the reader knows each row by, with a label."""
    heading = next((column.heading for column in found.preview.columns if column.field == "id"), None)
    rows = []
    for place in found.customers:
        # A row that names a known site has taken its id, and keeps its own among its notes.
        own_id = place.notes.get(heading, place.id) if heading else ""
        if key := own_id or place.address or place.name:
            rows.append((key, ", ".join(filter(None, [own_id, place.name, place.address]))))
    return rows


def typed_points(data: QueryDict) -> dict[str, str]:
    """By row or `depot`, what was typed in its box, or the candidate that was pressed."""
    typed = {name.removeprefix("point-"): text for name, text in data.items() if name.startswith("point-")}
    key, _, text = data.get("pick", "").partition(" ")
    return {key: str(text).strip() for key, text in (typed | {key: text}).items() if str(text).strip()}


def is_words(text: str) -> bool:
    """Rather than a position, even a mistyped one."""
    return any(letter.isalpha() for letter in text) and position_in(text) is None
