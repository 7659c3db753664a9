"""Which field each column of a vehicles file holds."""

import re
from collections.abc import Collection, Sequence

from routing.formats.columns.evidence import Evidence, are_amounts, are_ids, are_precise_degrees, evidence_for
from routing.formats.columns.headings import EXTRA, Meaning, Vocabulary, heading_key, heading_words, word_set
from routing.formats.columns.kinds import SPEEDS, TABLE, looks_like
from routing.formats.columns.matcher import (
    Basis,
    Claim,
    Doubt,
    FileColumn,
    Rules,
    file_columns,
    match_columns,
    too_many,
)
from routing.formats.fields.field import headings_of, labels_of
from routing.formats.fields.vehicles import DECLARED_FOR_VEHICLE
from routing.formats.findings import Finding, quoted
from routing.formats.lists.evidence import are_window_ends, are_windows
from routing.formats.lists.vocabulary import PLACES
from routing.formats.options import ReadOptions
from routing.formats.values.amounts import amount_named, kind_in
from routing.formats.values.durations import MINUTES_IN
from routing.formats.values.flags import SKILL, are_yes_or_no, usual_skill
from routing.formats.values.lengths import length_unit
from routing.formats.values.money import CURRENCIES, SIGNS, rate_unit

VEHICLE_FIELDS = labels_of(DECLARED_FOR_VEHICLE) | {EXTRA: "Not used"}
"""What a column of a vehicles file can be, with its label."""
VEHICLES = Vocabulary(headings_of(DECLARED_FOR_VEHICLE), bool)

_OF_A_VEHICLE = {"vehicle", "van", "truck", "driver", "vehicule", "vehiculo", "fahrzeug", "veicolo"}
# EarliestStartTime is Earliest start, MaxTotalTime is Max time, and StartDepotName is Start depot.
_SPARE_WORDS = ("total", "name", "id", "code", "time")
_OF_NO_USE = re.compile("phone|telef|mobile|handy|year|baujahr|annee")
_OF_A_RULE = re.compile("start|depart|depot|home|skill|feature|types|^end")
_AVAILABILITY = re.compile("availab|enabled|activ|aktiv|status|disponib|verfugbar")
_COSTS = word_set("cost costs rate price cout tarif prix kosten preis satz coste costo precio tarifa tariffa prezzo")
_ONLY_SOMETIMES = word_set("overtime waiting wait idle late lateness penalty extra fixed")
_AT_MOST = ({"max"}, {"maximum"}, {"limit"}, {"max", "daily"}, {"max", "per", "day"})
_DURATION = re.compile(r"\d:\d\d|\d ?(?:min|h(?:ours?|rs?)?(?![a-z]))", re.IGNORECASE)
_LAST = 1000
_EVIDENCE: dict[str, Evidence] = {
    **evidence_for(DECLARED_FOR_VEHICLE),
    "id": are_ids,
    "count": are_amounts,
    SKILL: are_yes_or_no,
    **dict.fromkeys(("shift", "break_window"), are_windows),
    **dict.fromkeys(("shift_start", "shift_end"), are_window_ends),
}


def assign_fields(
    headings: Sequence[str], columns: Sequence[Sequence[str]], options: ReadOptions, units: Sequence[str | None] = ()
) -> tuple[list[str], list[Finding]]:
    rules = Rules(
        VEHICLES, _meaning, VEHICLE_FIELDS, _EVIDENCE, reorder=_distinct_ids_first, fills=_fills, doubt=_doubt_about
    )
    match = match_columns(rules, file_columns(headings, columns, units), options)
    if not match.picked and (kind := _other_kind(headings, match.fields)):
        return match.fields, [Finding(f"The file looks like {kind}, not like vehicles.", option="columns")]
    if not match.holders:
        message = "No column gives a van's id, capacity or shift. The first row should hold headings."
        match.findings.append(Finding(message, option="columns"))
    return match.fields, match.findings + too_many(headings, match.fields)


def _distinct_ids_first(claims: list[Claim]) -> list[Claim]:
    """Vans of one name are told apart by another column, such as their plates."""
    ids = [claim for claim in claims if claim.field == "id"]
    if not ids or ids[0].basis == Basis.CHOICE or are_ids(names := ids[0].column.cells):
        return claims
    distinct = [claim for claim in ids if are_ids(claim.column.cells) and len(claim.column.cells) >= len(names)]
    return distinct[:1] + [claim for claim in claims if claim not in distinct[:1]]


def _fills(field: str, heading: str) -> set[str]:
    """There may be a capacity for each kind of load, and a column for each skill."""
    if field == SKILL:
        return {f"{SKILL} {heading}"}
    return {f"{field} {kind_in(heading)}" if field == "capacity" else field}


def _meaning(column: FileColumn) -> Meaning | None:
    heading, values = column.heading, column.cells
    words = heading_words(heading)
    if are_yes_or_no(values) and not amount_named(heading) and (usual_skill(heading) or words[:1] == ["has"]):
        return Meaning(SKILL, _LAST, weak=False)
    shorter = [word for word in words if word not in _OF_A_VEHICLE]
    spellings = [heading, " ".join(shorter)]
    if len(shorter) > 2:
        spellings += [" ".join(word for word in shorter if word != spare) for spare in _SPARE_WORDS]
    if not (meaning := next(filter(None, map(VEHICLES.meaning, spellings)), None) or _by_its_unit(heading)):
        amount = amount_named(heading)
        # A gross weight includes the van's own.
        is_cargo = are_amounts(values) and {"gross", "brut", "brutto", "gesamtgewicht"}.isdisjoint(words)
        if amount and (amount.role == "capacity" or is_cargo):
            return Meaning("capacity", _LAST if amount.role == "capacity" else _LAST + 1, weak=False)
        return None
    # Start and End are as often the shift as the places.
    if meaning.field in ("start", "end") and _are_written_times(values):
        return Meaning(f"shift_{meaning.field}", _LAST, weak=True)
    if meaning.field == "fixed_cost" and (column.unit in MINUTES_IN or any(map(_DURATION.search, values))):
        return meaning._replace(field="fixed_minutes")
    return meaning


def _by_its_unit(heading: str) -> Meaning | None:
    """`€/km`, `Kosten pro Stunde`, `Fixed cost EUR` and `Max miles`."""
    words = set(heading_words(heading))
    is_money = words & (_COSTS | CURRENCIES) or set(heading) & set(SIGNS)
    bare = VEHICLES.meaning(" ".join(word for word in heading_words(heading) if not _is_unit(word)))
    if bare and bare.field in ("fixed_cost", "max_km"):
        return bare
    if is_money and (rate := rate_unit(heading)) and not words & _ONLY_SOMETIMES:
        return Meaning(f"cost_per_{rate[0]}", _LAST, weak=False)
    lengths = {word for word in words if length_unit(word) and word != "m"}
    return Meaning("max_km", _LAST, weak=False) if lengths and words - lengths in _AT_MOST else None


def _is_unit(word: str) -> bool:
    return word in CURRENCIES or length_unit(word) is not None


def _are_written_times(values: Sequence[str]) -> bool:
    return are_window_ends([cell if re.search(r"(?i)\d ?[:hap]", cell) else "" for cell in values])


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


def _doubt_about(column: FileColumn, filled: Collection[str]) -> Doubt | None:
    """A figure or a time is likely to be a limit that the planner counts on."""
    key, values = heading_key(column.heading), column.cells
    if not filled or _OF_NO_USE.search(key):
        return None
    if are_yes_or_no(values) and not _AVAILABILITY.search(key):
        likely = [SKILL, "capacity", "count"] if are_amounts(values) else [SKILL]
    elif are_windows(values):
        likely = ["shift", "break_window"]
    elif _are_written_times(values):
        likely = ["shift_start", "shift_end", "latest_start", "break_start", "break_end"]
    elif _COSTS.intersection(heading_words(column.heading)) and re.search(r"\d", values[0]):
        likely = ["fixed_cost", "cost_per_km", "cost_per_hour"]
    elif are_amounts(values) or are_precise_degrees(values):
        likely = ["capacity", "count", "max_minutes", "break_minutes"]
    elif _OF_A_RULE.search(key):
        likely = ["depot", "start", "end", "skills"]
    elif _AVAILABILITY.search(key) and len(set(values)) > 1:
        likely = []
    else:
        return None
    message = f"The plan takes no account of this column, which holds {quoted(values[0])}."
    return Doubt(message, [field for field in likely if field not in filled])
