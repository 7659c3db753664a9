"""Columns of a vehicles file that are not used, though they name the places of a list or a city."""

from collections.abc import Sequence

from routing.engine.model.place import Place
from routing.formats.columns.headings import EXTRA, chosen
from routing.formats.columns.matcher import Doubt, not_used
from routing.formats.findings import Finding, quoted
from routing.formats.options import ReadOptions
from routing.formats.values.ids import loose
from routing.formats.vehicles.columns import VEHICLE_FIELDS
from routing.formats.vehicles.reading import VehiclePreview


def columns_naming_places(preview: VehiclePreview, options: ReadOptions, places: Sequence[Place]) -> list[Finding]:
    names = {loose(name) for place in places for name in (place.id, place.name, place.depot, place.depot_id) if name}
    settled = chosen([column.heading for column in preview.columns], options.columns)
    named = {finding.column for finding in preview.findings}
    used = {column.field for column in preview.columns}
    free = [field for field in ("depot", "start", "end") if field not in used]
    findings = []
    for k, column in enumerate(preview.columns):
        unjudged = column.field == EXTRA and k not in settled and column.heading not in named
        if free and unjudged and column.samples and names.issuperset(map(loose, column.samples)):
            message = f"{quoted(column.samples[0])} is a row or a site, but the plan takes no account of this column."
            findings.append(not_used(column.heading, Doubt(message, free), VEHICLE_FIELDS))
    return findings
