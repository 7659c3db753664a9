"""A day whose times can be worked out by hand, and a phone to drive it with."""

import datetime
from uuid import uuid4

from django.test import Client

from routing.engine.model.clock import clock
from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.engine.settings import Settings
from routing.models import CustomerList
from routing.models.driving import moment_of
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import save_vehicles
from routing.services.day.gate import choose
from routing.services.day.replan import replan
from routing.services.driving.links import links_of
from routing.services.driving.progress import today_of
from routing.services.lists.details import create_list
from routing.services.plans.runs import start_runs
from routing.services.profiles.versions import create_table_profile
from tests.fleets import solved

DATE = datetime.date(2031, 3, 4)
IDS = ("depot", *"abcdef")
TWO_TOURS = {"red": "abc", "blue": "def"}


def minutes(text):
    hours, rest = text.split(":")
    return int(hours) * 60 + int(rest)


class Clock:
    now = None

    @classmethod
    def set(cls, text):
        cls.now = moment_of(DATE, minutes(text)).astimezone(datetime.UTC)


def street_day(orders="abcd", vans=(), start="08:00", **changes):
    """The depot and a to f lie along one street, 10 minutes apart, and 20 from noon. A service takes 5.

    The list has the customers in `orders`, and that is its chosen plan. `changes` gives fields by customer.
    """
    sites = [Place(key, f"Shop {key}", lat=51.5 + k / 100, lon=0.0) for k, key in enumerate(IDS)]
    times = [[[10 * abs(i - j), 20 * abs(i - j)] for j in range(7)] for i in range(7)]
    city = create_city("Street", sites, minutes(start))
    create_table_profile(city, "Measured", TravelTable(IDS, TravelTimes.on_grid([11 * 60, 12 * 60], times)))
    save_vehicles(city, vans)
    initial = {van: list(order) for van, order in orders.items()} if vans else list(orders)
    listed = "".join(orders.values()) if vans else orders
    day = create_list(city, "Tuesday", [shop(key, **changes.get(key, {})) for key in sorted(listed)], DATE)
    solved(start_runs(day, [Settings("manual")], initial=initial)[0])
    return day


def shop(key, **fields):
    return Place(key, f"Shop {key}", lat=51.5 + IDS.index(key) / 100, lon=0.0, service_minutes=5, **fields)


def set_customers(day, places):
    day.set_places(places)
    day.save()


class Phone:
    def __init__(self, day, van="van", link=None):
        self.link = link or next(link for link in links_of(CustomerList.objects.get(pk=day.pk)) if link.vehicle == van)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Driver {self.link.secret}"})

    def get(self):
        return self.client.get("/api/driver/day")

    def day(self):
        return self.get().json()

    def stops(self):
        return "".join(stop["id"] for stop in self.day()["stops"])

    def send(self, *taps, **fields):
        response = self.client.post("/api/driver/taps", {"taps": taps, **fields}, content_type="application/json")
        assert response.status_code == 200, response.text
        return response.json()

    def tap(self, time, kind, stop="", **fields):
        """Moves the clock on to `time`, and returns the tap's key."""
        Clock.set(time)
        tap = tap_at(time, kind, stop, **fields)
        assert self.send(tap)["refused"] == {}
        return tap["key"]

    def put(self, content, tap, part="photo-1", tour=""):
        query = {"tap": tap, "part": part, "tour": tour}
        return self.client.put("/api/driver/image", content, query_params=query)

    def serve(self, stop, arrives, leaves):
        self.tap(arrives, "arrived", stop)
        return self.tap(leaves, "done", stop)


def tap_at(time, kind, stop="", **fields):
    return {"key": uuid4().hex, "kind": kind, "stop": stop, "at": moment_of(DATE, minutes(time)).isoformat(), **fields}


def progress(day, van="van"):
    return next(each for each in today_of(day).vans if each.van.id == van)


def arrivals(day, van="van"):
    return {visit.place.id: clock(visit.expected) for visit in progress(day, van).ahead}


def states(day, van="van"):
    return [(visit.place.id, visit.state) for visit in progress(day, van).visits]


def replanned(day, chosen=True, **options):
    run = solved(replan(day, iterations=200, **options))
    if chosen:
        choose(run)
    return run
