"""What an outside geocoder answers, graded against what was asked. Each gives its best try, however poor."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from routing.addresses.match import GRADES, AddressMatch, Candidate, Grade, Point
from routing.addresses.text.names import Names
from routing.addresses.text.numbering import Numbering
from routing.addresses.text.parsing import WrittenAddress
from routing.addresses.text.words import postcode_key
from routing.addresses.text.written_area import read_area
from routing.engine.model.geometry import metres_between

_SAME_PLACE_METRES, _ONE_STREET_METRES, _ONE_REGION_METRES = 100, 2000, 150_000
_TOWN_FIELDS = ("city", "town", "village", "municipality", "suburb", "district", "locality", "borough", "state")


class GeocoderAnswer(NamedTuple):
    lat: float
    lon: float
    level: str
    """`house`, `interpolated`, `landmark`, `street` or `area`."""
    name: str
    street: str
    number: str
    postcode: str
    towns: list[str]


def _answer(lat: float, lon: float, level: str, parts: Mapping[str, Any], *fields: str) -> GeocoderAnswer:
    name, street, number, postcode = (str(parts.get(field) or "") for field in fields)
    towns = [str(parts[field]) for field in _TOWN_FIELDS if parts.get(field)]
    return GeocoderAnswer(lat, lon, level, name, street or (name if level == "street" else ""), number, postcode, towns)


def _nominatim(lat: float, lon: float, raw: Mapping[str, Any]) -> GeocoderAnswer:
    parts, kind = {"name": raw.get("name"), **raw.get("address", {})}, raw.get("class") or raw.get("category")
    level = {"highway": "street", "place": "area", "boundary": "area"}.get(kind or "place", "landmark")
    if parts.get("house_number"):
        # A house that Nominatim has interpolated is given as the line's way.
        level = "interpolated" if kind == "place" and raw.get("osm_type") != "node" else "house"
    return _answer(lat, lon, level, parts, "name", "road", "house_number", "postcode")


def _photon(lat: float, lon: float, raw: Mapping[str, Any]) -> GeocoderAnswer:
    parts = raw["properties"]
    level = "house" if parts.get("housenumber") else {"house": "landmark", "street": "street"}.get(parts.get("type"))
    return _answer(lat, lon, level or "area", parts, "name", "street", "housenumber", "postcode")


def _pelias(lat: float, lon: float, raw: Mapping[str, Any]) -> GeocoderAnswer:
    parts = raw["properties"]
    level = {"address": "house", "venue": "landmark", "street": "street"}.get(parts.get("layer"), "area")
    level = "interpolated" if parts.get("match_type") == "interpolated" else level
    return _answer(lat, lon, level, parts, "name", "street", "housenumber", "postalcode")


READERS: dict[str, Callable[[float, float, Mapping[str, Any]], GeocoderAnswer]] = {
    "nominatim": _nominatim,
    "photon": _photon,
    "pelias": _pelias,
}


def graded(text: str, answers: list[GeocoderAnswer], near: Point | None) -> AddressMatch:
    """The middle of a town is no match, and an answer far from `near` is only offered."""
    found = [_candidate(text, answer) for answer in answers if answer.level != "area"]
    found.sort(key=lambda candidate: GRADES.index(candidate.grade))
    close = [candidate for candidate in found if not near or _metres(candidate.point, near) <= _ONE_REGION_METRES]
    if not close:
        return AddressMatch(candidates=tuple(found))
    best, *rest = close
    apart = _ONE_STREET_METRES if best.grade == "street" else _SAME_PLACE_METRES
    others = tuple(other for other in rest if _metres(other.point, best.point) > apart)
    if any(other.grade == best.grade for other in others):
        return AddressMatch(candidates=(best, *others))
    return AddressMatch(best.grade, best.point, best.found, () if best.grade == "exact" else others)


def _candidate(text: str, answer: GeocoderAnswer) -> Candidate:
    exact = answer.level == "house" and _is_as_asked(text, answer)
    grade: Grade = "exact" if exact else "street" if answer.level == "street" else "approximate"
    name = answer.name if answer.level == "landmark" else ""
    area = " ".join([answer.postcode, *answer.towns[:1]])
    parts = (part.strip() for part in (name, f"{answer.street} {answer.number}", area))
    return Candidate((answer.lat, answer.lon), ", ".join(filter(None, parts)), grade)


def _is_as_asked(text: str, answer: GeocoderAnswer) -> bool:
    """The street and number are those written, and so is the postcode or the town, if any is."""
    streets, towns = (Names(texts, np.arange(len(texts))) for texts in ([answer.street], answer.towns))
    postcodes = {postcode_key(answer.postcode)} - {""}
    written = WrittenAddress(text, towns, postcodes)
    numbering = Numbering.of([answer.number])
    numbers = numbering.mapped(answer.number)
    numbers += tuple(number._replace(register=0) for number in numbers)
    for reading in written.readings(streets):
        if not reading.doubt and (numbering.read(reading.number_text) or reading.number) in numbers:
            area = read_area(written, reading.used, lambda key: False)
            if area.postcode and postcodes:
                return area.postcode in postcodes
            return not area.strange_town
    return False


def _metres(here: Point, there: Point) -> float:
    return float(metres_between(np.array(here), np.array(there)))
