"""Who each row is: the depot, a known site, or a new place."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from routing.engine.model.place import DEPOT, DEPOT_ID, SITE_ID, Place
from routing.formats.findings import Finding
from routing.formats.limits import MAX_ID_CHARACTERS
from routing.formats.lists.entry import NO_ROW, Entry
from routing.formats.lists.known_sites import fill_from, match_addresses, release_stranger
from routing.formats.values.ids import FORMER_DEPOT, id_at, spellings


def match_sites(
    entries: list[Entry], headings: dict[str, str], known: Sequence[Place], depot: Entry | None
) -> list[Finding]:
    """Gives each entry its id, and what its known site has and it lacks."""
    findings: list[Finding] = []
    sites = {site.id: site for site in known}
    names = spellings(filter(None, map(_site_named, entries)), sites)
    for entry in entries:
        if entry.row == NO_ROW and (entry.point or entry.address):
            continue
        if "site_id" in entry.cells:
            entry.site_id = names.get(entry.extra[SITE_ID])
            entry.extra[SITE_ID] = entry.site_id or entry.extra[SITE_ID]
        elif site_id := names.get(entry.id):
            entry.id = entry.site_id = site_id
            findings += release_stranger(entry, sites[site_id], headings)
    if depot and depot.id != DEPOT:
        for entry in entries:
            if entry.id == DEPOT:
                entry.id, entry.site_id = FORMER_DEPOT, None
        findings += _make_depot(depot, sites)
    findings += match_addresses(entries, headings, known)
    for entry in entries:
        if entry.site_id:
            findings += fill_from(sites[entry.site_id], entry, headings.get("address"))
    return findings + _mangled(entries, headings.get("id"))


def _site_named(entry: Entry) -> str:
    return entry.extra[SITE_ID] if "site_id" in entry.cells else entry.id


def name_for_a_table(entries: list[Entry]) -> None:
    """A row with neither id nor position goes by its name or address, which a travel-time table may have."""
    taken, names = {entry.id for entry in entries}, Counter(entry.name for entry in entries)
    for entry in entries:
        label = entry.name if entry.name and names[entry.name] == 1 else entry.address
        if not (entry.id or entry.point or entry.faulty) and 0 < len(label) <= MAX_ID_CHARACTERS and label not in taken:
            entry.id = label
            taken.add(label)


def name_the_rest(entries: list[Entry], known: Sequence[Place]) -> None:
    taken = {entry.id for entry in entries} | {site.id for site in known}
    counts: dict[str, int] = defaultdict(int)
    for entry in entries:
        base = id_at(*entry.point) if entry.point else f"unplaced-row-{entry.row}"
        while not entry.id:
            counts[base] += 1
            if (candidate := base if counts[base] == 1 else f"{base}_{counts[base]}") not in taken:
                entry.id = candidate


def _make_depot(entry: Entry, sites: dict[str, Place]) -> list[Finding]:
    if entry.id:
        entry.extra[DEPOT_ID] = entry.id
    other_site = entry.site_id not in (None, DEPOT) and DEPOT in sites
    message = f"{entry.id} is marked as the depot. A table's travel times stay those of the city's own depot."
    entry.id, entry.site_id = DEPOT, entry.site_id or (DEPOT if DEPOT in sites else None)
    return [Finding(message, entry.row, severity="warning")] if other_site else []


def _mangled(entries: list[Entry], column: str | None) -> list[Finding]:
    return [
        Finding(f"{entry.id} looks like a long number that a spreadsheet has rounded.", entry.row, column, "warning")
        for entry in entries
        if re.fullmatch(r"\d[.,]\d+E\+\d+", entry.id, re.IGNORECASE)
    ]
