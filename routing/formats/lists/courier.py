"""A courier's list, which has the pickup and the delivery of an order in one row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from routing.engine.model.place import SITE_ID
from routing.formats.columns.evidence import are_amounts, are_points
from routing.formats.columns.headings import EXTRA, IGNORED, Meaning, heading_words
from routing.formats.columns.matcher import FileColumn
from routing.formats.fields.places import OF_THE_PICKUP
from routing.formats.findings import Finding
from routing.formats.lists.entry import Entry
from routing.formats.lists.evidence import are_window_ends, cells_fit
from routing.formats.lists.phrases import by_its_words
from routing.formats.lists.rows import Row, make_entries
from routing.formats.lists.service import read_service
from routing.formats.lists.vocabulary import PLACES
from routing.formats.lists.windows import read_windows, windows_over_midnight
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid

_FROM = "from_"
_PICKUP = "pick ?up|collection|collect|abholung|enlevement|ramassage|recogida|ritiro"
_ORIGIN = "from|origin|source|sender|von|absender|origine|expediteur|origen|remitente|mittente"
_DELIVERY = (
    "to|drop ?off|drop|deliver to|delivery|deliver|destination|dest|nach|ziel|livraison|destino|entrega|consegna"
)
_SOMEWHERE = ("", "location", "site", "place", "point", "ort", "lieu", "lugar", "luogo")
_OF_A_LEG = ("from", "to", "origin", "destination")
_HOUSE_NUMBER = re.compile(r"\b\d{1,3}[a-z]?\b")
_PICKUP_FIELDS = {field.name.removeprefix(_FROM) for field in OF_THE_PICKUP}
_WHERE = {"address", "lat", "lat_lon", "site_id"}


def is_of_the_pickup(field: str) -> bool:
    return field.startswith(_FROM)


def courier_meanings(columns: Sequence[FileColumn]) -> dict[int, Meaning]:
    """By position, the columns that are read otherwise because each row has two ends. Empty if it has only one."""
    # Source may be Web, and Collection may be Spring. Beside a To or a Destination, they name places.
    named_alone = any(
        _names_only_the_end(_DELIVERY, column.heading) and _place_field(column.cells, sure=True) for column in columns
    )
    sure = named_alone and not _WHERE & {each.field for column in columns if (each := _meaning(column.heading, column))}
    pickups, origins, deliveries = (_fields_of(end, columns, sure) for end in (_PICKUP, _ORIGIN, _DELIVERY))
    # One origin in every row is the depot.
    sent_from = [columns[k].cells for k, field in origins.items() if field in _WHERE]
    if any(len(set(cells)) > 1 or len(cells) == 1 for cells in sent_from):
        pickups = origins | pickups
    others = [column for column in columns if column.position not in pickups]
    plain = {meaning.field for column in others if (meaning := _meaning(column.heading, column))}
    deliveries = {k: field for k, field in deliveries.items() if k not in pickups and field not in plain}
    if not (_WHERE & set(pickups.values()) and _WHERE & {*plain, *deliveries.values()}):
        return {}
    fields = deliveries | {k: _FROM + field for k, field in pickups.items()}
    return {k: Meaning(field, 1, weak=False) for k, field in fields.items()}


def read_pickups(
    entries: list[Entry], rows: list[Row], grid: Grid, fields: Sequence[str], options: ReadOptions, start: float | None
) -> list[Finding]:
    """Gives each entry that has a pickup in its row that stop as its `source`."""
    if not any(map(is_of_the_pickup, fields)):
        return []
    notes = {
        heading: rest
        for heading, field in zip(grid.headings, fields, strict=True)
        if field == EXTRA and (rest := _without(f"{_PICKUP}|{_ORIGIN}", heading))
    }
    own = [field.removeprefix(_FROM) if is_of_the_pickup(field) else IGNORED for field in fields]
    headings = dict(zip(own, grid.headings, strict=True))
    # A position that the planner gives a row is its delivery's.
    pickups, findings = make_entries(rows, grid.headings, own, replace(options, coordinates={}))
    unit = next((unit for unit, field in zip(grid.units, own, strict=True) if unit and "window" in field), None)
    findings += read_windows(pickups, headings, unit, options)[0] + read_service(pickups, grid, own, options)
    by_row = {pickup.row: pickup for pickup in pickups if pickup.cells.keys() & (_WHERE | {"lon"})}
    for entry in entries:
        if pickup := by_row.get(entry.row):
            findings += windows_over_midnight(pickup, headings, start)
            pickup.extra |= {
                rest: entry.extra.pop(heading) for heading, rest in notes.items() if heading in entry.extra
            }
            pickup.is_pickup_end, pickup.priority, entry.source = True, entry.priority, pickup
            if "service_minutes" not in own:
                pickup.service_minutes = entry.service_minutes
            # What is picked up is what is delivered.
            entry.loads, entry.pickups = entry.pickups | entry.loads, {}
            # So that rows with different pickups are not taken for line items of one order.
            entry.values["pickup_from"] = str(pickup.point or pickup.address or pickup.extra.get(SITE_ID))
    return findings


def add_pickups(entries: list[Entry]) -> None:
    """Puts each row's pickup before it, named after it."""
    taken, both = {entry.id for entry in entries}, []
    for entry in entries:
        if (pickup := entry.source) and pickup.is_pickup_end:
            names = (f"{entry.id} pickup", f"{entry.id} pickup in row {entry.row}")
            pickup.id = next((name for name in names if entry.id and name not in taken), "")
            taken.add(pickup.id)
            both.append(pickup)
        both.append(entry)
    entries[:] = both


def _fields_of(end: str, columns: Sequence[FileColumn], sure: bool) -> dict[int, str]:
    """By position, what the columns that name this end say of it."""
    fields = {}
    for column in columns:
        if _names_only_the_end(end, column.heading):
            field = _place_field(column.cells, sure)
        else:
            rest = _without(end, column.heading)
            field = meaning.field if rest and (meaning := _meaning(rest, column)) else None
        if field in _PICKUP_FIELDS:
            fields[column.position] = field
    return fields


def _names_only_the_end(end: str, heading: str) -> bool:
    """`To`, `Pickup location` or `To id`. A `Delivery id` is an order's."""
    rest = _without(end, heading)
    return rest in _SOMEWHERE or (rest in ("id", "site id") and heading_words(heading)[0] in _OF_A_LEG)


def _without(end: str, heading: str) -> str | None:
    """The heading's other words, if it begins or ends with one for this end. `Window from` names no end."""
    text = re.sub(r"^abhol(?:ungs?)? ?", "pickup ", " ".join(heading_words(heading))).strip()
    if match := re.fullmatch(rf"(?:{end})(?: (.*))?", text):
        return match[1] or ""
    match = re.fullmatch(rf"(.*) (?:{end})", text)
    return match[1] if match and not re.search("window|fenster|time|zeit", match[1]) else None


def _meaning(heading: str, column: FileColumn) -> Meaning | None:
    meaning = PLACES.meaning(heading) or by_its_words(heading)
    return meaning if meaning and (not meaning.weak or cells_fit(meaning.field, column.cells)) else None


def _place_field(cells: Sequence[str], sure: bool) -> str | None:
    """Unless it is `sure` that they name places, cells must look like positions or addresses."""
    if are_points(cells) and all("." in cell for cell in cells):
        return "lat_lon"
    if not cells or are_window_ends(cells) or cells_fit("window", cells) or are_amounts(cells):
        return None
    if 2 * sum(" " in cell and (sure or bool(_HOUSE_NUMBER.search(cell))) for cell in cells) > len(cells):
        return "address"
    return "site_id" if sure else None
