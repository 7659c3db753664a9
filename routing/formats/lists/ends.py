"""Rows that say where the tour starts or ends."""

from functools import lru_cache

from routing.engine.model.place import DEPOT
from routing.formats.columns.headings import by_word, heading_key
from routing.formats.findings import Finding, listed
from routing.formats.lists.entry import Entry

_TYPES = by_word(
    {
        "depot": "depot",
        "start": "start startlocation startpoint origin depart",
        "end": "end endlocation endpoint finish ende ziel fin arrivee",
        "reload": "reload",
        "pickup": "p pickup collection collect abholung collecte enlevement ramassage recogida ritiro",
        "delivery": "d delivery dropoff drop lieferung zustellung livraison entrega consegna",
    }
)


@lru_cache(maxsize=2000)
def stop_type(cell: str) -> str:
    """`depot`, `start`, `end`, `reload`, `pickup`, `delivery`, or empty for anything else."""
    return _TYPES.get(heading_key(cell), "")


def drop_returns(entries: list[Entry], depots: list[Entry], quietly: bool) -> list[Finding]:
    """Takes out the rows that only name again a place where a tour starts or ends, and marks the end."""
    reloads = [entry.row for entry in entries if entry.stop_type == "reload"]
    entries[:] = [entry for entry in entries if entry.stop_type != "reload"]
    ends = [entry for entry in entries if entry.stop_type == "end"]
    terminals = {key: entry for entry in depots[:1] for key in _keys(entry)}
    message = "The row is a reload, which the plan puts where it helps, so it is passed over."
    findings, returns = [Finding(message, row, severity="warning") for row in reloads if not quietly], set()
    for entry in entries:
        if entry in depots[:1] or (entry.stop_type not in ("start", "end") and entry is not entries[-1]):
            continue
        earlier = (terminals[key] for key in _keys(entry) if key in terminals)
        if (first := next((other for other in earlier if _repeats(entry, other)), None)) is None:
            for key in _keys(entry):
                terminals.setdefault(key, entry)
            if entry.stop_type == "start" and depots and not quietly:
                message = (
                    "The row is a start, but so is the depot. It is a stop, unless a vehicle starts or ends there."
                )
                findings.append(Finding(message, entry.row, severity="warning"))
            continue
        first.service_minutes = first.service_minutes or entry.service_minutes
        if first.window_end is None:
            first.window_end = entry.window_end
        returns.add(entry.row)
        message = f"The row names {first.label} again, where the tour ends anyway, so it is passed over."
        if not quietly:
            findings.append(Finding(message, entry.row, severity="warning"))
    entries[:] = [entry for entry in entries if entry.row not in returns]
    own_ends = [entry for entry in ends if entry.row not in returns and entry.id != DEPOT and entry not in depots[:1]]
    if own_ends and len({entry.label for entry in ends}) == 1:
        own_ends[0].is_end = True
    elif own_ends:
        rows = listed([entry.row for entry in ends])
        message = f"Rows {rows} are each an end. They are planned as stops, unless a vehicle starts or ends there."
        findings.append(Finding(message, own_ends[0].row, severity="warning"))
    return findings


def _keys(entry: Entry) -> list[object]:
    return [key for key in (entry.id, entry.point, entry.address, entry.name) if key]


def _repeats(entry: Entry, first: Entry) -> bool:
    if entry.loads or entry.pickups:
        return False
    ours, theirs = (entry.point, first.point) if entry.point and first.point else (entry.address, first.address)
    if ours and theirs and ours != theirs:
        return False
    if entry.stop_type == "end" and ours and theirs:
        return True
    return entry.id == first.id and bool(entry.id or entry.name == first.name)
