"""Which field each column of a vehicles file holds."""

import re
from collections.abc import Sequence

from routing.formats.columns.headings import Meaning, chosen, heading_key, heading_words
from routing.formats.columns.kinds import SPEEDS, TABLE, looks_like
from routing.formats.findings import Answer, Finding, quoted
from routing.formats.lists.evidence import cells_fit
from routing.formats.lists.preview import EXTRA
from routing.formats.lists.vocabulary import PLACES
from routing.formats.options import ReadOptions
from routing.formats.values.amounts import amount_named, kind_in
from routing.formats.values.text import is_dash
from routing.formats.vehicles.vocabulary import VEHICLE_FIELDS, VEHICLES

_OF_A_VEHICLE = {"vehicle", "van", "truck", "driver", "vehicule", "vehiculo", "fahrzeug", "veicolo"}
# EarliestStartTime is Earliest start, MaxTotalTime is Max time, and StartDepotName is Start depot.
_SPARE_WORDS = ("total", "name", "id", "code", "time")
_OF_NO_USE = re.compile("phone|telef|mobile|handy|year|baujahr|annee")
_OF_A_RULE = re.compile("start|depart|depot|home|skill|feature|types|^end")
_AVAILABILITY = re.compile("availab|enabled|activ|aktiv|status|disponib|verfugbar")
_LAST = 1000


def assign_fields(
    headings: Sequence[str], columns: Sequence[Sequence[str]], options: ReadOptions
) -> tuple[list[str], list[Finding]]:
    picked, findings = chosen(headings, options.columns), VEHICLES.check(headings, options.columns)
    values = [[cell for cell in column if not is_dash(cell)] for column in columns]
    claims = [(False, -1, k, field) for k, field in picked.items() if field in VEHICLE_FIELDS and field != EXTRA]
    for k, heading in enumerate(headings):
        if k not in picked and (meaning := _meaning(heading, values[k])):
            claims.append((not values[k], meaning.rank, k, meaning.field))
    fields = [EXTRA] * len(headings)
    holders: dict[tuple[str, str], int] = {}
    for *_, k, field in sorted(claims):
        if holders.setdefault((field, kind_in(headings[k]) if field == "capacity" else ""), k) == k:
            fields[k] = field
    if not picked and (kind := _other_kind(headings, fields)):
        return fields, [Finding(f"The file looks like {kind}, not like vehicles.", option="columns")]
    if not holders:
        message = "No column gives a van's id, capacity or shift. The first row should hold headings."
        findings.append(Finding(message, option="columns"))
    for k, heading in enumerate(headings):
        if fields[k] == EXTRA and k not in picked and holders:
            findings += _overlooked(heading, values[k], fields)
    return fields, findings


def _meaning(heading: str, values: Sequence[str]) -> Meaning | None:
    words = heading_words(heading)
    shorter = [word for word in words if word not in _OF_A_VEHICLE]
    spellings = [heading, " ".join(shorter)]
    if len(shorter) > 2:
        spellings += [" ".join(word for word in shorter if word != spare) for spare in _SPARE_WORDS]
    if not (meaning := next(filter(None, map(VEHICLES.meaning, spellings)), None)):
        amount = amount_named(heading)
        # A gross weight includes the van's own.
        is_cargo = cells_fit("load", values) and {"gross", "brut", "brutto", "gesamtgewicht"}.isdisjoint(words)
        if amount and (amount.role == "capacity" or is_cargo):
            return Meaning("capacity", _LAST + (amount.role != "capacity"), weak=False)
        return None
    # Start and End are as often the shift as the places.
    if meaning.field in ("start", "end") and _are_clock_times(values):
        return Meaning(f"shift_{meaning.field}", _LAST, weak=False)
    like = {"id": "id", "count": "load", "shift": "window", "break_window": "window"}.get(meaning.field, "window_start")
    return meaning if not meaning.weak or cells_fit(like, values) else None


def _are_clock_times(values: Sequence[str]) -> bool:
    return cells_fit("window_start", [cell if re.search(r"(?i)\d ?[:hap]", cell) else "" for cell in values])


def _other_kind(headings: Sequence[str], fields: Sequence[str]) -> str | None:
    words = {word for heading in headings for word in heading_words(heading)}
    kind = looks_like(headings)
    if kind in (TABLE, SPEEDS) and not {"id", "capacity", "shift_start"} & set(fields):
        return kind
    of_vans = words & (_OF_A_VEHICLE | {"shift", "count"}) or any(
        (amount := amount_named(heading)) and amount.role == "capacity" for heading in headings
    )
    of_places = PLACES.named(headings, {}) & {"lat", "lat_lon", "lon_lat", "address", "service_minutes"}
    return "a customer list" if of_places and not of_vans else None


def _overlooked(heading: str, values: Sequence[str], fields: Sequence[str]) -> list[Finding]:
    """A figure or a time is likely to be a limit that the planner counts on."""
    if not values or _OF_NO_USE.search(key := heading_key(heading)):
        return []
    if cells_fit("window", values):
        likely = ["shift", "break_window"]
    elif _are_clock_times(values):
        likely = ["shift_start", "shift_end", "latest_start", "break_start", "break_end"]
    elif cells_fit("load", values) or cells_fit("lat", values):
        likely = ["capacity", "count", "max_minutes", "break_minutes"]
    elif _OF_A_RULE.search(key):
        likely = ["start", "end", "skills"]
    elif _AVAILABILITY.search(key) and len(set(values)) > 1:
        likely = []
    else:
        return []
    likely = [field for field in likely if field == "capacity" or field not in fields]
    answers = tuple(Answer(VEHICLE_FIELDS[field], "columns", {heading: field}) for field in [*likely, EXTRA])
    message = f"The plan takes no account of this column, which holds {quoted(values[0])}."
    return [Finding(message, None, heading, "warning", "columns", answers)]
