"""Which field each column of a list holds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from routing.engine.place import Place
from routing.formats.amounts import kind_in
from routing.formats.findings import Choice, Finding, listed, quoted
from routing.formats.headings import chosen, heading_key
from routing.formats.ids import loose
from routing.formats.lists.evidence import bears_out, has_fine_decimals
from routing.formats.lists.phrases import BY_WORDS, by_its_words, names_a_later_window
from routing.formats.lists.vocabulary import PLACES
from routing.formats.options import ReadOptions
from routing.formats.preview import EXTRA, IGNORED, PLACE_FIELDS
from routing.formats.text import is_dash

# What each field fills in, where that is not just itself. No two columns may fill the same.
_FILLS = {
    "lat_lon": {"lat", "lon"},
    "lon_lat": {"lat", "lon"},
    "window": {"window_start", "window_end"},
    "window2": {"window2_start", "window2_end"},
    "service_seconds": {"service_minutes"},
    "service_hours": {"service_minutes"},
}
_BY_UNIT = {"seconds": "service_seconds", "hours": "service_hours"}
_SOUNDS_LIKE_SERVICE = re.compile("dura[tc]|duree|dauer|servi[cz]|minut|unload|dwell")
_DATES = {"date", "deliverydate", "datelivraison", "datum", "lieferdatum", "fecha", "fechaentrega", "dataconsegna"}


# A doubt about these never stops a day.
_MINOR = ("id", "load", "pickup", "skills", "priority", "setup_minutes")

_CHOSEN, _OURS, _NAMES_SITES, _FOREIGN, _WEAK = range(5)


class _Standing(NamedTuple):
    """Of two columns that claim a field, the lower gets it."""

    empty: bool
    source: int
    rank: int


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
    fields = [IGNORED if picked.get(k) == IGNORED else EXTRA for k in range(len(headings))]
    holders: dict[str, tuple[_Standing, int]] = {}
    for order, k, field in sorted(claims):
        # There may be a column for each kind of load.
        fills = {f"{field} {kind_in(headings[k])}"} if field in ("load", "pickup") else _FILLS.get(field, {field})
        if not (rivals := [holders[name] for name in sorted(fills) if name in holders]):
            fields[k] = field
            holders.update(dict.fromkeys(fills, (order, k)))
            continue
        rival_order, rival = rivals[0]
        settled = rival_order.source == _CHOSEN != order.source
        if values[k] and values[k] != values[rival] and not settled:
            findings += _rivalry(
                headings[rival],
                fields[rival],
                headings[k],
                field,
                rival_order.source == order.source,
                order.rank >= BY_WORDS,
            )
    for k, heading in enumerate(headings):
        if fields[k] == EXTRA and k not in picked and all(claim[1] != k for claim in claims):
            findings += _overlooked(heading, values[k], set(holders))
    if "name" in holders and not PLACES.enough(holders) and _all_sites(values[k := holders["name"][1]], known):
        fields[k], holders["id"] = "id", holders.pop("name")
    return fields, _missing(headings, fields, set(holders), values, bool(known)) + findings


def _all_sites(cells: Sequence[str], known: Sequence[Place]) -> bool:
    """A column headed Customer may hold ids as well as names."""
    return bool(cells) and set(map(loose, cells)) <= {loose(site.id) for site in known}


def _claims(
    headings: Sequence[str],
    units: Sequence[str | None],
    values: Sequence[Sequence[str]],
    picked: dict[int, str],
    known: Sequence[Place],
) -> list[tuple[_Standing, int, str]]:
    sites, claims = {loose(site.id) for site in known}, []
    for k, heading in enumerate(headings):
        if k in picked:
            if picked[k] in PLACE_FIELDS and picked[k] not in (EXTRA, IGNORED):
                claims.append((_Standing(False, _CHOSEN, 0), k, picked[k]))
        elif meaning := PLACES.meaning(re.sub(r" \(\d+\)$", "", heading)) or by_its_words(heading):
            # With its unit in the heading, a window may be a count of minutes.
            counted = meaning.field.endswith(("_start", "_end")) and units[k] in ("minutes", "seconds")
            if meaning.weak and not bears_out("counted_clock" if counted else meaning.field, values[k]):
                continue
            field = _BY_UNIT.get(units[k] or "", meaning.field) if meaning.field == "service_minutes" else meaning.field
            source = _WEAK if meaning.weak else _FOREIGN if meaning.rank or field in ("lat_lon", "window") else _OURS
            if field == "id" and source == _FOREIGN and any(loose(cell) in sites for cell in values[k]):
                source = _NAMES_SITES
            claims.append((_Standing(not values[k], source, meaning.rank), k, field))
    return claims


def _rivalry(first: str, first_field: str, second: str, field: str, equals: bool, by_words: bool) -> list[Finding]:
    if field in ("name", "address", "stop_type", "vehicle") or (field == "id" and not equals):
        return []
    answers = (
        Choice(f"Use {first}", "columns", {first: first_field, second: EXTRA}),
        Choice(f"Use {second}", "columns", {second: field, first: EXTRA}),
    )
    message = f"This column and {quoted(first)} both seem to give: {PLACE_FIELDS[field].lower()}."
    if equals and field not in _MINOR and not by_words:
        return [Finding(message, None, second, "error", "columns", answers)]
    return [Finding(f"{message} {quoted(first)} is used.", None, second, "warning", "columns", answers)]


def _overlooked(heading: str, values: Sequence[str], filled: set[str]) -> list[Finding]:
    """A column under an unknown heading that the tour may well depend on."""
    if heading_key(heading) in _DATES and len(dates := list(dict.fromkeys(cell.split()[0] for cell in values))) > 1:
        message = f"The rows have different dates, {listed([quoted(day) for day in dates], 3)}, but make one tour."
        return [Finding(message, None, heading, "warning")]
    if names_a_later_window(heading) and any(bears_out(field, values) for field in ("window", "window_end")):
        return [
            Finding(
                "A stop has at most two windows, so the tour takes no account of this one.", None, heading, "warning"
            )
        ]
    written = [cell for cell in values[:50] if re.search(r"\d ?(:\d\d|h|[ap]\.?m|uhr)", cell, re.IGNORECASE)]
    likely = []
    if _SOUNDS_LIKE_SERVICE.search(heading_key(heading)) and bears_out("service_minutes", values):
        likely = ["service_minutes", "service_seconds"]
    elif bears_out("lat", values) and has_fine_decimals(values):
        likely = ["lat", "lon"]
    elif bears_out("lat_lon", values) and has_fine_decimals(values):
        likely = ["lat_lon", "lon_lat"]
    elif 2 * len(written) > len(values[:50]):
        likely = [field for field in ("window_start", "window_end", "window") if bears_out(field, written)]
    if not (likely := [field for field in likely if not _FILLS.get(field, {field}) & filled]):
        return []
    answers = tuple(Choice(PLACE_FIELDS[field], "columns", {heading: field}) for field in [*likely, EXTRA])
    held = "coordinates" if likely[0].startswith(("lat", "lon")) else "times"
    message = f"This column holds {held}, but its heading is not known, so the tour takes no account of it."
    return [Finding(message, None, heading, "warning", "columns", answers)]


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
        Choice(f"{heading}: {PLACE_FIELDS[field]}", "columns", {heading: field})
        for field in wanted
        for k, heading in enumerate(headings[:30])
        if fields[k] in (EXTRA, "name") and bears_out(field, values[k])
    )
    return [Finding(message, option="columns", choices=answers[:12])]
