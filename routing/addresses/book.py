"""The addresses of an extract."""

from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from routing.addresses.lookup.choosing import Chooser, distinct
from routing.addresses.lookup.matching import Matcher
from routing.addresses.lookup.plane import distances
from routing.addresses.lookup.street import Position
from routing.addresses.match import AddressMatch, Candidate, Point
from routing.addresses.osm.extract import read_addresses
from routing.addresses.osm.records import AddressRecords, Kind
from routing.addresses.text.words import words_of
from routing.engine.progress import Progress, quiet

_SHORTEST_SEARCH = 3


class AddressBook:
    """Its indexes are made at the first look-up, so keep a book for as long as it is asked."""

    def __init__(self, records: AddressRecords) -> None:
        self._records = records

    def find(self, text: str, near: Point | None = None) -> AddressMatch:
        """Where an address is. `near` puts equal candidates in order, and never chooses between them."""
        return Chooser(self._matcher).decide(self._matcher.leads(text, near))

    def search(self, text: str, near: Point | None = None, limit: int = 8) -> list[Candidate]:
        """For a search box: what the text may mean, then the streets and landmarks whose names hold it."""
        matcher, words = self._matcher, words_of(text)
        positions = [lead.position for lead in distinct(matcher.leads(text, near))]
        if len("".join(words)) >= _SHORTEST_SEARCH:
            streets, landmarks = matcher.streets, matcher.landmarks
            named = [
                [one.somewhere() for one in streets.called(key)] for key in streets.names.containing(words)[:limit]
            ]
            named += [landmarks.called(key) for key in landmarks.names.containing(words)[:limit]]
            centre = matcher.plane.at(near) if near else np.zeros(2)
            for same_name in named:
                positions += sorted(same_name, key=lambda position: float(distances(position.xy, centre)))[:limit]
        first_at: dict[Point, Position] = {}
        for position in positions:
            first_at.setdefault(matcher.plane.point(position.xy), position)
        return Chooser(matcher).candidates(list(first_at.values())[:limit])

    def summary(self) -> dict[str, int]:
        """How many addresses, street names and landmark names the extract has."""
        streets, landmarks = (self._records.marks_of(kind)["main_name"] for kind in (Kind.STREET, Kind.LANDMARK))
        return {
            "addresses": int((self._records.houses["street"] > 0).sum()),
            "streets": len(np.unique(streets)),
            "landmarks": len(np.unique(landmarks)),
        }

    def to_bytes(self) -> bytes:
        return self._records.to_bytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        return cls(AddressRecords.from_bytes(data))

    @cached_property
    def _matcher(self) -> Matcher:
        return Matcher(self._records)


def build_address_book(path: Path, progress: Progress = quiet) -> AddressBook:
    """Raises `InputError` for a file that is no extract. One without addresses gives a book that finds none."""
    return AddressBook(read_addresses(path, progress))
