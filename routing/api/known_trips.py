"""Trips that the planner knows, which scale a profile's travel times."""

from django.http import HttpRequest
from ninja import Field, Router, Status
from ninja.errors import HttpError

from routing.api.common import Body, find
from routing.formats.values.clock_cell import parse_clock
from routing.models import Profile
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS
from routing.services.profiles import known_trips
from routing.services.profiles.known_trips import Comparison, KnownTrip

router = Router(tags=["Learning"])


class KnownTripIn(Body):
    origin: str = Field(
        max_length=MAX_ADDRESS_CHARACTERS, description="A site's id or name, an address, or `lat, lon`."
    )
    target: str = Field(max_length=MAX_ADDRESS_CHARACTERS)
    departure: str = Field(max_length=40, description="Such as 08:00.")
    minutes: float


class KnownTripsIn(Body):
    trips: list[KnownTripIn]

    def known(self) -> list[KnownTrip]:
        return [KnownTrip(each.origin, each.target, parse_clock(each.departure), each.minutes) for each in self.trips]


@router.post("/profiles/{int:pk}/known-trips/compare", response=Comparison)
def compare_trips(request: HttpRequest, pk: int, body: KnownTripsIn) -> Comparison:
    """Each trip's minutes before and after scaling. Nothing is changed."""
    return known_trips.compare_trips(find(Profile, pk), body.known())


@router.post("/profiles/{int:pk}/known-trips", response={201: Comparison})
def scale_to_trips(request: HttpRequest, pk: int, body: KnownTripsIn, version: str | None = None) -> Status:
    """Makes a new version of the profile, whose times add up to these trips'. Removing the correction undoes it."""
    return Status(201, known_trips.scale_to_trips(find(Profile, pk), body.known(), version))


@router.get("/profiles/{int:pk}/known-trips", response=Comparison)
def get_trips(request: HttpRequest, pk: int) -> Comparison:
    if comparison := known_trips.scaling_in_use(find(Profile, pk)):
        return comparison
    raise HttpError(404, "The profile is not scaled to known trips.")
