from collections.abc import Collection, Sequence

from routing.formats.columns.evidence import are_clock_times_or_counts, are_degrees
from routing.formats.columns.matcher import FileColumn, not_used
from routing.formats.findings import Finding
from routing.formats.lists.evidence import cells_fit
from routing.formats.lists.overlooked import doubt_about, other_positions
from routing.formats.lists.preview import PLACE_FIELDS


def bears_out(field: str, values: Sequence[str]) -> bool:
    evidence = {"degrees": are_degrees, "counted_clock": are_clock_times_or_counts}.get(field)
    return evidence(values) if evidence else cells_fit(field, values)


def overlooked(heading: str, values: Sequence[str], filled: Collection[str]) -> list[Finding]:
    doubt = doubt_about(FileColumn(0, heading, values), filled) if values else None
    return [not_used(heading, doubt, PLACE_FIELDS)] if doubt else []


def second_positions(
    headings: Sequence[str], fields: Sequence[str], values: Sequence[Sequence[str]], settled: Collection[int]
) -> list[Finding]:
    return other_positions([FileColumn(k, heading, values[k]) for k, heading in enumerate(headings)], fields, settled)
