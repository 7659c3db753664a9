"""Which city a list is for, told from the list."""

from collections.abc import Sequence
from dataclasses import replace

from routing.engine.model.place import DEPOT, Place
from routing.formats.lists.addresses import one_line
from routing.formats.lists.reading import preview_places
from routing.models import City, Site
from routing.services.cities.address_books import book_key, open_book
from routing.services.lists.reviews import cities_near

_ROWS_TRIED = 12


def pick_city(data: bytes, filename: str, usual: City | None = None) -> City | None:
    """`usual` stays unless the list fits another city and not it. Without it, None stands for a new city."""
    places = preview_places(data, filename).places
    if any(place.located for place in places):
        # A file with its columns swapped belongs to the city that will notice it.
        near = cities_near(places) or cities_near([replace(place, lat=place.lon, lon=place.lat) for place in places])
        return usual if usual in near else next(iter(near), usual)
    cities = sorted(City.objects.all(), key=lambda city: (city != usual, city.is_demo, -city.pk))
    sample = [place for place in places if place.id != DEPOT][:_ROWS_TRIED]
    for knows in (_sites_known, _addresses_known):
        if fitting := next((city for city in cities if 2 * knows(city, sample) > len(sample)), None):
            # Ids such as 1, 2, 3 are known in many cities, so the usual one has its extract tried first.
            stays = usual and usual != fitting and 2 * _addresses_known(usual, sample) > len(sample)
            return usual if stays else fitting
    return usual or next((city for city in cities if not city.is_demo), None)


def _sites_known(city: City, places: Sequence[Place]) -> int:
    sites = Site.objects.filter(city=city)
    ids = sites.filter(key__in=[place.id for place in places if not place.address]).count()
    return ids + sites.filter(address__in=[place.address for place in places if place.address]).count()


def _addresses_known(city: City, places: Sequence[Place]) -> int:
    addresses = [one_line(place.address, place.extra) for place in places if place.address]
    if not addresses or (key := book_key(city)) is None:
        return 0
    return sum(open_book(key).find(address).point is not None for address in addresses)
