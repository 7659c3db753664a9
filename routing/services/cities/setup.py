"""From nothing to a city with streets and addresses."""

from django.core.files import File
from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.clock import clock
from routing.engine.model.vehicle import Vehicle
from routing.models import City, Job, Profile, Traffic
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import add_vehicles
from routing.services.profiles.imports import receive_roads

ROADS = "Roads"


@transaction.atomic
def create_city_on_roads(name: str, extract: File) -> City:
    city = create_city(name)
    add_extract(city, extract)
    return city


@transaction.atomic
def add_extract(city: City, extract: File) -> None:
    """It takes the place of one whose import failed, which holds nothing else."""
    stopped = (Job.State.FAILED, Job.State.CANCELLED)
    city.profiles.filter(name=ROADS, traffic=None, job__state__in=stopped).delete()
    receive_roads(city, ROADS, (), None, extract)


def newest_roads(city: City) -> Profile | None:
    """Imported or not."""
    profiles = city.profiles.select_related("traffic", "job")
    return (profiles.filter(traffic=None) | profiles.filter(traffic__kind=Traffic.Kind.ROADS)).last()


@transaction.atomic
def add_first_vans(city: City, count: int, start: float, back_by: float | None) -> None:
    """One van with no end to its day is what a city has anyway, so only its start is kept."""
    if count > 1 and back_by is None:
        raise InputError("Say when the vans must be back. Otherwise the quickest plan gives one van all the work.")
    if back_by is not None and back_by <= start:
        raise InputError(f"The vans leave at {clock(start)}, so they cannot be back by {clock(back_by)}.")
    City.objects.filter(pk=city.pk).update(start=start)
    if back_by is not None:
        add_vehicles(city, Vehicle("van", shift_end=back_by).times(count))
