"""Rows that belong together: the line items of one order, and several orders for one place."""

from collections import defaultdict
from collections.abc import Sequence

from routing.engine.model.place import DEPOT, SITE_ID
from routing.formats.columns.headings import heading_words, word_set
from routing.formats.findings import Answer, Finding, listed
from routing.formats.lists.entry import Entry
from routing.formats.values.amounts import amount_named

_ITEMS = word_set("lineitem sku item product article artikel produit producto articulo prodotto articolo")
# A further line item leaves these blank or repeats them.
_OF_THE_STOP = ("address", "point", "service_minutes", "window_start", "window_end", "stop_type", "vehicle")
_ALIKE = ("point", "window_start", "window_end", "window2_start", "window2_end", "vehicle")
_VISIT = Answer("Visit it once for each row", "repeated_ids", "visit")
_MERGE = Answer("Make one stop of the rows, with their loads added up", "repeated_ids", "merge")


def merge_line_items(entries: list[Entry], headings: Sequence[str]) -> list[Finding]:
    """A shop's export has a row for each thing in an order."""
    if not any(_ITEMS.intersection(heading_words(heading)) for heading in headings):
        return []
    orders: dict[tuple[str, str], Entry] = {}
    items = []
    for entry in entries:
        # Without its id, only a row that says nothing of a place can be told from another order of that name.
        key = ("id", entry.id) if entry.id else ("name", entry.name)
        order = orders.get(key) if entry.id or (entry.name and not entry.address and not entry.point) else None
        if order and order.id != DEPOT and _agree(order, entry, _OF_THE_STOP):
            _add(order, _without_totals(entry, order))
            items.append(entry.row)
        else:
            orders |= {("id", entry.id): entry, ("name", entry.name): entry}
    merged = set(items)
    entries[:] = [entry for entry in entries if entry.row not in merged]
    message = "The row is a further line item of an order above it, and no stop of its own."
    return [Finding(message, row, severity="warning") for row in items]


def settle_repeats(entries: list[Entry], column: str | None, answer: str | None) -> list[Finding]:
    """An id in several rows is a question, until the planner has given the `answer`."""
    by_id, findings, merged = defaultdict(list), [], set()
    for entry in entries:
        by_id[entry.id].append(entry)
    for name, same in list(by_id.items()):
        if not name or len(same) == 1:
            continue
        can_merge = name != DEPOT and all(_agree(same[0], entry, _ALIKE) for entry in same[1:])
        if answer == "visit" and name != DEPOT:
            free = (f"{name} ({k})" for k in range(2, 2 * len(entries) + 2) if f"{name} ({k})" not in by_id)
            for entry in same[1:]:
                entry.id = next(free)
                entry.extra.setdefault(SITE_ID, name)
                entry.name, entry.address = entry.name or same[0].name, entry.address or same[0].address
                entry.point = entry.point or (same[0].point if entry.address == same[0].address else None)
        elif answer == "merge" and can_merge:
            for entry in same[1:]:
                _add(same[0], entry)
                merged.add(entry.row)
        else:
            message = f"{name} is in rows {listed([entry.row for entry in same])}. Each id may appear once."
            answers = [entry.leave_out for entry in same[:5]]
            if name != DEPOT:
                answers += [_VISIT, _MERGE] if can_merge else [_VISIT]
            findings.append(Finding(message, same[1].row, column, option="leave_out_rows", choices=tuple(answers)))
    entries[:] = [entry for entry in entries if entry.row not in merged]
    return findings


def _agree(first: Entry, other: Entry, fields: Sequence[str]) -> bool:
    same_values = all(first.values.get(name, value) == value for name, value in other.values.items())
    return same_values and all(getattr(other, field) in (None, "", getattr(first, field)) for field in fields)


def _without_totals(item: Entry, order: Entry) -> Entry:
    """An order's total may be repeated in each of its rows."""
    for heading, cell in list(item.extra.items()):
        if (amount := amount_named(heading)) and "total" in heading_words(heading) and order.extra.get(heading) == cell:
            del item.extra[heading]
            item.loads.pop(amount.kind, None)
            item.pickups.pop(amount.kind, None)
    return item


def _add(stop: Entry, other: Entry) -> None:
    for ours, theirs in ((stop.loads, other.loads), (stop.pickups, other.pickups)):
        for kind, amount in theirs.items():
            ours[kind] = ours.get(kind, 0.0) + amount
    unread = (stop.extra.keys() - stop.read) | (other.extra.keys() - other.read)
    stop.read, stop.values = (stop.read | other.read) - unread, other.values | stop.values
    for heading, cell in other.extra.items():
        if heading not in stop.extra:
            stop.extra[heading] = cell
        elif cell != stop.extra[heading] or amount_named(heading):
            stop.extra[heading] += f"; {cell}"
    stop.skills = tuple(dict.fromkeys(stop.skills + other.skills))
    stop.priority = max(stop.priority, other.priority or stop.priority)
    stop.service_minutes = max(stop.service_minutes or 0, other.service_minutes or 0) or stop.service_minutes
