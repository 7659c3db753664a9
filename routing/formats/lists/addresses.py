"""Whether two addresses are the same, when each may be spread over several columns."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from routing.formats.headings import heading_key
from routing.formats.text import unaccented

_PARTS = {
    heading_key(name): part
    for part, names in {
        "house": """house number, house no, street number, street no, hausnummer, hausnr, haus nr, numero rue,
            numero voie, civico, numero civico""",
        "postcode": "postcode, postal code, zip, zip code, code postal, cp, plz, postleitzahl, codigo postal, cap",
        "town": "city, town, city town, town city, ville, commune, ort, stadt, ciudad, localidad, citta, comune",
    }.items()
    for name in names.split(",")
}
_SHORT = {"street": "st", "road": "rd", "avenue": "ave", "av": "ave", "boulevard": "bd", "blvd": "bd"}


class Address(NamedTuple):
    """Each part as `address_key` gives it, and empty where no column has it."""

    street: str
    house: str = ""
    postcode: str = ""
    town: str = ""

    @classmethod
    def of(cls, address: str, extra: Mapping[str, str]) -> "Address":
        parts = {part: address_key(cell) for heading, cell in extra.items() if (part := _part(heading))}
        return cls(address_key(address), **parts)

    def spellings(self) -> set[str]:
        """How it could be written in one cell."""
        if not self.street:
            return set()
        house = "" if self.house in self.street.split() else self.house
        streets = (f"{house} {self.street}", f"{self.street} {house}")
        towns = ("", self.postcode, self.town, f"{self.postcode} {self.town}", f"{self.town} {self.postcode}")
        return {" ".join(f"{street} {town}".split()) for street in streets for town in towns}

    def contradicts(self, other: "Address") -> bool:
        """The same street and number are found in many towns. A workbook may have dropped a postcode's zero."""
        ours, theirs = (address.postcode.replace(" ", "").lstrip("0") for address in (self, other))
        if ours and theirs:
            return ours != theirs
        return bool(self.town and other.town) and self.town != other.town

    def same_as(self, other: "Address") -> bool:
        return bool(self.spellings() & other.spellings()) and not self.contradicts(other)


def address_key(address: str) -> str:
    """Without case, accents, punctuation and the usual abbreviations, but 1-12 stays apart from 112."""
    text = re.sub(r"strasse\b", "str", unaccented(address).replace("'", "").replace("’", ""))
    return " ".join(_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=2000)
def _part(heading: str) -> str | None:
    return _PARTS.get(heading_key(heading))
