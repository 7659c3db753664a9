"""Finding addresses on the command line, in the extract after --roads."""

from argparse import Namespace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from routing.addresses.match import Finder

if TYPE_CHECKING:
    from routing.addresses.book import AddressBook


def finder_from(args: Namespace) -> Finder | None:
    """None without --roads. The extract is not read until a row needs it, and then once for all the lists."""
    if not (extract := getattr(args, "roads", None)):
        return None

    @lru_cache(maxsize=1)
    def book() -> "AddressBook":
        from routing.addresses.book import build_address_book

        return build_address_book(Path(extract))

    if not hasattr(args, "address_finder"):
        args.address_finder = lambda address, near: book().find(address, near)
    return args.address_finder
