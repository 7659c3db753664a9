"""Who each row is: the depot, a known site, or a new place."""

import re
from collections import defaultdict
from collections.abc import Sequence

from routing.engine.errors import InputError
from routing.engine.place import DEPOT, Place
from routing.formats.findings import Finding, listed, quoted
from routing.formats.ids import DEPOT_ID, id_at, parse_id, spellings
from routing.formats.lists.entry import Entry
from routing.formats.text import unaccented

_YES = {"1", "1.0", "true", "t", "yes", "y", "x", "depot", "oui", "vrai", "ja", "j", "wahr", "si", "verdadero", "vero"}
_NO = {"0", "0.0", "false", "f", "no", "n", "non", "faux", "nein", "falsch", "falso"}


def parse_flag(cell: str) -> bool:
    if (word := unaccented(cell)) not in _YES | _NO:
        raise InputError(f"{quoted(cell)} is neither yes nor no.")
    return word in _YES


def identify(
    entries: list[Entry], headings: dict[str, str], known: Sequence[Place], depot: str | None
) -> list[Finding]:
    """Gives each entry its id, and what its known site has and it lacks."""
    findings, sites = [], {site.id: site for site in known}
    depots = _depots(entries, headings, depot, findings)
    names = spellings((entry.id for entry in entries if entry.id), sites)
    for entry in entries:
        entry.site_id = names.get(entry.id)
        entry.id = entry.site_id or entry.id
    for entry in depots:
        findings += _make_depot(entry, sites)
    for entry in entries:
        if entry.id == DEPOT and depots and entry is not depots[0]:
            entry.id, entry.site_id = f"{DEPOT} (row {entry.row})", None
    findings += _match_addresses(entries, headings, known)
    for entry in entries:
        if entry.site_id:
            _fill(entry, sites[entry.site_id])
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
    """The row marked as the depot otherwise than by its id, if there is just one."""
    marked = []
    for entry in entries:
        try:
            marked += [entry] * parse_flag(entry.cells.get("is_depot", "no"))
        except InputError as error:
            findings.append(Finding(str(error), entry.row, headings["is_depot"]))
    by_id = [entry for entry in entries if entry.id == DEPOT]
    if depot:
        wanted = spellings([parse_id(depot[:100])], (entry.id for entry in entries)).values()
        if not (marked := [entry for entry in entries if entry.id in wanted]):
            findings.append(Finding(f"No row has the depot's id, {quoted(depot)}.", option="depot"))
        return marked[:1]
    if not marked and not by_id:
        marked = [entry for entry in entries if not entry.id and unaccented(entry.name) == DEPOT]
    if len(rows := sorted({entry.row for entry in marked + by_id})) > 1 and marked:
        answers = tuple(entry.leave_out for entry in (marked + by_id)[:5])
        message = f"Rows {listed(rows)} are each the depot, but a tour has one."
        findings.append(Finding(message, rows[1], headings.get("is_depot"), option="leave_out_rows", choices=answers))
        return []
    return marked


def _make_depot(entry: Entry, sites: dict[str, Place]) -> list[Finding]:
    if entry.id == DEPOT:
        return []
    if entry.id:
        entry.extra[DEPOT_ID] = entry.id
    other_site = entry.site_id is not None and DEPOT in sites
    message = f"{entry.id} is marked as the depot. A table's travel times stay those of the city's own depot."
    entry.id, entry.site_id = DEPOT, entry.site_id or (DEPOT if DEPOT in sites else None)
    return [Finding(message, entry.row, severity="warning")] * other_site


def _match_addresses(entries: list[Entry], headings: dict[str, str], known: Sequence[Place]) -> list[Finding]:
    # A name is enough only in a list that has nothing else to go by.
    by = "address" if headings.keys() & {"id", "address", "lat", "lat_lon", "lon_lat"} else "name"
    sites = defaultdict(list)
    for site in known:
        sites[_address_key(getattr(site, by))].append(site)
    findings, taken = [], {entry.id: entry.row for entry in entries}
    for entry in entries:
        if entry.site_id or entry.id == DEPOT or "id" in entry.faulty or not (key := _address_key(getattr(entry, by))):
            continue
        matches = sites.get(key, [])
        matches = [site for site in matches if _address_key(site.name) == _address_key(entry.name)] or matches
        if len(matches) > 1 and not entry.point:
            entry.faulty.add("point")
            message = f"The sites {listed([site.id for site in matches])} all have this {by}. Give the id of one."
            findings.append(Finding(message, entry.row, headings[by], "error", "leave_out_rows", (entry.leave_out,)))
        elif len(matches) == 1 and (site := matches[0]).id in taken:
            if not entry.point and site.lat is not None and site.lon is not None:
                entry.point = site.lat, site.lon
                message = f"Row {taken[site.id]} is the site {site.id} too. This row is a stop of its own there."
                findings.append(Finding(message, entry.row, headings[by], "warning"))
        elif len(matches) == 1:
            if entry.id:
                entry.extra[headings["id"]] = entry.id
            entry.id = entry.site_id = matches[0].id
            taken[entry.id] = entry.row
    return findings


def _address_key(address: str) -> str:
    """Without case, accents and punctuation, but 1-12 stays apart from 112."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(address).replace("'", "").replace("’", "")))


def _fill(entry: Entry, site: Place) -> None:
    entry.name, entry.address = entry.name or site.name, entry.address or site.address
    entry.extra = site.extra | entry.extra
    if entry.point is None and site.lat is not None and site.lon is not None:
        entry.point = site.lat, site.lon
    if entry.service_minutes is None:
        entry.service_minutes = site.service_minutes
    # The site's other end is taken only where it makes a window with the row's.
    opens = site.window_start if entry.window_start is None else entry.window_start
    closes = site.window_end if entry.window_end is None else entry.window_end
    if opens is None or closes is None or opens <= closes:
        entry.window_start, entry.window_end = opens, closes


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
