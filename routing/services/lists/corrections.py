"""An address that the planner retyped in the preview replaces the file's, on this list and on later ones."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from routing.engine.model.place import Place
from routing.formats.lists.addresses import adds_to_address, is_further_line, one_line

CORRECTED = "Corrected address"
"""A site keeps the file's spelling, by which later lists find it, and has the right one in this note."""


def with_corrections_noted(places: Sequence[Place], rows: Sequence[int], by_row: Mapping[str, str]) -> list[Place]:
    """Rows with the same address share a correction."""
    written = [one_line(place.address, place.extra) for place in places]
    # Of a courier's two places in one row, the delivery comes last.
    own = {row: k for k, row in enumerate(rows) if str(row) in by_row}
    by_index = {k: by_row[str(row)] for row, k in own.items()}
    shared = {(written[k], places[k].lat, places[k].lon): text for k, text in by_index.items()}
    texts = (by_index.get(k) or shared.get((written[k], place.lat, place.lon)) for k, place in enumerate(places))
    return [
        replace(place, extra=place.extra | {CORRECTED: text}) if text else place
        for place, text in zip(places, texts, strict=True)
    ]


def corrected(place: Place) -> Place:
    if not (address := place.extra.get(CORRECTED)):
        return place
    replaced = {name: text for name, text in place.extra.items() if adds_to_address(name) and not is_further_line(name)}
    notes = {name: text for name, text in place.extra.items() if name not in (CORRECTED, *replaced)}
    # A number that the correction lacks may be that of a flat.
    if set(re.findall(r"\d+", place.address)) - set(re.findall(r"\d+", address)):
        notes["Listed as"] = one_line(place.address, replaced)
    return replace(place, address=address, extra=notes)
