"""Rows that belong together: the line items of one order, and several orders for one place."""

from collections import defaultdict
from collections.abc import Sequence

from routing.engine.model.place import DEPOT, SITE_ID
from routing.formats.columns.headings import heading_words, word_set
from routing.formats.findings import Answer, Finding, choices, listed
from routing.formats.lists.entry import Entry
from routing.formats.values.amounts import amount_named, kind_in

_ITEMS = word_set("lineitem sku item product article artikel produit producto articulo prodotto articolo")
_TOTALS = word_set("total gesamtgewicht")
# A further line item leaves these blank or repeats them.
_OF_THE_STOP = ("address", "point", "service_minutes", "window_start", "window_end", "stop_type", "vehicle")
_ALIKE = ("point", "window_start", "window_end", "window2_start", "window2_end", "vehicle")
_VISIT = Answer("Visit it once for each row", "repeated_ids", "visit")
_MERGE = Answer("Make one stop of the rows, with their loads added up", "repeated_ids", "merge")


def merge_line_items(
    entries: list[Entry], headings: Sequence[str], totals: str | None = None, fleet: bool = False
) -> list[Finding]:
    """A shop's export has a row for each thing in an order. `totals` says how a repeated total counts."""
    if not any(_ITEMS.intersection(heading_words(heading)) for heading in headings):
        return []
    orders: dict[tuple[str, str], Entry] = {}
    items: list[tuple[Entry, Entry]] = []
    for entry in entries:
        # Without its id, only a row that says nothing of a place can be told from another order of that name.
        key = ("id", entry.id) if entry.id else ("name", entry.name)
        order = orders.get(key) if entry.id or (entry.name and not entry.address and not entry.point) else None
        if order and order.id != DEPOT and _agree(order, entry, _OF_THE_STOP):
            items.append((order, entry))
        else:
            orders |= {("id", entry.id): entry, ("name", entry.name): entry}
    repeated = _repeated_totals(items, headings)
    findings = [] if totals else [_which_total(heading, fleet) for heading in repeated if _is_open(heading)]
    for order, item in items:
        _add(order, _without(item, [] if totals == "add" else repeated))
    merged = {item.row for _, item in items}
    entries[:] = [entry for entry in entries if entry.row not in merged]
    message = "The row is a further line item of an order above it, and no stop of its own."
    return findings + [Finding(message, item.row, severity="warning") for _, item in items]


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


def _repeated_totals(items: Sequence[tuple[Entry, Entry]], headings: Sequence[str]) -> list[str]:
    """The columns that may hold an order's total in each of its rows. One order whose rows differ shows otherwise."""
    repeated = []
    for heading in headings:
        words = set(heading_words(heading))
        if words & _TOTALS and not words & _ITEMS and amount_named(heading):
            cells = [(order.extra.get(heading), item.extra[heading]) for order, item in items if heading in item.extra]
            repeated += [heading] if cells and all(first == further for first, further in cells) else []
    return repeated


def _is_open(heading: str) -> bool:
    return not {"order", "shipment", "pedido"} & set(heading_words(heading))


def _which_total(heading: str, fleet: bool) -> Finding:
    message = "The rows of an order have the same amount here. Is that the whole order's, or each row's?"
    answers = choices("line_totals", [("once", "The order's: count it once"), ("add", "Each row's: add them up")])
    if fleet:
        return Finding(message, None, heading, "error", "line_totals", answers)
    return Finding(f"{message} For now it counts once.", None, heading, "warning", "line_totals", answers)


def _without(item: Entry, totals: Sequence[str]) -> Entry:
    for heading in totals:
        item.extra.pop(heading, None)
        item.loads.pop(kind_in(heading), None)
        item.pickups.pop(kind_in(heading), None)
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
