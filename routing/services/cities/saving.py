from collections.abc import Sequence

from django.db import transaction

from routing.engine.model.place import Place
from routing.models import City, Site
from routing.services.names import clean_name
from routing.services.profiles.versions import create_estimate_profile


@transaction.atomic
def create_city(name: str, sites: Sequence[Place] = (), start: float = 8 * 60) -> City:
    """A city has an estimate from the start, so that a bare list gives a tour."""
    city = City.objects.create(name=clean_name(name), start=start)
    save_sites(city, sites)
    create_estimate_profile(city, "Estimate")
    return city


def save_sites(city: City, places: Sequence[Place]) -> None:
    """Add the sites, and replace those whose id the city has. Other sites stay."""
    Site.objects.bulk_create(
        [Site.from_place(city, place) for place in places],
        update_conflicts=True,
        unique_fields=["city", "key"],
        update_fields=[*Site.PLACE_FIELDS, "details"],
        batch_size=500,
    )
