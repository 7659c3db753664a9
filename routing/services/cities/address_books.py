"""The addresses that come with a profile's extract."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import UUID

from routing.engine.errors import InputError
from routing.engine.progress import Progress
from routing.models import Blob, City, Profile
from routing.models.addresses import StoredAddresses

if TYPE_CHECKING:
    from routing.addresses.book import AddressBook


def read_addresses(extract: Path, progress: Progress) -> Callable[[Profile], object]:
    """Returns what stores them, so that reading holds no lock. Roads are worth having even if this fails."""
    from routing.addresses.book import build_address_book

    try:
        book = build_address_book(extract, progress)
    except InputError as error:
        reason = str(error).replace(str(extract), "The extract")
        return lambda profile: _store(profile, None, {}, reason)
    data, summary = book.to_bytes(), book.summary()
    return lambda profile: _store(profile, data, summary)


def copy_addresses(original: Profile, copy: Profile) -> None:
    if stored := StoredAddresses.objects.filter(profile=original).first():
        _store(copy, stored.book.content() if stored.book else None, stored.summary, stored.error)


def book_key(city: City | None, profile: Profile | None = None) -> UUID | None:
    """Of the profile's own book, or else the city's newest: a list planned on a table has addresses too."""
    stored = StoredAddresses.objects.filter(profile__city=city.pk if city else 0, book__isnull=False)
    keys = dict(stored.values_list("profile", "pk"))
    return keys.get(profile.pk if profile else 0) or keys.get(max(keys, default=0))


@lru_cache(maxsize=2)
def open_book(key: UUID) -> "AddressBook":
    """Kept, since its indexes take seconds to build."""
    from routing.addresses.book import AddressBook

    return AddressBook.from_bytes(Blob.objects.get(pk=StoredAddresses.objects.get(pk=key).book_id or 0).content())


def _store(profile: Profile, data: bytes | None, summary: dict[str, int], error: str = "") -> None:
    book = None
    if data is not None:
        book = Blob(profile=profile)
        book.fill(data)
    StoredAddresses.objects.create(profile=profile, book=book, summary=summary, error=error)
