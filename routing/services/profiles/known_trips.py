"""Checking a profile against a few trips that the planner knows, and scaling its times to them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from routing.engine.errors import InputError
from routing.engine.model.driven_leg import DrivenLeg
from routing.engine.model.place import Place
from routing.formats.driven.ends import A_POINT, End, places_of
from routing.formats.values.coordinates import parse_point
from routing.models import Profile, Traffic
from routing.services.cities.address_finding import find_one
from routing.services.names import check_text
from routing.services.profiles.edits import editing, version_of
from routing.services.profiles.learning import current_lesson
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import KNOWN_TRIPS, ready_traffic, set_correction
from routing.traffic.learned.legs import time_legs, why_untimed
from routing.traffic.learned.scaling import factor_for, scaling
from routing.traffic.learned.source import uncorrected
from routing.traffic.learned.stored import correction_to_json

MOST_TRIPS = 20
MOST_MINUTES = 600
SCALED_KINDS = (Traffic.Kind.ROADS, Traffic.Kind.ESTIMATE)
SUGGESTED_BUFFER = 20
"""In per cent."""
_SHORTEST_MINUTES = 0.1


@dataclass(frozen=True)
class KnownTrip:
    origin: str
    target: str
    """Each is a site's id or name, an address, or `lat, lon`."""
    departure: float
    minutes: float


@dataclass(frozen=True)
class ComparedTrip(KnownTrip):
    origin_found: str
    target_found: str
    before: float
    """The profile's minutes without any scaling."""
    after: float


@dataclass(frozen=True)
class Comparison:
    trips: list[ComparedTrip]
    factor: float


def compare_trips(profile: Profile, trips: Sequence[KnownTrip]) -> Comparison:
    """Changes nothing."""
    traffic = ready_traffic(profile)
    if traffic.kind not in SCALED_KINDS:
        raise InputError(f"Known trips scale roads or an estimate, and {profile.name} is neither.")
    if not 1 <= len(trips) <= MOST_TRIPS:
        raise InputError(f"Give from 1 to {MOST_TRIPS} trips.")
    sites, source = profile.city.places(), uncorrected(source_for(traffic))
    legs = [_leg(number, trip, profile, sites) for number, trip in enumerate(trips, 1)]
    timed = time_legs(source, legs)
    for number, (leg, minutes) in enumerate(zip(legs, timed.predicted, strict=True), 1):
        if not minutes >= _SHORTEST_MINUTES:
            reason = "It starts where it ends." if minutes >= 0 else why_untimed(source, leg)
            raise InputError(f"Trip {number}: {reason}")
    factor = factor_for(timed)
    compared = [
        ComparedTrip(
            **asdict(trip),
            origin_found=leg.origin.label,
            target_found=leg.target.label,
            before=before,
            after=before * factor,
        )
        for trip, leg, before in zip(trips, legs, timed.predicted.tolist(), strict=True)
    ]
    return Comparison(compared, factor)


def scale_to_trips(profile: Profile, trips: Sequence[KnownTrip], version: str | None = None) -> Comparison:
    """Makes a new version of the profile. These trips take the place of any given before."""
    # Addresses may have to be asked for, so the profile is held only afterwards.
    compared_on, comparison = version_of(profile), compare_trips(profile, trips)
    with editing(profile, version or compared_on):
        traffic = ready_traffic(profile)
        if traffic.correction and KNOWN_TRIPS not in traffic.correction:
            raise InputError(f"{profile.name} has a correction learned from driven legs. Remove that first.")
        correction = scaling(comparison.factor, len(trips), uncorrected(source_for(traffic)).fingerprint)
        set_correction(profile, correction_to_json(correction) | {KNOWN_TRIPS: asdict(comparison)})
    return comparison


def scaling_in_use(profile: Profile) -> Comparison | None:
    return _stored(ready_traffic(profile).correction)


def last_trips(profile: Profile) -> list[ComparedTrip]:
    """Also after new speeds have ended their scaling, so that they need not be typed again."""
    scaled = profile.versions.filter(correction__has_key=KNOWN_TRIPS).order_by("created")
    comparison = _stored(scaled.values_list("correction", flat=True).last())
    return comparison.trips if comparison else []


def is_unchecked(profile: Profile) -> bool:
    """Whether its times are a model that no trip has yet confirmed or corrected."""
    traffic = profile.traffic
    if traffic is None or traffic.kind not in SCALED_KINDS or traffic.correction:
        return False
    lesson = current_lesson(profile)
    return not (lesson and lesson.verdict and not lesson.correction)


def _stored(correction: dict[str, Any] | None) -> Comparison | None:
    stored = (correction or {}).get(KNOWN_TRIPS)
    return Comparison([ComparedTrip(**trip) for trip in stored["trips"]], stored["factor"]) if stored else None


def _leg(number: int, trip: KnownTrip, profile: Profile, sites: Sequence[Place]) -> DrivenLeg:
    try:
        if not 0 < trip.minutes <= MOST_MINUTES:
            raise InputError(f"Its minutes must be above 0 and at most {MOST_MINUTES}.")
        origin, target = (_place(text.strip(), profile, sites) for text in (trip.origin, trip.target))
    except InputError as error:
        raise InputError(f"Trip {number}: {error}") from error
    return DrivenLeg(origin, target, trip.departure, trip.minutes)


def _place(text: str, profile: Profile, sites: Sequence[Place]) -> Place:
    check_text(text, "A place")
    if not text:
        raise InputError("Say where it starts and where it ends.")
    if A_POINT.fullmatch(text):
        lat, lon = parse_point(text)
        if abs(lat) > 90 or abs(lon) > 180:
            raise InputError(f"{text} is off the Earth: latitudes reach 90, longitudes 180.")
        return Place(text, lat=lat, lon=lon)
    named = places_of([end := End(text, None)], sites)[end]
    if site := next((site for site in sites if site.id == named.id), None):
        return site
    match = find_one(profile.city, text, profile)
    assert match.point is not None
    return Place(text, match.found, lat=match.point[0], lon=match.point[1])
