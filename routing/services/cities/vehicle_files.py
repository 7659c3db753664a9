"""A vehicles file, read for a city."""

from dataclasses import replace

from routing.engine.model.vehicle import terminal_ids
from routing.formats.findings import Finding, listed, settle
from routing.formats.options import ReadOptions
from routing.formats.vehicles.overlooked import columns_naming_places
from routing.formats.vehicles.reading import VehiclePreview, preview_vehicles
from routing.formats.vehicles.terminals import at_position
from routing.models import City, Upload
from routing.services.cities.vehicles import at_addresses, at_known_sites, save_vehicles

VEHICLES = "vehicles"
"""The purpose of such a draft."""


def review_vehicles(city: City, draft: Upload) -> VehiclePreview:
    options = ReadOptions.from_json(draft.options)
    preview = preview_vehicles(bytes(draft.data), draft.filename, options)
    vehicles = at_known_sites(city, preview.vehicles)
    findings = preview.findings + columns_naming_places(preview, options, city.places())
    named = {text for text in terminal_ids(vehicles) if not at_position(text)}
    named -= {site.id for site in at_addresses(city, vehicles)}
    if unknown := named - set(city.sites.values_list("key", flat=True)):
        message = (
            f"Vans start or end at {listed(sorted(unknown))}, and {city.name} has no such site. "
            "Add it, or give each list a row with that id."
        )
        findings.append(Finding(message, severity="warning"))
    return replace(preview, vehicles=vehicles, findings=findings)


def import_vehicles(city: City, preview: VehiclePreview, filename: str, *, only: bool = False) -> list[Finding]:
    """Returns the warnings. Raises `FileError` with every error."""
    warnings = settle(preview.findings, filename)
    save_vehicles(city, preview.vehicles, only=only)
    return warnings
