"""Which field each column of a list holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from routing.engine.model.place import DEPOT, Place
from routing.formats.columns.headings import chosen, heading_key
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.lists.addresses import adds_to_address
from routing.formats.lists.evidence import cells_fit
from routing.formats.lists.overlooked import overlooked, second_positions
from routing.formats.lists.phrases import BY_WORDS, by_its_words, is_for_shipping, spells_degrees
from routing.formats.lists.preview import EXTRA, IGNORED, PLACE_FIELDS
from routing.formats.lists.vocabulary import PLACES, fills
from routing.formats.options import ReadOptions
from routing.formats.values.ids import loose
from routing.formats.values.text import is_dash

_BY_UNIT = {"seconds": "service_seconds", "hours": "service_hours"}
_OF_AN_ORDER = re.compile("order|auftrag|bestell|commande|pedido|ordine|job|task|shipment|delivery|visit")
_HOUSE_NUMBERS = {"nr", "no", "n", "numero", "nummer", "number"}
# A doubt about these never stops a day.
_MINOR = ("id", "address", "load", "pickup", "skills", "priority", "setup_minutes")

_CHOSEN, _OURS, _NAMES_SITES, _FOREIGN, _WEAK = range(5)


class _Standing(NamedTuple):
    """Of two columns that claim a field, the lower gets it."""

    empty: bool
    source: int
    rank: int


_Claim = tuple[_Standing, int, str]
"""A column, by its position, and the field that it would hold."""


def assign_fields(
    headings: Sequence[str],
    units: Sequence[str | None],
    columns: Sequence[Sequence[str]],
    options: ReadOptions,
    known: Sequence[Place],
) -> tuple[list[str], list[Finding]]:
    picked = chosen(headings, options.columns)
    findings = PLACES.check(headings, options.columns)
    values = [[cell for cell in column if not is_dash(cell)] for column in columns]
    claims = _claims(headings, units, values, picked, known)
    claims = [claim for claim in claims if claim[1] in picked or not _is_house_number(claim, claims, headings, values)]
    fields = [IGNORED if picked.get(k) == IGNORED else EXTRA for k in range(len(headings))]
    holders: dict[str, tuple[_Standing, int]] = {}
    for order, k, field in _orders_first(sorted(claims), headings, values):
        if not (rivals := [holders[name] for name in sorted(fills(field, headings[k])) if name in holders]):
            fields[k] = field
            holders.update(dict.fromkeys(fills(field, headings[k]), (order, k)))
            continue
        rival_order, rival = rivals[0]
        settled = rival_order.source == _CHOSEN != order.source
        if values[k] and values[k] != values[rival] and not settled:
            equals = rival_order.source == order.source and order.rank < BY_WORDS
            findings += _rivalry(headings[rival], fields[rival], headings[k], field, equals)
    for k, heading in enumerate(headings):
        if fields[k] == EXTRA and k not in picked and all(claim[1] != k for claim in claims):
            findings += overlooked(heading, values[k], holders)
    if not any(finding.severity == "error" for finding in findings):
        findings += second_positions(headings, fields, values, picked)
    if "name" in holders and not PLACES.enough(holders) and _all_sites(values[k := holders["name"][1]], known):
        fields[k], holders["id"] = "id", holders.pop("name")
    if missing := _missing(headings, fields, set(holders), values, bool(known)):
        offered = [choice.value for choice in missing[0].choices]
        findings = [each for each in findings if not each.choices or each.choices[0].value not in offered]
    return fields, missing + findings


def _orders_first(claims: list[_Claim], headings: Sequence[str], values: Sequence[Sequence[str]]) -> list[_Claim]:
    """Where customers' ids repeat and orders' do not, the orders are the stops and the customers their sites."""
    ids = [claim for claim in claims if claim[2] == "id"]
    if len(ids) < 2 or ids[0][0].source == _CHOSEN:
        return claims
    order, first, _ = ids[0]
    customers = values[first]
    for claim in ids[1:]:
        k = claim[1]
        # The last row may only lead back to the first, unless both are orders.
        leads_back = len(customers) > max(2, len(values[k])) and customers[0] == customers[-1]
        cells = [cell for cell in customers[: -1 if leads_back else None] if cell.lower() != DEPOT]
        unique = cells_fit("id", values[k]) and len(values[k]) >= len(cells) - 1
        if unique and len(set(cells)) < len(cells) and _OF_AN_ORDER.search(heading_key(headings[k])):
            return [(order, k, "id"), (order, first, "site_id"), *(other for other in claims if other[2] != "id")]
    return claims


def _is_house_number(
    claim: _Claim, claims: Sequence[_Claim], headings: Sequence[str], values: Sequence[Sequence[str]]
) -> bool:
    """As in `Strasse;Nr;PLZ;Ort`."""
    _, k, field = claim
    counts_rows = k == 0 and values[k][:3] in (["0", "1", "2"], ["1", "2", "3"])
    if field != "id" or heading_key(headings[k]) not in _HOUSE_NUMBERS or counts_rows:
        return False
    streets = next((values[other] for _, other, field in claims if field == "address" and abs(other - k) == 1), [])
    return 2 * sum(not re.search(r"\d", street) for street in streets) > len(streets)


def is_address_part(heading: str, field: str) -> bool:
    """Whether a column that is kept for the driver also adds a house number, postcode or town to the address."""
    return field == EXTRA and adds_to_address(heading)


def _all_sites(cells: Sequence[str], known: Sequence[Place]) -> bool:
    """A column headed Customer may hold ids as well as names."""
    return bool(cells) and set(map(loose, cells)) <= {loose(site.id) for site in known}


def _claims(
    headings: Sequence[str],
    units: Sequence[str | None],
    values: Sequence[Sequence[str]],
    picked: dict[int, str],
    known: Sequence[Place],
) -> list[_Claim]:
    sites, claims = {loose(site.id) for site in known}, []
    for k, heading in enumerate(headings):
        if k in picked:
            if picked[k] in PLACE_FIELDS and picked[k] not in (EXTRA, IGNORED):
                claims.append((_Standing(False, _CHOSEN, 0), k, picked[k]))
        elif meaning := PLACES.meaning(re.sub(r" \(\d+\)$", "", heading)) or by_its_words(heading):
            if meaning.weak and not cells_fit(_evidence_for(meaning.field, heading, units[k]), values[k]):
                continue
            # A door code is not given for every row.
            if meaning.rank >= BY_WORDS and meaning.field == "id" and len(values[k]) < max(map(len, values)) - 1:
                continue
            field = _BY_UNIT.get(units[k] or "", meaning.field) if meaning.field == "service_minutes" else meaning.field
            source = _WEAK if meaning.weak else _FOREIGN if meaning.rank or field in ("lat_lon", "window") else _OURS
            if field == "id" and source == _FOREIGN and any(loose(cell) in sites for cell in values[k]):
                source = _NAMES_SITES
            claims.append((_Standing(not values[k], source, meaning.rank), k, field))
    return claims


def _evidence_for(field: str, heading: str, unit: str | None) -> str:
    """The more a heading says, the less its cells need show: with a unit, a window may be a count of minutes."""
    if field.endswith(("_start", "_end")) and unit in ("minutes", "seconds"):
        return "counted_clock"
    return "degrees" if field in ("lat", "lon") and spells_degrees(heading) else field


def _rivalry(first: str, first_field: str, second: str, field: str, equals: bool) -> list[Finding]:
    # A second latitude is named together with its longitude.
    if field in ("name", "stop_type", "vehicle") or (field in ("id", "lat", "lon") and not equals):
        return []
    if field == "address" and (is_for_shipping(first) or not is_for_shipping(second) or is_address_part(second, EXTRA)):
        return []
    answers = (
        Answer(f"Use {first}", "columns", {first: first_field, second: EXTRA}),
        Answer(f"Use {second}", "columns", {second: field, first: EXTRA}),
    )
    message = f"This column and {quoted(first)} both seem to give: {PLACE_FIELDS[field].lower()}."
    if equals and field not in _MINOR:
        return [Finding(message, None, second, "error", "columns", answers)]
    return [Finding(f"{message} {quoted(first)} is used.", None, second, "warning", "columns", answers)]


def _missing(
    headings: Sequence[str], fields: Sequence[str], filled: set[str], values: Sequence[Sequence[str]], any_known: bool
) -> list[Finding]:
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
        for k, heading in enumerate(headings[:30])
        if fields[k] in (EXTRA, "name") and cells_fit(field, values[k])
    )
    return [Finding(message, option="columns", choices=answers[:12])]
