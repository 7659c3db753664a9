"""Street days that have been driven, and the lists that follow them."""

import datetime

from routing.models.driving import moment_of
from routing.services.lists.details import create_list
from tests.day.planner import Planner, two_vans_out
from tests.driving.street import DATE, shop


def orders(planner):
    return {each["id"]: each for each in planner.call("get", "outcomes")["orders"]}


def results(planner):
    return {key: each["result"] for key, each in orders(planner).items()}


def tick(planner, kind, stop="", expect=None, **fields):
    return planner.call("post", "ticks", {"kind": kind, "stop": stop, **fields}, expect)


def day_with_a_failure(**changes):
    """Red has done a and failed at b, and nothing else is ticked."""
    planner, red, blue = two_vans_out(**changes)
    red.serve("a", "08:12", "08:20")
    red.tap("08:30", "failed", "b", note="Nobody in")
    return planner, red, blue


def next_list(planner, keys="ef", days=1, start=None):
    date = DATE + datetime.timedelta(days=days)
    return Planner(create_list(planner.day.city, f"{date:%A}", [shop(key) for key in keys], date, start))


def driven_later(planner, days):
    """A later list whose van has left."""
    day = next_list(planner, days=days).day
    day.ticks.create(
        date=day.date, vehicle="red", key="1", kind="left", row={"id": "depot"}, at=moment_of(day.date, 480)
    )
    return day
