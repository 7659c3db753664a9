"""The position of a customer or a site that is added or edited by hand follows its address."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

import numpy as np

from routing.engine.errors import InputError
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import DEPOT, Place
from routing.formats.fields.field import given_values
from routing.formats.lists.addresses import Address, one_line
from routing.formats.values.ids import id_at, parse_id
from routing.models import City, CustomerList, Profile, Traffic
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS, AddressError, CityFinder, find_one
from routing.services.lists.customers import new_customer
from routing.services.lists.details import profile_for
from routing.services.lists.guesses import marked
from routing.services.names import check_text
from routing.services.profiles.sources import source_for
from routing.traffic.learned.source import uncorrected
from routing.traffic.table import TableSource

# An address that is found this near is the same place under another spelling.
_SAME_PLACE_METRES = 50


def locate_customer(
    customer_list: CustomerList, place: Place, was: Place | None = None, keep_position: bool = False
) -> Place:
    """`place` as it is to be saved: a new customer, or an edit of `was`. Nothing is saved here.

    A new or changed address is looked up, unless a new position comes with it or `keep_position` is set. A new customer
    may have nothing but an address, and then gets an id. Raises `AddressError`, which has the candidates.

    Call it outside any transaction, since it may wait for a job that asks the install's geocoder.
    """
    city, is_new = customer_list.city, was is None
    sites, profile = {site.id: site for site in city.places()}, _profile_of(customer_list)
    was = was or sites.get(parse_id(place.id)) or Place("")
    site = None
    if _has_new_address(place, was) and not keep_position:
        in_table = _ids_in_table(profile)
        if not _has_new_position(place, was):
            site = _site_at(place, list(sites.values()))
            # A table needs no position, and a new customer may wait for one if there is no map to ask.
            can_do_without = place.id in in_table or (bool(place.id) and not CityFinder(city, profile).available)
            if site or was.located or not can_do_without:
                place = _at(site, place) if site else _looked_up(city, profile, place)
        if was.id and _has_moved(place, was) and not site:
            place = _without_old_site(place, was, sites, in_table)
    if is_new and site and not was.id:
        place = new_customer(given_values(place), site)
    return place if place.id or not is_new else _with_an_id(place, {each.id for each in customer_list.places()}, sites)


def locate_site(city: City, place: Place, was: Place, keep_position: bool = False) -> Place:
    """As `locate_customer`. A site may be without a position, if it had none and there is no map to ask."""
    if keep_position or not _has_new_address(place, was) or _has_new_position(place, was):
        return place
    return _looked_up(city, None, place) if was.located or CityFinder(city).available else place


def _has_new_address(place: Place, was: Place) -> bool:
    new, old = Address.of(place.address, place.extra), Address.of(was.address, was.extra)
    return bool(place.address) and new != old and not new.same_as(old)


def _has_new_position(place: Place, was: Place) -> bool:
    """Half a position counts, so that saving names what is missing."""
    return (place.lat, place.lon) not in ((None, None), (was.lat, was.lon))


def _has_moved(place: Place, was: Place) -> bool:
    if not (place.located and was.located):
        return bool(was.address)
    here, there = np.array([(place.lat, place.lon), (was.lat, was.lon)], np.float64)
    return bool(metres_between(here, there) > _SAME_PLACE_METRES)


def _site_at(place: Place, sites: Sequence[Place]) -> Place | None:
    """What a planner has settled for this address counts before the map, as it does for a file's rows."""
    address = Address.of(place.address, place.extra)
    found = [site for site in sites if site.located and address.same_as(Address.of(site.address, site.extra))]
    return found[0] if len(found) == 1 else None


def _at(site: Place, place: Place) -> Place:
    return replace(place, lat=site.lat, lon=site.lon, guess=site.guess, site_id="" if site.id == place.id else site.id)


def _looked_up(city: City, profile: Profile | None, place: Place) -> Place:
    check_text(address := one_line(place.address, place.extra)[:MAX_ADDRESS_CHARACTERS], "The address")
    match = find_one(city, address, profile)
    assert match.point is not None
    return marked(replace(place, lat=match.point[0], lon=match.point[1]), match)


def _without_old_site(place: Place, was: Place, sites: Collection[str], in_table: Collection[str]) -> Place:
    """Else a table would time the way to the old address, and drivers' times would be credited to the old site."""
    if place.site_id != was.site_id:
        return place
    if place.id in in_table:
        raise AddressError(
            f"The travel-time table has {place.id} at its old address. Add the customer under another id, "
            "or keep the position if it is the same place."
        )
    is_a_site = place.id in sites and place.id != DEPOT
    if is_a_site and place.lat is not None and place.lon is not None:
        return replace(place, site_id=id_at(place.lat, place.lon))
    return replace(place, site_id="")


def _with_an_id(place: Place, taken: Collection[str], sites: Collection[str]) -> Place:
    """That of its site, or else one made from its position, as a file's row would get."""
    if place.site_id in sites and place.site_id not in (*taken, DEPOT):
        return replace(place, id=place.site_id, site_id="")
    if place.lat is None or place.lon is None:
        raise InputError("Give an id, an address or a position.")
    base = id_at(place.lat, place.lon)
    free = (key for k in count(1) if (key := base if k == 1 else f"{base}_{k}") not in taken and key not in sites)
    return replace(place, id=next(free))


def _profile_of(customer_list: CustomerList) -> Profile | None:
    with suppress(InputError):
        return profile_for(customer_list)
    return None


def _ids_in_table(profile: Profile | None) -> Collection[str]:
    traffic = profile.traffic if profile else None
    source = uncorrected(source_for(traffic)) if traffic and traffic.kind == Traffic.Kind.TABLE else None
    return source.table.ids if isinstance(source, TableSource) else ()
