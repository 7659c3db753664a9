from collections.abc import Sequence

from routing.engine.model.place import Place
from routing.formats.findings import Finding
from routing.formats.lists.depot import find_depot
from routing.formats.lists.entry import Entry
from routing.formats.lists.identity import match_sites
from routing.formats.lists.orders import settle_repeats
from routing.formats.lists.windows import windows_over_midnight


def echoes(place: Place) -> dict[str, object]:
    """A column that was read is no longer also kept as text, so nothing in `extra` repeats a field."""
    return {}


def without_stale_echoes(old: Place, new: Place) -> Place:
    return new


def guess(place: Place) -> str:
    return place.guess


def identify(
    entries: list[Entry], headings: dict[str, str], known: Sequence[Place], depot: str | None
) -> list[Finding]:
    found, findings = find_depot(entries, headings.get("is_depot"), known, depot, False, False)
    return findings + match_sites(entries, headings, known, found) + settle_repeats(entries, headings.get("id"), None)


def over_midnight(entry: Entry, column: str | None, start: float | None) -> list[Finding]:
    return windows_over_midnight(entry, {} if column is None else {"window": column}, start)
