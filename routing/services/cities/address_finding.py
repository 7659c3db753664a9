"""Finding an address for a city: in its extract, then in what the install's own geocoder has answered."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from uuid import UUID

from routing.addresses.match import AddressMatch, Candidate, Point
from routing.engine.errors import InputError
from routing.formats.findings import listed, quoted
from routing.models import City, Profile
from routing.services.cities.address_books import book_key, open_book
from routing.services.cities.geocoder import ask_now, own_geocoder

MAX_ADDRESS_CHARACTERS = 300


class AddressError(InputError):
    """An address has no position that can be relied on."""

    def __init__(self, message: str, candidates: Sequence[Candidate] = ()) -> None:
        super().__init__(message)
        self.candidates = candidates


class CityFinder:
    """A `Finder` that never waits for another server. What it would have asked collects in `unasked`."""

    def __init__(self, city: City | None, profile: Profile | None = None) -> None:
        self._city, self._book, self._geocoder = city, book_key(city, profile), own_geocoder()
        self.unasked: list[str] = []

    @property
    def available(self) -> bool:
        return bool(self._book or self._geocoder)

    def __call__(self, text: str, near: Point | None = None) -> AddressMatch:
        near = near or self._depot
        if self._geocoder is None:
            return self._in_extract(text, near)
        from routing.addresses.geocoder.asking import with_fallback

        return with_fallback(self._in_extract, self._recalled)(text, near)

    def search(self, text: str) -> list[Candidate]:
        """What a search box offers, from the extract alone."""
        return open_book(self._book).search(text, self._depot) if self._book else []

    def _in_extract(self, text: str, near: Point | None) -> AddressMatch:
        # `near` only orders candidates, and shifts a little with every row that is placed.
        return (
            _found(self._book, text, near and (round(near[0], 2), round(near[1], 2))) if self._book else AddressMatch()
        )

    def _recalled(self, text: str, near: Point | None) -> AddressMatch:
        match = self._geocoder.recall(text, near) if self._geocoder else None
        if match is None and text not in self.unasked:
            self.unasked.append(text)
        return match or AddressMatch()

    @cached_property
    def _depot(self) -> Point | None:
        depot = self._city.depot() if self._city else None
        return (depot.lat, depot.lon) if depot and depot.lat is not None and depot.lon is not None else None


def find_one(city: City, address: str, profile: Profile | None = None) -> AddressMatch:
    """Raises `AddressError` unless the address has a position. It waits for the install's geocoder, if need be."""
    finder = CityFinder(city, profile)
    if not finder.available:
        raise AddressError(f"{city.name} has no extract to find addresses in. Give a latitude and a longitude.")
    match = finder(address)
    if finder.unasked:
        ask_now(finder.unasked)
        match = finder(address)
    if match.is_question:
        places = ["{} ({:.5f}, {:.5f})".format(each.found, *each.point) for each in match.candidates]
        raise AddressError(f"{quoted(address)} is not clear. The map has {listed(places, 5)}.", match.candidates)
    if match.point is None:
        raise AddressError(f"{quoted(address)} was not found on the map.", finder.search(address))
    return match


@lru_cache(maxsize=5000)
def _found(book: UUID, text: str, near: Point | None) -> AddressMatch:
    """A preview reads its file again after every answer."""
    return open_book(book).find(text, near)
