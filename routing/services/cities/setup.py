"""From nothing to a city with streets and addresses."""

from django.core.files import File
from django.db import transaction

from routing.models import City, Job, Profile, Traffic
from routing.services.cities.saving import create_city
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
