"""A city's depot, by position or by address."""

from dataclasses import replace

from routing.addresses.match import AddressMatch, Point
from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.models import City
from routing.services.cities.address_finding import find_one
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
