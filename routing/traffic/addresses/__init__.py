"""Finding addresses in an OpenStreetMap extract. `outside` asks the user's own geocoder instead."""

from routing.traffic.addresses.book import AddressBook, build_address_book

__all__ = ["AddressBook", "build_address_book"]
