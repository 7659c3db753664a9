"""Addresses that may be spread over several columns: on one line, and whether two are the same."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from routing.addresses.text.vocabulary import SMALL_WORDS
from routing.addresses.text.words import address_key, postcode_key
from routing.formats.columns.headings import heading_key

_PARTS = {
    heading_key(name): part
    for part, names in {
        "house": """house number, house no, house nr, house, housenumber, street number, street no, street num,
            building number, building no, door number, hausnummer, hausnr, haus nr, hnr, numero rue, numero voie, n rue,
            n voie, no rue, no voie, civico, numero civico, n civico, huisnummer, huisnr, talonumero, osoitenumero,
            katunumero, husnummer, gatunummer, numero porta, n porta, numero policia, numero exterior""",
        "number": "number, num, no, nr, n, nummer, numero, nro",
        "letter": """hausnummernzusatz, hausnummerzusatz, hausnr zusatz, house number suffix, house number addition,
            toevoeging, huisnummertoevoeging, huisletter, indice repetition""",
        "street": "street, street name, strasse, strassenname, rue, voie, nom voie, calle, via, rua, straat, katu",
        "line": "line 2, line 3, address 2, address 3, address line 2, address line 3, adresse 2",
        "postcode": """postcode, postal code, zip, zip code, zip postal code, code postal, cp, plz, postleitzahl,
            codigo postal, cod postal, cap, cep, postinumero, postnummer, postnr""",
        "town": """city, town, city town, town city, post town, locality, ville, commune, localite, ort, stadt, wohnort,
            plz ort, ciudad, localidad, municipio, poblacion, citta, comune, localita, cidade, localidade, plaats,
            woonplaats, stad, postort, kaupunki, kunta, postitoimipaikka""",
    }.items()
    for name in names.split(",")
}
# Words that say whose address a column is part of. A billing address is not among them.
_WHOSE = re.compile(
    "^(shipping|shipto|ship|delivery|recipient|customer|site|stop|liefer|address|addr|adresse)+"
    "|(livraison|entrega|consegna)$"
)


class Address(NamedTuple):
    """Each part as `address_key` gives it, and empty where no column has it."""

    street: str
    house: str = ""
    postcode: str = ""
    town: str = ""
    run_on: str = ""
    """The street as if typed without its commas, which can change the key of the words beside them."""

    @classmethod
    def of(cls, address: str, extra: Mapping[str, str]) -> Address:
        parts = _parts(address, extra)
        house, postcode, town = (address_key(parts.get(part, "")) for part in ("house", "postcode", "town"))
        return cls(address_key(address), house, postcode, town, address_key(address.replace(",", " ")))

    def spellings(self) -> set[str]:
        """How it could be written in one cell."""
        if not self.street:
            return set()
        house = "" if self.house in self.street.split() else self.house
        streets = (f"{house} {self.street}", f"{self.street} {house}", f"{house} {self.run_on or self.street}")
        # Straight after a street, the El of El Paso is dropped as the de of Rue de Rivoli is.
        bare = " ".join(word for word in self.town.split() if word not in SMALL_WORDS)
        towns = {"", self.postcode, f"{self.postcode} {self.town}"}
        towns |= {f"{town} {postcode}" for town in (self.town, bare) for postcode in ("", self.postcode)}
        spaced = {" ".join(f"{street} {town}".split()) for street in streets for town in towns}
        # Wilhelm-Platz is Wilhelmplatz, but 1-12 is not 112.
        return spaced | {re.sub(r"(?<=\D)(?<!\d\w) (?=\D)", "", spelling) for spelling in spaced}

    def contradicts(self, other: Address) -> bool:
        """The same street and number are found in many towns."""
        ours, theirs = postcode_key(self.postcode), postcode_key(other.postcode)
        if ours and theirs:
            return ours != theirs
        return bool(self.town and other.town) and self.town != other.town

    def same_as(self, other: Address) -> bool:
        return bool(self.spellings() & other.spellings()) and not self.contradicts(other)


def one_line(address: str, extra: Mapping[str, str]) -> str:
    """The address column, with the house number, postcode and town that other columns add to it."""
    parts = _parts(address, extra)
    if not address:
        return ""
    lines = [address] + [parts[part] for part in ("street", "line") if not _has(address, parts.get(part, ""))]
    street = 1 if "street" in parts and len(lines) > 1 and lines[1] == parts["street"] else 0
    if not _has_house(lines[street], house := parts.get("house", "")):
        lines[street] += f" {house}"
    # A town may be in a street's name, as in London Wall, so only what follows the street counts as given.
    rest = " ".join([address.partition(",")[2], *lines[1:]])
    postcode = "" if _has(" ".join(lines), parts.get("postcode", "")) else parts["postcode"]
    town = "" if _has(rest, parts.get("town", "")) else parts["town"]
    return ", ".join(filter(None, [*lines, f"{postcode} {town}".strip()]))


def adds_to_address(heading: str) -> bool:
    return _part(heading) is not None


def is_further_line(heading: str) -> bool:
    return _part(heading) == "line"


def _has(text: str, part: str) -> bool:
    return not address_key(part) or f" {address_key(part)} " in f" {address_key(text)} "


def _has_house(street: str, house: str) -> bool:
    """At either end, since a number inside may be part of the name."""
    ours, theirs = address_key(street.partition(",")[0]), address_key(house)
    return not theirs or ours.startswith(f"{theirs} ") or ours.endswith(f" {theirs}")


def _parts(address: str, extra: Mapping[str, str]) -> dict[str, str]:
    parts: dict[str, str] = {}
    for heading, cell in extra.items():
        if (part := _part(heading)) and address_key(cell):
            parts.setdefault(part, " ".join(cell.split()))
    # A bare "No." may count anything, so it is the house only where the street has none.
    if "number" in parts and not re.search(r"^\d|\d ?\w?$", address.partition(",")[0]):
        parts.setdefault("house", parts["number"])
    if "house" in parts and "letter" in parts:
        parts["house"] += parts["letter"] if re.fullmatch("[a-zA-Z]", parts["letter"]) else f" {parts['letter']}"
    return parts


@lru_cache(maxsize=2000)
def _part(heading: str) -> str | None:
    key = heading_key(heading)
    if key in ("addressnum", "addressnumber", "addressno"):
        return "house"
    part = _PARTS.get(key) or _PARTS.get(_WHOSE.sub("", key)) or _PARTS.get("address" + _WHOSE.sub("", key))
    # A customer's or a stop's number is not a house's.
    return None if part == "number" and key not in _PARTS else part
