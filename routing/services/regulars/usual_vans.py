"""Which van usually goes to each place of a city, and a planner's changes to that."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.db import transaction
from django.db.models import Max, QuerySet

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.models import City, FixedVan, Tick
from routing.models.places import places_from_json, places_to_json
from routing.services.driving.day import ONLY_VAN
from routing.services.driving.handovers import is_handover_stop
from routing.services.regulars.recognising import Recogniser

WEEKS = 8
"""Of visits that count, back from the city's last driven day."""
LAST_VISITS = 3
"""So one day with a stand-in changes nothing, and two do."""

LEARNED, PLANNER, SITE = "learned", "planner", "site"


@dataclass(frozen=True)
class UsualVan:
    key: str
    place: Place
    """Its site, or else its latest order."""
    vehicle: str
    """Empty if it has none."""
    source: str
    """`learned`, `planner`, or `site` where the site's own details name the van."""
    last_vans: Sequence[str] = ()
    """Of its last visits, the latest first."""
    last_visit: datetime.date | None = None


def usual_vans_of(city: City, recogniser: Recogniser | None = None) -> dict[str, UsualVan]:
    """By `Recogniser.key_of`."""
    recogniser, found = recogniser or Recogniser(city), dict[str, UsualVan]()
    for key, visits in _last_visits(city, recogniser).items():
        (date, _, order), vans = visits[0], [van for _, van, _ in visits]
        found[key] = UsualVan(key, recogniser.site_of(order) or order, max(vans, key=vans.count), LEARNED, vans, date)
    fixed = [(places_from_json([each.row])[0], each.vehicle, PLANNER) for each in city.fixed_vans.all()]
    named = [(site, site.usual_vehicle, SITE) for site in recogniser.sites.values() if site.usual_vehicle]
    for place, van, source in (*fixed, *named):
        key = recogniser.key_of(place)
        found[key] = replace(found.get(key, UsualVan(key, place, "", "")), vehicle=van, source=source)
    return found


def in_order(usual: dict[str, UsualVan]) -> list[UsualVan]:
    return sorted(usual.values(), key=lambda each: (each.place.label.casefold(), each.key))


def van_names(city: City) -> list[str]:
    """Its own vans, and those without limits that have been out lately."""
    driven = _recent_ticks(city).order_by("vehicle").values_list("vehicle", flat=True).distinct()
    return list(dict.fromkeys([*city.vehicles.values_list("key", flat=True), *driven]))


@transaction.atomic
def set_usual_van(city: City, key: str, vehicle: str | None) -> None:
    """An empty `vehicle` gives the place no usual van. With None it is learned again."""
    City.objects.select_for_update(no_key=True).values_list("pk").get(pk=city.pk)
    recogniser = Recogniser(city)
    if (usual := usual_vans_of(city, recogniser).get(key)) is None:
        raise InputError(f"No van of {city} has been to that place in its last {WEEKS} weeks.")
    if usual.source == SITE:
        raise InputError(f"The site {usual.place.label} names its usual van itself. Change it there.")
    if vehicle and vehicle not in van_names(city):
        raise InputError(f"{vehicle} is not a van of {city}.")
    for each in city.fixed_vans.all():
        if recogniser.key_of(places_from_json([each.row])[0]) == key:
            each.delete()
    if vehicle is not None:
        FixedVan.objects.create(city=city, row=places_to_json([usual.place])[0], vehicle=vehicle)


def switch_regulars(city: City, on: bool) -> None:
    """While it is off, the city still learns."""
    city.keeps_regulars = on
    city.save(update_fields=["keeps_regulars"])


def _last_visits(city: City, recogniser: Recogniser) -> dict[str, list[tuple[datetime.date, str, Place]]]:
    """By place, the latest first. A van's several orders there on one day are one visit."""
    visits: dict[str, list[tuple[datetime.date, str, Place]]] = defaultdict(list)
    for date, van, order in _served(city):
        known = visits[recogniser.key_of(order)]
        if len(known) < LAST_VISITS and all((date, van) != visit[:2] for visit in known):
            known.append((date, van, order))
    return visits


def _served(city: City) -> Iterator[tuple[datetime.date, str, Place]]:
    for date, van, row in _recent_ticks(city).order_by("-at", "-id").values_list("date", "vehicle", "row").iterator():
        if row and row["id"] != DEPOT and not is_handover_stop(row["id"]):
            yield date, van, places_from_json([row])[0]


def _recent_ticks(city: City) -> QuerySet[Tick]:
    ticks = Tick.objects.filter(customer_list__city=city, kind=Tick.Kind.DONE, undone=False)
    if not city.vehicles.filter(key=ONLY_VAN).exists():
        # A day that names no van says nothing about who drove it.
        ticks = ticks.exclude(vehicle=ONLY_VAN)
    last = ticks.aggregate(last=Max("date"))["last"]
    return ticks.filter(date__gt=last - datetime.timedelta(weeks=WEEKS)) if last else ticks.none()
