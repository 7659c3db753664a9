"""What an extract says about addresses, as it is stored. It holds the map's own spelling, so rules can change."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from routing.engine.errors import InputError
from routing.engine.numerics.arrays import Floats, Records
from routing.storage.npz import packed, unpacked

_VERSION = 1
HOUSE = np.dtype([(field, "<i4") for field in ("street", "number", "postcode", "town", "origin", "lat", "lon")])
MARK = np.dtype([(field, "<i4") for field in ("kind", "name", "main_name", "lat", "lon")])
"""A point with a name. `main_name` is the one on the map, where `name` is another language's or a former one."""


class HouseSource(IntEnum):
    """How the map gives a house."""

    MAPPED = 0
    INTERPOLATED = 1
    STREET_INFERRED = 2


class Kind(IntEnum):
    STREET = 0
    FORMER_STREET = 1
    LANDMARK = 2
    POSTCODE = 3
    CITY = 4
    TOWN = 5
    VILLAGE = 6
    DISTRICT = 7


@dataclass(frozen=True)
class AddressRecords:
    """Words are indices into `texts`, whose first is empty. Positions are in ten-millionths of a degree."""

    texts: list[str]
    houses: Records
    marks: Records

    def marks_of(self, *kinds: Kind) -> Records:
        return self.marks[np.isin(self.marks["kind"], kinds)]

    def to_bytes(self) -> bytes:
        texts = np.frombuffer("\n".join(self.texts).encode(), np.uint8)
        return packed(version=_VERSION, texts=texts, houses=self.houses, marks=self.marks)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        with unpacked(data, "The stored addresses are damaged. Upload their extract again.") as stored:
            if (version := int(stored["version"])) == _VERSION:
                return cls(stored["texts"].tobytes().decode().split("\n"), stored["houses"], stored["marks"])
        raise InputError(f"The stored addresses are of version {version}, and this release reads version {_VERSION}.")

    def __post_init__(self) -> None:
        if self.houses.dtype != HOUSE or self.marks.dtype != MARK:
            raise ValueError("not tables of houses and marks")
        words = [self.houses[field] for field in ("street", "number", "postcode", "town")]
        for column in (*words, self.marks["name"], self.marks["main_name"]):
            if column.ndim != 1 or ((column < 0) | (column >= len(self.texts))).any():
                raise ValueError("a word is missing from the texts")


def degrees_of(rows: Records) -> Floats:
    return np.column_stack([rows["lat"], rows["lon"]]) / 1e7
