"""Rows that say where the tour starts or ends."""

from routing.engine.place import DEPOT
from routing.formats.findings import Finding, listed
from routing.formats.headings import by_word, heading_key
from routing.formats.lists.entry import Entry

_TYPES = by_word(
    {
        "depot": "depot",
        "start": "start startlocation startpoint origin depart",
        "end": "end endlocation endpoint finish ende ziel fin arrivee",
        "pickup": "p pickup collection collect abholung collecte enlevement ramassage recogida ritiro",
        "delivery": "d delivery dropoff drop lieferung zustellung livraison entrega consegna",
    }
)


def stop_type(cell: str) -> str:
    """`depot`, `start`, `end`, `pickup`, `delivery`, or empty for anything else."""
    return _TYPES.get(heading_key(cell), "")


def drop_returns(entries: list[Entry], depots: list[Entry], quietly: bool) -> list[Finding]:
    """Takes out the rows that only name again a place where a tour starts or ends, and marks the end."""
    ends = [entry for entry in entries if entry.stop_type == "end"]
    terminals, findings, returns = depots[:1], [], set()
    for entry in entries:
        if entry.stop_type in ("start", "end") or entry is entries[-1]:
            first = next((other for other in terminals if other is not entry and _repeats(entry, other)), None)
            if first is None:
                terminals.append(entry)
                continue
            first.service_minutes = first.service_minutes or entry.service_minutes
            if first.window_start is None and first.window_end is None:
                first.window_end = entry.window_end
            returns.add(entry.row)
            message = f"The row names {first.label} again, where the tour ends anyway, so it is passed over."
            findings += [Finding(message, entry.row, severity="warning")] * (not quietly)
    entries[:] = [entry for entry in entries if entry.row not in returns]
    own_ends = [entry for entry in ends if entry.row not in returns and entry.id != DEPOT and entry not in depots[:1]]
    if own_ends and len({entry.label for entry in ends}) == 1:
        own_ends[0].is_end = True
    elif own_ends:
        rows = listed([entry.row for entry in ends])
        message = f"Rows {rows} are each an end. They are planned as stops, unless a vehicle starts or ends there."
        findings.append(Finding(message, own_ends[0].row, severity="warning"))
    return findings


def _repeats(entry: Entry, first: Entry) -> bool:
    if entry.loads or entry.pickups:
        return False
    if entry.point and first.point and entry.point != first.point:
        return False
    if entry.id or first.id:
        return entry.id == first.id or (entry.stop_type == "end" and bool(entry.point) and entry.point == first.point)
    if entry.address != first.address and not (entry.point and first.point):
        return False
    return entry.stop_type == "end" or entry.name == first.name
