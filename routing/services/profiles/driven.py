"""What was really driven under a profile, from drivers' ticks and from files."""

import hashlib
from collections.abc import Callable, Sequence
from math import isfinite
from typing import Any

from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.model.driven_leg import DrivenLeg, DrivenVisit
from routing.engine.model.place import Place
from routing.engine.model.travel_table import site_of
from routing.formats.driven.reading import read_legs
from routing.formats.findings import located
from routing.formats.options import ReadOptions
from routing.formats.results.arrival_ranges import Range, ranges_of
from routing.formats.results.tour_json import TourJson
from routing.models import City, DrivenLog, Profile, Traffic
from routing.services.profiles.congestion import known_places
from routing.services.profiles.versions import ready_traffic
from routing.traffic.learned.stored import correction_from_json

MOST_LEGS = 20_000
"""That are learned from: the latest."""


@transaction.atomic
def record_driven(
    profile: Profile, key: str, legs: Sequence[DrivenLeg], visits: Sequence[DrivenVisit] = (), filename: str = ""
) -> None:
    """Takes the place of what the city has under `key`, such as one van's day. Empty lists remove it."""
    # A day that is planned again may have moved to another profile.
    under_key = DrivenLog.objects.filter(profile__city=profile.city_id, key=key)
    (under_key.exclude(profile=profile) if legs or visits else under_key).delete()
    if legs or visits:
        content = {
            "filename": filename,
            "legs": [[_end(leg.origin), _end(leg.target), leg.departure, leg.minutes] for leg in legs],
            "leg_count": len(legs),
            "visits": [[site_of(visit.place), visit.minutes] for visit in visits],
        }
        DrivenLog.objects.update_or_create(profile=profile, key=key, defaults=content)


def read_driven_file(
    profile: Profile, content: bytes, filename: str, options: ReadOptions
) -> tuple[Callable[[], Profile], list[str]]:
    """What records a file of legs, and its warnings, which name the incomplete rows that are not kept."""
    known = known_places(profile.city, ready_traffic(profile)) | {site.id: site for site in profile.city.places()}
    file = read_legs(content, filename, options, list(known.values()), timezone.get_default_timezone())
    legs = [leg for leg in file.legs if leg.origin.id and leg.target.id and isfinite(leg.departure + leg.minutes)]
    if not legs:
        raise InputError(f"No row of {filename} has both ends, a departure and a duration.")

    def store() -> Profile:
        # By its content, so that a file sent twice counts once.
        record_driven(profile, f"file {profile.pk} {hashlib.sha256(content).hexdigest()}", legs, file.visits, filename)
        return profile

    return store, [located(warning, filename) for warning in file.warnings]


def driven_legs(profile: Profile, most: int = MOST_LEGS) -> list[DrivenLeg]:
    """Those recorded last come first."""
    rows: list[Any] = []
    for legs in profile.driven_logs.values_list("legs", flat=True).iterator(50):
        rows += legs[::-1]
        if len(rows) >= most:
            break
    return [DrivenLeg(_place(*origin), _place(*target), *times) for origin, target, *times in rows[:most]]


def visits_in(city: City) -> list[DrivenVisit]:
    """Under all its profiles, since a service time is the site's own. Those recorded last come first."""
    logs = DrivenLog.objects.filter(profile__city=city).values_list("visits", flat=True)
    return [DrivenVisit(Place(site), minutes) for visits in logs.iterator(200) for site, minutes in visits[::-1]]


def arrival_ranges(traffic: Traffic, tour: TourJson) -> list[Range] | None:
    """The early and late arrival at each stop of a tour timed on that version. None unless it has learned."""
    held_out = correction_from_json(traffic.correction).held_out if traffic.correction else None
    return ranges_of(tour, held_out.ratios) if held_out else None


def _end(place: Place) -> list[Any]:
    return [site_of(place), place.lat, place.lon]


def _place(site: str, lat: float | None, lon: float | None) -> Place:
    return Place(site, lat=lat, lon=lon)
