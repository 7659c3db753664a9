"""Rows whose goods are collected at another row: by `pickup_from`, or by a related order."""

from collections import defaultdict
from collections.abc import Mapping

from routing.engine.model.place import DEPOT
from routing.formats.findings import Finding, listed, quoted
from routing.formats.lists.entry import Entry
from routing.formats.values.ids import loose, spellings


def link_rows(entries: list[Entry], headings: Mapping[str, str]) -> list[Finding]:
    """Sets each delivery's `source`, while the rows still have the ids of the file."""
    findings = _link_named(entries, headings) if "pickup_from" in headings else []
    if "related_order" in headings:
        findings += _link_related(entries, headings["related_order"])
    return findings + _circles(entries, headings.get("pickup_from") or headings.get("related_order"))


def name_sources(entries: list[Entry]) -> None:
    """Once every row has its id. Goods that are collected at a depot are loaded there, like any others."""
    wanted = {entry.source for entry in entries}
    entries[:] = [entry for entry in entries if entry in wanted or not entry.is_pickup_end]
    for entry in entries:
        entry.values.pop("pickup_from", None)
        if (source := entry.source) and source.id != DEPOT:
            entry.values["depot" if source.stop_type == "depot" else "pickup_from"] = source.id


def _link_named(entries: list[Entry], headings: Mapping[str, str]) -> list[Finding]:
    named = {entry: text for entry in entries if not entry.source and (text := entry.values.get("pickup_from"))}
    rows, findings = _rows_named(set(named.values()), entries), []
    for entry, text in named.items():
        if text in rows:
            entry.source = rows[text]
        elif text != DEPOT:
            message = f"{entry.label} is to be collected from {quoted(text)}, but no row has that id."
            findings.append(Finding(message, entry.row, headings["pickup_from"], choices=(entry.leave_out,)))
    # With only a Type to mark a pickup, its load is these same goods. A column for pickups holds other goods.
    if "pickup" not in headings:
        _hand_over([entry for entry in named if entry.source])
    return findings


def _link_related(entries: list[Entry], column: str) -> list[Finding]:
    """A cell is the id of the other row, or else a reference that the rows share."""
    cells = {entry: entry.cells["related_order"] for entry in entries if "related_order" in entry.cells}
    rows, sharing, links = _rows_named(set(cells.values()), entries), defaultdict(list), []
    for entry, text in cells.items():
        if rows.get(text, entry) is entry:
            sharing[loose(text)].append(entry)
        elif rows.get(cells.get(other := rows[text], "")) is not entry or entry.row < other.row:
            links.append([entry, other])
    linked = {entry for link in links for entry in link}
    links += [same for same in sharing.values() if len(same) > 1 or same[0] not in linked]
    findings, paired = [], list[Entry]()
    for link in links:
        pickups = [entry for entry in link if _is_pickup(entry)]
        deliveries = [entry for entry in link if entry not in pickups]
        if len(pickups) == 1 and deliveries and all(entry.source in (None, *pickups) for entry in deliveries):
            paired += [entry for entry in deliveries if not entry.source]
            for entry in link:
                entry.source = pickups[0] if entry in deliveries else entry.source
                entry.read.add(column)
        else:
            findings.append(Finding(_why_not_linked(link, cells[link[0]]), link[0].row, column, "warning"))
    _hand_over(paired)
    return findings


def _why_not_linked(link: list[Entry], cell: str) -> str:
    if len(link) == 1:
        return f"No other row is {quoted(cell)} or has it here, so this row is planned on its own."
    return (
        f"{listed([entry.label for entry in link])} are not kept together. "
        "That needs one row with the type Pickup for each delivery."
    )


def _is_pickup(entry: Entry) -> bool:
    return entry.stop_type == "pickup" or bool(entry.pickups and not entry.loads)


def _hand_over(deliveries: list[Entry]) -> None:
    """A pickup's goods are its deliveries' loads. What is left over stays on board to the end."""
    for entry in sorted(deliveries, key=lambda entry: not entry.loads):
        if source := entry.source:
            entry.loads = entry.loads or dict(source.pickups)
            left = {kind: round(size - entry.loads.get(kind, 0.0), 9) for kind, size in source.pickups.items()}
            source.pickups = {kind: size for kind, size in left.items() if size > 0}


def _rows_named(texts: set[str], entries: list[Entry]) -> dict[str, Entry]:
    """By id, or else by a name that only one row has."""
    names = defaultdict(list)
    for entry in entries:
        names[entry.name].append(entry)
    rows = {name: same[0] for name, same in names.items() if name and len(same) == 1}
    rows |= {entry.id: entry for entry in reversed(entries) if entry.id}
    return {text: rows[spelling] for text, spelling in spellings(texts, rows).items()}


def _circles(entries: list[Entry], column: str | None) -> list[Finding]:
    findings, seen = [], set()
    for first in entries:
        chain, entry = [], first
        while entry.source and entry not in seen:
            seen.add(entry)
            chain.append(entry)
            entry = entry.source
        if entry in chain:
            circle = " from ".join(each.label for each in (*chain[chain.index(entry) :], entry))
            message = f"These orders are collected from each other in a circle: {circle}."
            if entry.source is entry:
                message = f"{entry.label} cannot be collected from itself."
            findings.append(Finding(message, entry.row, column))
    return findings
