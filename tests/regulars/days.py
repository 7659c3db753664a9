"""Days in a row, planned and driven through the API."""

import datetime

from django.test import Client
from django.utils import timezone

from routing.models import Run
from tests.day.planner import Planner
from tests.driving.street import Clock, Phone, tap_at
from tests.fleets import solved


def next_morning(days=1):
    Clock.now += datetime.timedelta(days=days)
    return timezone.localdate()


def planned(day, **fields):
    return solved(Run.objects.get(pk=Planner(day).call("post", "runs", {"iterations": 500, **fields})["id"]))


def drive(day, orders):
    """Each van ticks its stops as done. Returns the keys of the taps, by stop."""
    taps = {}
    for van, order in orders.items():
        taps |= {key: tap_at("00:00", "done", key) | {"at": timezone.now().isoformat()} for key in order}
        assert Phone(day, van).send(*(taps[key] for key in order))["refused"] == {}
    return {key: tap["key"] for key, tap in taps.items()}


def regulars_of(city):
    return Client().get(f"/api/cities/{city.pk}/regulars").json()["places"]


def usual(city):
    return {each["name"]: each["vehicle"] for each in regulars_of(city)}
