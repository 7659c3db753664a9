"""Saving a reviewed list or sites file. The caller holds the transaction."""

import re
from dataclasses import replace
from datetime import date

from routing.engine.model.place import DEPOT, Place
from routing.formats.columns.headings import EXTRA
from routing.formats.findings import located, settle
from routing.formats.lists.addresses import Address
from routing.formats.lists.columns import is_address_part
from routing.formats.values.ids import id_at
from routing.models import City, CustomerList, Upload
from routing.services.cities.geocoder import ask_now
from routing.services.cities.saving import create_city, save_sites
from routing.services.lists.corrections import CORRECTED, corrected
from routing.services.lists.details import create_list
from routing.services.lists.guesses import unmarked
from routing.services.lists.reviews import Review, review, start_of

_OF_AN_ORDER = re.compile("order|delivery|job|task|visit|shipment|commande|auftrag|bestell|pedido|ordine", re.I)


def accept(draft: Upload) -> Review:
    """The review of a file that nobody will be asked about. Raises `FileError` with every error."""
    found = review(draft)
    if found.unasked:
        ask_now(found.unasked)
        found = review(draft)
    settle(found.findings, draft.filename)
    return found


def import_sites(found: Review) -> City:
    city = _city_of(found)
    save_sites(city, [*([found.depot] if found.depot else []), *found.customers])
    return city


def import_list(found: Review) -> CustomerList:
    city, details = _city_of(found), found.draft.details
    if found.depot and city.depot() is None:
        save_sites(city, [_position_only(found.depot)])
    _remember_placed(city, found)
    by_row: dict[int | None, Place] = dict(zip(found.preview.rows, found.preview.places, strict=True))
    customer_list = create_list(
        city,
        details["name"],
        [corrected(place) for place in _places_to_save(city, found)],
        date.fromisoformat(details["date"]),
        start_of(found.draft),
        found.profile if found.profile and found.profile.pk == details.get("profile") else None,
        [(located(warning, found.draft.filename), by_row.get(warning.row)) for warning in found.about_the_file],
    )
    customer_list.columns_used = found.preview.columns_used
    customer_list.save()
    return customer_list


def _places_to_save(city: City, found: Review) -> list[Place]:
    """The list keeps a depot that the planner placed only if the city's is elsewhere."""
    depot, usual = found.depot, city.depot()
    elsewhere = depot and usual and (depot.lat, depot.lon) != (usual.lat, usual.lon)
    return [depot, *found.customers] if depot and elsewhere else found.preview.places


def _city_of(found: Review) -> City:
    draft = found.draft
    city = draft.city or create_city(draft.details["city_name"], start=start_of(draft))
    if found.options.columns:
        city.column_choices |= found.options.columns
        city.save(update_fields=["column_choices"])
    return city


def _remember_placed(city: City, found: Review) -> None:
    """Rows that the planner placed become sites. A site that has a position keeps it, unless that is a guess."""
    known = {site.id: site for site in city.places()}
    sites: dict[str, Place] = {}
    addresses, id_heading = set(), next((each.heading for each in found.preview.columns if each.field == "id"), "")
    for place, row in zip(found.preview.places, found.preview.rows, strict=True):
        if row not in found.options.coordinates or place.id in (DEPOT, *found.preview.pickup_ends):
            continue
        heading = "" if place.site_id else id_heading
        place = replace(place, id=place.site_id or place.id, site_id="")
        site, address = known.get(place.id), Address.of(place.address, place.extra)
        if site and (not site.located or site.guess):
            sites[site.id] = replace(unmarked(site), lat=place.lat, lon=place.lon)
        # Two sites with one address would make it a question tomorrow.
        elif site is None and not (place.address and address in addresses):
            addresses.add(address)
            if (key := _site_key(place, found.options.coordinates[row], heading)) not in known:
                sites[key] = replace(_position_only(place), id=key)
    save_sites(city, list(sites.values()))


def _site_key(place: Place, point: tuple[float, float], id_heading: str) -> str:
    """An order's number is for one day. So is a row's: many lists number their rows afresh each day."""
    for_one_day = _OF_AN_ORDER.search(id_heading) or re.fullmatch(r"[1-9]\d{0,2}", place.id)
    return id_at(*point) if place.address and for_one_day else place.id


def _position_only(place: Place) -> Place:
    """Today's window, service time and notes are not the site's."""
    kept = {name: text for name, text in place.extra.items() if is_address_part(name, EXTRA) or name == CORRECTED}
    return Place(place.id, place.name, place.address, place.lat, place.lon, extra=kept, guess=place.guess)
