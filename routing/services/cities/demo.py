"""The demo cities that a first start shows."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
from django.db import transaction
from django.utils import timezone

from routing.engine.model.place import Place
from routing.engine.settings import Settings
from routing.models import City, Traffic
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import choose_vans
from routing.services.lists.details import create_list
from routing.services.plans.runs import start_runs
from routing.services.profiles.versions import add_version, new_profile
from routing.services.research.training import start_training
from routing.traffic.demo import CITIES

SITES = 300
# Name, days before today, customers, whether some of them have windows, and vans.
_LISTS = (
    ("Usual round", 4, 50, False, 1),
    ("Fleet day", 3, 120, True, 4),
    ("Short round", 2, 14, False, 1),
    ("Round with time windows", 1, 40, True, 1),
    ("Morning round", 0, 50, False, 1),
)


@transaction.atomic
def install() -> None:
    """Create the cities, plan today's lists and train their models, unless the demo is there already."""
    if City.objects.filter(is_demo=True).exists():
        return
    for key, demo in CITIES.items():
        depot, *sites = demo.sites(SITES)
        city = create_city(f"{demo.name} (demo)", [depot, *sites], demo.start)
        city.is_demo = True
        city.save(update_fields=["is_demo"])
        profile = new_profile(city, "Modelled traffic")
        add_version(profile, Traffic.Kind.DEMO, {"city": key})
        random = np.random.default_rng(0)
        for name, days_ago, customers, windows, vans in _LISTS:
            places = [sites[k] for k in random.choice(SITES, customers, replace=False)]
            day = timezone.localdate() - timedelta(days=days_ago)
            today = create_list(city, name, _with_windows(places, demo.start) if windows else places, day)
            if vans > 1:
                # The list's vans and not the city's, which every new list would take.
                choose_vans(today, vans)
        start_runs(today, [Settings()])
        start_training(city, profile, goes_last=True)


def _with_windows(places: list[Place], start: float) -> list[Place]:
    """Every fifth customer asks for one of three two-hour slots."""
    slots = [{"window_start": start + 60 * hours, "window_end": start + 60 * (hours + 2)} for hours in (1, 2, 4)]
    return [replace(place, **slots[k % 3]) if k % 5 == 0 else place for k, place in enumerate(places)]  # type: ignore[arg-type]
