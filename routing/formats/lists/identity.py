"""Who each row is: the depot, a known site, or a new place."""

import re
from collections import defaultdict
from collections.abc import Sequence

from routing.engine.errors import InputError
from routing.engine.place import DEPOT, Place
from routing.formats.findings import Finding, listed, quoted
from routing.formats.ids import DEPOT_ID, FORMER_DEPOT, id_at, spellings
from routing.formats.lists.ends import drop_returns
from routing.formats.lists.entry import Entry
from routing.formats.lists.known_sites import fill_from, match_addresses, release_stranger
from routing.formats.text import unaccented

_YES = {"1", "1.0", "true", "t", "yes", "y", "x", "depot", "oui", "vrai", "ja", "j", "wahr", "si", "verdadero", "vero"}
_NO = {"0", "0.0", "false", "f", "no", "n", "non", "faux", "nein", "falsch", "falso"}


def parse_flag(cell: str) -> bool:
    if (word := unaccented(cell)) not in _YES | _NO:
        raise InputError(f"{quoted(cell)} is neither yes nor no.")
    return word in _YES


def identify(
    entries: list[Entry], headings: dict[str, str], known: Sequence[Place], depot: str | None, exported: bool = False
) -> list[Finding]:
    """Gives each entry its id, and what its known site has and it lacks."""
    findings: list[Finding] = []
    sites = {site.id: site for site in known}
    depots = _depots(entries, headings, depot, findings)
    findings += drop_returns(entries, depots, quietly=exported)
    depots = [entry for entry in depots if entry in entries]
    if depot or all(entry.id == DEPOT for entry in depots):
        depots = [entry for entry in depots[:1] if depot]
    elif len(depots) > 1:
        answers = tuple(entry.leave_out for entry in depots[:5])
        message = f"Rows {listed([entry.row for entry in depots])} are each the depot, but a tour has one."
        column = headings.get("is_depot")
        findings.append(Finding(message, depots[1].row, column, option="leave_out_rows", choices=answers))
        depots = []
    names = spellings((entry.id for entry in entries if entry.id), sites)
    for entry in entries:
        entry.site_id = names.get(entry.id)
        entry.id = entry.site_id or entry.id
        if entry.site_id:
            findings += release_stranger(entry, sites[entry.site_id], headings)
    for entry in depots:
        findings += _make_depot(entry, sites)
    for entry in entries:
        if entry.id == DEPOT and depots and entry is not depots[0]:
            entry.id, entry.site_id = FORMER_DEPOT, None
    findings += match_addresses(entries, headings, known)
    for entry in entries:
        if entry.site_id:
            findings += fill_from(sites[entry.site_id], entry, headings.get("address"))
    return findings + _repeats(entries, headings.get("id")) + _mangled(entries, headings.get("id"))


def name_the_rest(entries: list[Entry], known: Sequence[Place]) -> None:
    taken = {entry.id for entry in entries} | {site.id for site in known}
    counts: dict[str, int] = defaultdict(int)
    for entry in entries:
        base = id_at(*entry.point) if entry.point else f"unplaced-row-{entry.row}"
        while not entry.id:
            counts[base] += 1
            if (candidate := base if counts[base] == 1 else f"{base}_{counts[base]}") not in taken:
                entry.id = candidate


def _depots(entries: list[Entry], headings: dict[str, str], depot: str | None, findings: list[Finding]) -> list[Entry]:
    """The rows that are said to be the depot."""
    marked = []
    for entry in entries:
        try:
            marked += [entry] * parse_flag(entry.cells.get("is_depot", "no"))
        except InputError as error:
            findings.append(Finding(str(error), entry.row, headings["is_depot"]))
    by_id = [entry for entry in entries if entry.id == DEPOT]
    if depot:
        wanted = spellings([depot], (entry.id for entry in entries)).values()
        marked = [entry for entry in entries if entry.id in wanted] or [
            entry for entry in entries if entry.name == depot
        ]
        if not marked and not by_id:
            findings.append(Finding(f"No row has the depot's id, {quoted(depot)}.", option="depot"))
        return marked[:1] or by_id
    if not marked and not by_id:
        marked = [entry for entry in entries if not entry.id and unaccented(entry.name) == DEPOT]
        marked = marked or [entry for entry in entries if entry.stop_type == "depot"]
        starts = [entry for entry in entries if entry.stop_type == "start"]
        marked = marked or starts[: len({entry.label for entry in starts}) == 1]
    return [entry for entry in entries if entry in marked or entry.id == DEPOT]


def _make_depot(entry: Entry, sites: dict[str, Place]) -> list[Finding]:
    if entry.id == DEPOT:
        return []
    if entry.id:
        entry.extra[DEPOT_ID] = entry.id
    other_site = entry.site_id is not None and DEPOT in sites
    message = f"{entry.id} is marked as the depot. A table's travel times stay those of the city's own depot."
    entry.id, entry.site_id = DEPOT, entry.site_id or (DEPOT if DEPOT in sites else None)
    return [Finding(message, entry.row, severity="warning")] * other_site


def _repeats(entries: list[Entry], column: str | None) -> list[Finding]:
    by_id = defaultdict(list)
    for entry in entries:
        by_id[entry.id].append(entry)
    return [
        Finding(
            f"{name} is in rows {listed([entry.row for entry in same])}. Each id may appear once.",
            same[1].row,
            column,
            option="leave_out_rows",
            choices=tuple(entry.leave_out for entry in same[:5]),
        )
        for name, same in by_id.items()
        if name and len(same) > 1
    ]


def _mangled(entries: list[Entry], column: str | None) -> list[Finding]:
    return [
        Finding(f"{entry.id} looks like a long number that a spreadsheet has rounded.", entry.row, column, "warning")
        for entry in entries
        if re.fullmatch(r"\d[.,]\d+E\+\d+", entry.id, re.IGNORECASE)
    ]
