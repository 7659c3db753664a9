from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from routing.addresses.match import Candidate
from routing.api.common import Body, PlaceOut, find
from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.models import City
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS, CityFinder
from routing.services.cities.depots import set_depot
from routing.services.lists.guesses import guesses_among

router = Router(tags=["Addresses"])

_GRADES = "exact, approximate (a guess at the house), street (somewhere on it) or none"


class CandidateOut(Schema):
    lat: float
    lon: float
    found: str
    grade: str = Field(description=_GRADES)


class AddressOut(Schema):
    match: str = Field(description=_GRADES)
    lat: float | None
    lon: float | None
    found: str
    candidates: list[CandidateOut] = Field(description="What the text may mean, also if it is only part of a name.")


class GuessOut(Schema):
    id: str
    address: str
    found: str = Field(description="What the position rests on.")


class DepotChange(Body):
    address: str = Field(default="", max_length=MAX_ADDRESS_CHARACTERS, description="Looked for without a position.")
    lat: float | None = Field(default=None, ge=-90, le=90)
    lon: float | None = Field(default=None, ge=-180, le=180)


def candidate_out(candidate: Candidate) -> CandidateOut:
    return CandidateOut(lat=candidate.point[0], lon=candidate.point[1], found=candidate.found, grade=candidate.grade)


def guesses_out(places: Sequence[Place]) -> list[GuessOut]:
    return [GuessOut(id=place.id, address=place.address, found=note) for _, place, note in guesses_among(places)]


@router.get("/cities/{int:pk}/addresses", response=AddressOut)
def search_addresses(request: HttpRequest, pk: int, q: Query[str]) -> dict[str, Any]:
    """Where the address `q` is, by the city's extract. No geocoder is asked."""
    city = find(City, pk)
    finder, text = CityFinder(city), q[:MAX_ADDRESS_CHARACTERS]
    if not finder.available:
        raise InputError(f"{city.name} has no addresses. Add a profile from an OpenStreetMap extract.")
    match = finder(text)
    lat, lon = match.point or (None, None)
    candidates = [candidate_out(each) for each in finder.search(text)]
    return {"match": match.grade, "lat": lat, "lon": lon, "found": match.found, "candidates": candidates}


@router.put("/cities/{int:pk}/depot", response=PlaceOut)
def change_depot(request: HttpRequest, pk: int, body: DepotChange) -> Place:
    """By position or by address. A guess is named in `extra`, under `Position guessed`."""
    point = None if body.lat is None or body.lon is None else (body.lat, body.lon)
    if (body.lat is None) != (body.lon is None) or not (point or body.address.strip()):
        raise InputError("Give an address, or both lat and lon.")
    return set_depot(find(City, pk), body.address.strip(), point)
