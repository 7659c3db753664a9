"""A city's depot, by position or by address."""

from dataclasses import replace

from routing.addresses.match import AddressMatch, Point
from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.formats.findings import listed, quoted
from routing.models import City
from routing.services.cities.address_finding import CityFinder
from routing.services.cities.geocoder import ask_now
from routing.services.cities.saving import save_sites
from routing.services.lists.guesses import marked
from routing.services.names import check_text


def set_depot(city: City, address: str = "", point: Point | None = None) -> Place:
    """Without a point, the address is looked for. The depot keeps its name, hours and notes."""
    check_text(address, "The address")
    if point == (0, 0):
        raise InputError("0, 0 is in the Atlantic: it usually means that the position is missing.")
    match = AddressMatch("exact", point) if point else find_one(city, address)
    assert match.point is not None
    depot = replace(city.depot() or Place(DEPOT, "Depot"), address=address, lat=match.point[0], lon=match.point[1])
    save_sites(city, [depot := marked(depot, match)])
    return depot


def find_one(city: City, address: str) -> AddressMatch:
    """Raises `InputError` unless the address has a position."""
    finder = CityFinder(city)
    if not finder.available:
        raise InputError(f"{city.name} has no extract to find addresses in. Give a latitude and a longitude.")
    match = finder(address)
    if finder.unasked:
        ask_now(finder.unasked)
        match = finder(address)
    if match.is_question:
        places = ["{} ({:.5f}, {:.5f})".format(each.found, *each.point) for each in match.candidates]
        raise InputError(f"{quoted(address)} is not clear. The map has {listed(places, 5)}.")
    if match.point is None:
        raise InputError(f"{quoted(address)} was not found on the map.")
    return match
