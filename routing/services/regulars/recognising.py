"""Telling that two orders, perhaps weeks apart, are for the same place."""

from routing.engine.model.place import Place
from routing.formats.lists.addresses import Address
from routing.formats.values.ids import id_at
from routing.models import City


class Recogniser:
    def __init__(self, city: City) -> None:
        self.sites = {site.id: site for site in city.places()}
        self._addresses: dict[tuple[str, float | None, float | None], str] = {}

    def site_of(self, order: Place) -> Place | None:
        """Lists often number their rows afresh each day, so an id alone does not make an order a site elsewhere."""
        site = self.sites.get(order.site_id or order.id)
        if site is None or order.site_id or not (order.located and site.located):
            return site
        same_address = self._address(order) and self._address(order) == self._address(site)
        return site if same_address or _position_of(order) == _position_of(site) else None

    def key_of(self, order: Place) -> str:
        """The same for all orders of one site, and for all at one address."""
        site = self.site_of(order)
        if site is None and order.site_id:
            return f"site {order.site_id}"
        place = site or order
        return self._address(place) or _position_of(place) or f"site {place.id}"

    def _address(self, place: Place) -> str:
        """Weeks of ticks repeat the same few addresses, and reading one is slow."""
        if not place.located:
            return _address_of(place)
        if (where := (place.address, place.lat, place.lon)) not in self._addresses:
            self._addresses[where] = _address_of(place)
        return self._addresses[where]


def _address_of(place: Place) -> str:
    """Empty without a house number, since a whole street is no one place."""
    street, house, postcode, town, _ = Address.of(place.address, place.extra)
    if not street or not any(map(str.isdigit, street + house)):
        return ""
    return " ".join(filter(None, ["at", street, house, postcode, town]))


def _position_of(place: Place) -> str:
    return "" if place.lat is None or place.lon is None else id_at(place.lat, place.lon)
