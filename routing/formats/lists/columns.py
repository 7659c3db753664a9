"""Which field each column of a list holds."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from routing.engine.model.place import DEPOT, DEPOT_ID, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.columns.evidence import are_clock_times, are_clock_times_or_counts, are_degrees, are_ids
from routing.formats.columns.headings import EXTRA, Meaning, heading_key
from routing.formats.columns.matcher import Basis, Claim, FileColumn, Rules, file_columns, match_columns, which_of
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.lists.addresses import adds_to_address
from routing.formats.lists.courier import courier_meanings, is_of_the_pickup
from routing.formats.lists.evidence import EVIDENCE, cells_fit
from routing.formats.lists.fleet_rules import RuleFinder, needs_a_skill, skills_of
from routing.formats.lists.overlooked import doubt_about, other_positions
from routing.formats.lists.phrases import (
    BY_DEGREES,
    BY_WORDS,
    by_its_degrees,
    by_its_words,
    is_for_shipping,
    spells_degrees,
)
from routing.formats.lists.preview import PLACE_FIELDS
from routing.formats.lists.vocabulary import PLACES, fills
from routing.formats.options import ReadOptions
from routing.formats.values.amounts import kind_in
from routing.formats.values.flags import SKILL
from routing.formats.values.ids import loose

_BY_UNIT = {"seconds": "service_seconds", "hours": "service_hours"}
_TWO_MEANINGS = {"depot": "is_depot", "position": "lat_lon"}
_OF_AN_ORDER = re.compile("order|auftrag|bestell|commande|pedido|ordine|job|task|shipment|delivery|visit")
_HOUSE_NUMBERS = {"nr", "no", "n", "numero", "nummer", "number"}
_TRUCKLOADS = {"carga", "ladung", "chargement", "carico"}
# A doubt about these never stops a day.
_MINOR = ("id", "address", "load", "pickup", "skills", "priority", "setup_minutes", "depot", "related_order")


def assign_fields(
    headings: Sequence[str],
    units: Sequence[str | None],
    columns: Sequence[Sequence[str]],
    options: ReadOptions,
    known: Sequence[Place],
    vans: Sequence[Vehicle] = (),
) -> tuple[list[str], list[Finding]]:
    given, sites = file_columns(headings, columns, units), {loose(site.id) for site in known}
    rows = max((len(column.cells) for column in given), default=0)
    of_two_ends = courier_meanings(given)
    skills = skills_of(vans)
    of_skills = {each.position: Meaning(SKILL, BY_WORDS, False) for each in given if needs_a_skill(each, skills)}
    meanings = [
        of_two_ends.get(each.position) or of_skills.get(each.position) or _meaning(rows, each) for each in given
    ]
    naming = [
        each for each, meaning in zip(given, meanings, strict=True) if meaning and meaning.field in ("id", "name")
    ]
    finder = RuleFinder(vans, sites.union(*(column.cells for column in naming)))
    rules = Rules(
        PLACES,
        lambda column: meanings[column.position],
        PLACE_FIELDS,
        EVIDENCE,
        basis=partial(_basis, sites),
        mistaken=lambda claim, claims: any(test(claim, claims) for test in _MISTAKES),
        reorder=_orders_first,
        fills=fills,
        rivalry=_rivalry,
        doubt=lambda column, filled: doubt_about(column, filled) or finder.doubt_about(column, filled),
    )
    match = match_columns(rules, given, options)
    fields, findings, holders = match.fields, match.findings, match.holders
    if not any(finding.severity == "error" for finding in findings):
        findings += other_positions(given, fields, match.picked)
    # A column headed Customer may hold ids as well as names.
    names = holders["name"].column if "name" in holders and not PLACES.enough(holders) else None
    if names and names.cells and set(map(loose, names.cells)) <= sites:
        fields[names.position], holders["id"] = "id", holders.pop("name")
    if missing := _missing(given, fields, set(holders), bool(known)):
        offered = [choice.value for choice in missing[0].choices]
        findings = [each for each in findings if not each.choices or each.choices[0].value not in offered]
    return fields, missing + findings


def is_address_part(heading: str, field: str) -> bool:
    """Whether a column that is kept for the driver also adds a house number, postcode or town to the address."""
    return field == EXTRA and adds_to_address(heading)


def _meaning(rows: int, column: FileColumn) -> Meaning | None:
    meaning = PLACES.meaning(re.sub(r" \(\d+\)$", "", column.heading)) or by_its_words(column.heading)
    meaning = meaning or by_its_degrees(column.heading)
    # A door code is not given for every row.
    if not meaning or (meaning.field == "id" and meaning.rank >= BY_WORDS and len(column.cells) < rows - 1):
        return None
    if is_of_the_pickup(meaning.field) or (meaning.field == "pickup_from" and _are_times(column.cells)):
        return None
    if meaning.field in _TWO_MEANINGS and meaning.weak:
        return _either(meaning, column)
    # An export of ours notes the depot's own id in its row.
    if column.heading == DEPOT_ID and len(set(column.cells)) == 1 and len(column.cells) < rows:
        return None
    if meaning.field == "service_minutes" and column.unit in _BY_UNIT:
        return meaning._replace(field=_BY_UNIT[column.unit], evidence=EVIDENCE[meaning.field])
    # The more a heading says, the less its cells need show: with a unit, a window may be a count of minutes.
    if meaning.field.endswith(("_start", "_end")) and column.unit in ("minutes", "seconds"):
        return meaning._replace(evidence=are_clock_times_or_counts)
    if meaning.field in ("lat", "lon") and spells_degrees(column.heading):
        return meaning._replace(evidence=are_degrees)
    return meaning


def _are_times(cells: Sequence[str]) -> bool:
    """An id such as 900 could be read as one too."""
    return are_clock_times([cell if ":" in cell else "" for cell in cells])


def _either(meaning: Meaning, column: FileColumn) -> Meaning:
    """Depot may mark a row or name one, and Position may be a place in the tour or on the map."""
    other = _TWO_MEANINGS[meaning.field]
    return meaning._replace(field=other) if cells_fit(other, column.cells) else meaning


def _basis(sites: Collection[str], column: FileColumn, meaning: Meaning) -> Basis:
    basis = Basis.of(meaning)
    # Two values in one cell give way to a column for each.
    if meaning.field in ("lat_lon", "window"):
        return max(basis, Basis.OTHER_HEADING)
    if meaning.field == "id" and basis == Basis.OTHER_HEADING and any(loose(cell) in sites for cell in column.cells):
        return Basis.KNOWN_IDS
    return basis


def _is_house_number(claim: Claim, claims: Sequence[Claim]) -> bool:
    """As in `Strasse;Nr;PLZ;Ort`."""
    k, heading, cells, _ = claim.column
    counts_rows = k == 0 and cells[:3] in (["0", "1", "2"], ["1", "2", "3"])
    if claim.field != "id" or heading_key(heading) not in _HOUSE_NUMBERS or counts_rows:
        return False
    beside = (other for other in claims if abs(other.column.position - k) == 1)
    streets = next((other.column.cells for other in beside if other.field == "address"), ())
    return 2 * sum(not re.search(r"\d", street) for street in streets) > len(streets)


def _is_another_position(claim: Claim, claims: Sequence[Claim]) -> bool:
    """Coordinates of an unknown owner are the stop's only if they vary and nothing else says where it is."""
    if claim.rank != BY_DEGREES:
        return False
    cells, rivals = claim.column.cells, ("address", "lat_lon", "lon_lat", claim.field)
    return len(set(cells)) < min(len(cells), 2) or any(other.field in rivals for other in claims if other is not claim)


def _is_a_trips_number(claim: Claim, claims: Sequence[Claim]) -> bool:
    """Beside a weight or a volume, a bare Carga or Ladung says which truckload the order is in."""
    if claim.field != "load" or heading_key(claim.column.heading) not in _TRUCKLOADS:
        return False
    return any(other.field == "load" and kind_in(other.column.heading) for other in claims)


_MISTAKES = (_is_house_number, _is_another_position, _is_a_trips_number)


def _orders_first(claims: list[Claim]) -> list[Claim]:
    """Where customers' ids repeat and orders' do not, the orders are the stops and the customers their sites."""
    ids = [claim for claim in claims if claim.field == "id"]
    if len(ids) < 2 or ids[0].basis == Basis.CHOICE:
        return claims
    first, customers = ids[0], ids[0].column.cells
    for orders in (claim.column for claim in ids[1:]):
        # The last row may only lead back to the first, unless both are orders.
        leads_back = len(customers) > max(2, len(orders.cells)) and customers[0] == customers[-1]
        cells = [cell for cell in customers[: -1 if leads_back else None] if cell.lower() != DEPOT]
        unique = are_ids(orders.cells) and len(orders.cells) >= len(cells) - 1
        if unique and len(set(cells)) < len(cells) and _OF_AN_ORDER.search(heading_key(orders.heading)):
            others = [claim for claim in claims if claim.field != "id"]
            return [first._replace(column=orders), first._replace(field="site_id"), *others]
    return claims


def _rivalry(holder: Claim, rival: Claim) -> list[Finding]:
    first, second, field = holder.column.heading, rival.column.heading, rival.field
    equals = holder.basis == rival.basis and rival.rank < BY_WORDS
    settled = holder.basis == Basis.CHOICE and rival.basis != Basis.CHOICE
    if settled or not rival.column.cells or rival.column.cells == holder.column.cells:
        return []
    # A second latitude is named together with its longitude.
    if field in ("name", "stop_type", "vehicle") or (field in ("id", "lat", "lon") and not equals):
        return []
    if field == "address" and (is_for_shipping(first) or not is_for_shipping(second) or adds_to_address(second)):
        return []
    message = f"This column and {quoted(first)} both seem to give: {PLACE_FIELDS[field].lower()}."
    if equals and field not in _MINOR:
        return [which_of(holder, rival, message)]
    return [replace(which_of(holder, rival, f"{message} {quoted(first)} is used."), severity="warning")]


def _missing(columns: Sequence[FileColumn], fields: Sequence[str], filled: set[str], any_known: bool) -> list[Finding]:
    if len(halves := {"lat", "lon"} - filled) == 1:
        wanted = list(halves)
        message = f"No column gives the {PLACE_FIELDS[wanted[0]].lower()}."
    elif not PLACES.enough(filled) and not (any_known and "name" in filled):
        wanted = ["id", "lat", "lon", "lat_lon"]
        message = "No column gives the id, the address or the coordinates. The first row should hold headings."
    else:
        return []
    answers = tuple(
        Answer(f"{heading}: {PLACE_FIELDS[field]}", "columns", {heading: field})
        for field in wanted
        for k, heading, cells, _ in columns[:30]
        if fields[k] in (EXTRA, "name") and cells_fit(field, cells)
    )
    return [Finding(message, option="columns", choices=answers[:12])]
