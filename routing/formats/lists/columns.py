"""Which field each column of a list holds."""

import re
from collections.abc import Callable, Sequence

from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.formats.cells import parse_clock
from routing.formats.coordinates import parse_degrees, parse_point
from routing.formats.durations import Durations
from routing.formats.findings import Choice, Finding, quoted
from routing.formats.headings import chosen, heading_key
from routing.formats.ids import loose
from routing.formats.lists.identity import parse_flag
from routing.formats.lists.vocabulary import PLACES
from routing.formats.lists.windows import split_window
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.preview import EXTRA, PLACE_FIELDS
from routing.formats.text import is_dash

# What each field fills in, where that is not just itself. No two columns may fill the same.
_FILLS = {
    "lat_lon": {"lat", "lon"},
    "lon_lat": {"lat", "lon"},
    "window": {"window_start", "window_end"},
    "service_seconds": {"service_minutes"},
    "service_hours": {"service_minutes"},
}
_BY_UNIT = {"seconds": "service_seconds", "hours": "service_hours"}
_SOUNDS_LIKE_SERVICE = re.compile("dura[tc]|duree|dauer|servi[cz]|minut|unload|dwell")


def _fine_degrees(cell: str) -> None:
    """Widths, lengths and grid positions go by the same headings as coordinates, with fewer decimals."""
    if abs(parse_degrees(cell)) > 180 or not re.search(r"[.,]\d{3}", cell):
        raise InputError(cell)


def _whole_window(cell: str) -> list[float]:
    return [parse_clock(end) for end in split_window(cell) if end]


def _duration(cell: str) -> float:
    return Durations(None, NO_OPTIONS)[cell]


_PARSERS: dict[str, Callable[[str], object]] = {
    "lat": _fine_degrees,
    "lon": _fine_degrees,
    "lat_lon": parse_point,
    "service_minutes": _duration,
    "service_hours": _duration,
    "window_start": parse_clock,
    "window_end": parse_clock,
    "window": _whole_window,
    "is_depot": parse_flag,
}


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
    sites = {loose(site.id) for site in known}
    claims = []
    for k, heading in enumerate(headings):
        if k in picked:
            if picked[k] in PLACE_FIELDS and picked[k] != EXTRA:
                claims.append(((0, 0, 0, 0), k, picked[k]))
        elif meaning := PLACES.meaning(re.sub(r" \(\d+\)$", "", heading)):
            if meaning.weak and not _bears_out(meaning.field, values[k]):
                continue
            field = _BY_UNIT.get(units[k] or "", meaning.field) if meaning.field == "service_minutes" else meaning.field
            standing = 4 if meaning.weak else 3 if meaning.rank else 1
            if field == "id" and meaning.rank and not meaning.weak and any(loose(v) in sites for v in values[k]):
                standing = 2
            claims.append(((not values[k], standing, meaning.rank, field in _FILLS), k, field))
    fields, holders = [EXTRA] * len(headings), {}
    for order, k, field in sorted(claims):
        fills = _FILLS.get(field, {field})
        if not (rivals := [holders[name] for name in sorted(fills) if name in holders]):
            fields[k] = field
            holders.update(dict.fromkeys(fills, (order, k)))
            continue
        rival_order, rival = rivals[0]
        settled = rival_order[1] == 0 and order[1] > 0
        if values[k] and values[k] != values[rival] and not settled:
            findings += _rivalry(headings[rival], fields[rival], headings[k], field, rival_order[1] == order[1])
    for k, heading in enumerate(headings):
        if fields[k] == EXTRA and k not in picked and all(claim[1] != k for claim in claims):
            findings += _overlooked(heading, values[k], set(holders))
    return fields, findings + _missing(headings, fields, set(holders), values, bool(known))


def _bears_out(field: str, values: Sequence[str]) -> bool:
    if field == "id":
        return len(set(values)) == len(values) > 0
    sample = values[:50]
    return field not in _PARSERS or 2 * sum(_parses(_PARSERS[field], cell) for cell in sample) > len(sample)


def _parses(parser: Callable[[str], object], cell: str) -> bool:
    try:
        parser(cell)
    except InputError:
        return False
    return True


def _rivalry(first: str, first_field: str, second: str, field: str, equals: bool) -> list[Finding]:
    if field in ("name", "address") or (field == "id" and not equals):
        return []
    answers = (
        Choice(f"Use {first}", "columns", {first: first_field, second: EXTRA}),
        Choice(f"Use {second}", "columns", {second: field, first: EXTRA}),
    )
    message = f"This column and {quoted(first)} both seem to give: {PLACE_FIELDS[field].lower()}."
    if equals and field != "id":
        return [Finding(message, None, second, "error", "columns", answers)]
    return [Finding(f"{message} {quoted(first)} is used.", None, second, "warning", "columns", answers)]


def _overlooked(heading: str, values: Sequence[str], filled: set[str]) -> list[Finding]:
    """A column under an unknown heading that the tour may well depend on."""
    written = [cell for cell in values[:50] if re.search(r"\d ?(:\d\d|h|[ap]\.?m|uhr)", cell, re.IGNORECASE)]
    likely = []
    if _SOUNDS_LIKE_SERVICE.search(heading_key(heading)) and _bears_out("service_minutes", values):
        likely = ["service_minutes", "service_seconds"]
    elif 2 * len(written) > len(values[:50]):
        likely = [field for field in ("window_start", "window_end", "window") if _bears_out(field, written)]
    if not (likely := [field for field in likely if not _FILLS.get(field, {field}) & filled]):
        return []
    answers = tuple(Choice(PLACE_FIELDS[field], "columns", {heading: field}) for field in [*likely, EXTRA])
    message = "This column holds times, but its heading is not known, so the tour takes no account of it."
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
        if fields[k] in (EXTRA, "name") and _bears_out(field, values[k])
    )
    return [Finding(message, option="columns", choices=answers[:12])]
