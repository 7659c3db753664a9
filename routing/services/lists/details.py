from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.methods import max_customers
from routing.engine.model.place import DEPOT, Place
from routing.engine.route.lateness import out_of_reach
from routing.models import City, CustomerList, Profile, Traffic
from routing.services.names import clean_name
from routing.services.profiles.sources import problem_for, source_for
from routing.services.profiles.versions import profile_on, ready_traffic
from routing.traffic.source import Unusable


def create_list(
    city: City,
    name: str,
    places: Sequence[Place],
    day: date | None = None,
    start: float | None = None,
    profile: Profile | None = None,
    warnings: Sequence[tuple[str, Place | None]] = (),
) -> CustomerList:
    """Without a day it is today's; without a start it has the city's; without a profile its day picks one.

    Each warning comes with the place that it is about, if any.
    """
    start = city.start if start is None else start
    if profile:
        check_belongs(city, profile)
    customer_list = CustomerList(
        city=city,
        name=clean_name(name),
        date=day or timezone.localdate(),
        start=start,
        profile=profile,
        warnings=[{"text": text, "about": _state_of(place, start)} if place else text for text, place in warnings],
    )
    customer_list.set_places(places)
    customer_list.save()
    return customer_list


def change_details(customer_list: CustomerList, **details: Any) -> None:
    """Any of `name`, `date`, `start` and `profile`. The others stay as they are stored."""
    if "name" in details:
        details["name"] = clean_name(details["name"])
    if details.get("profile"):
        check_belongs(customer_list.city, details["profile"])
    CustomerList.objects.filter(pk=customer_list.pk).update(**details)
    customer_list.refresh_from_db()


def warnings_of(customer_list: CustomerList) -> list[str]:
    """What reading the file warned of, but for places that have since been changed or removed."""
    states = [_state_of(place, customer_list.start) for place in customer_list.places()]
    return [
        warning if isinstance(warning, str) else warning["text"]
        for warning in customer_list.warnings
        if isinstance(warning, str) or warning["about"] in states
    ]


def _state_of(place: Place, start: float) -> list[object]:
    """All that a warning can be about. The start counts only for a window that closes before it."""
    missed = place.window_end is not None and place.window_end < start
    window = [place.window_start, place.window_end, missed]
    return [place.id, place.address, place.lat, place.lon, place.service_minutes, *window]


def usual_service(city: City) -> float | None:
    """The service time that most customers of the city's latest list share, if they do."""
    latest = city.lists.order_by("-pk").first()
    times = Counter(place.service_minutes for place in (latest.places() if latest else ()) if place.id != DEPOT)
    return next((minutes for minutes, count in times.items() if minutes and 2 * count > times.total()), None)


def profile_for(customer_list: CustomerList) -> Profile:
    return customer_list.profile or profile_on(customer_list.city, customer_list.date)


def day_places(customer_list: CustomerList) -> list[Place]:
    """What gets planned: the depot, then the customers that are not left out."""
    left_out = set(customer_list.left_out) - {DEPOT}
    return with_depot(customer_list.city, [place for place in customer_list.places() if place.id not in left_out])


def with_depot(city: City, places: Sequence[Place]) -> list[Place]:
    """The places with their own depot first, or else the city's."""
    depot = next((place for place in places if place.id == DEPOT), None) or city.depot()
    if depot is None:
        raise InputError(f"The list has no row with the id depot, and {city.name} has no depot. Add one to either.")
    return [depot, *(place for place in places if place.id != DEPOT)]


def unusable(customer_list: CustomerList, profile: Profile | None = None) -> list[Unusable]:
    """The customers that the profile has no travel times for, each with its reason."""
    traffic = ready_traffic(profile or profile_for(customer_list))
    return source_for(traffic).unusable(day_places(customer_list))


def leave_out(customer_list: CustomerList, ids: Sequence[str]) -> None:
    """Plan without exactly these customers from now on. They stay in the list."""
    customers = {place.id for place in customer_list.places()} - {DEPOT}
    if strangers := [key for key in ids if key not in customers]:
        raise InputError(f"{strangers[0]} is not a customer of this list, so it cannot be left out.")
    customer_list.left_out = list(dict.fromkeys(ids))
    customer_list.save(update_fields=["left_out"])


def foreseen_trouble(city: City, places: Sequence[Place], profile: Profile, start: float) -> dict[str, str]:
    """By id, what the profile shows to be wrong before saving: no travel times, or a window out of reach."""
    traffic = ready_traffic(profile)
    day = with_depot(city, places)
    trouble = {place.id: place.reason for place in source_for(traffic).unusable(day)}
    windowed = [place for place in day[1:] if place.window_end is not None and place.id not in trouble]
    # Road times take seconds, which is a worker's job; the run then names these windows.
    if 0 < len(windowed) <= max_customers("search") and DEPOT not in trouble and traffic.kind != Traffic.Kind.ROADS:
        trouble |= out_of_reach(problem_for(traffic, [day[0], *windowed], start)[0])
    return trouble


def check_belongs(city: City, profile: Profile) -> None:
    if profile.city_id != city.pk:
        raise InputError(f"The profile {profile.name} belongs to another city than {city.name}.")
