"""A planner's side of a street day, through the API."""

from django.test import Client

from routing.engine.model.vehicle import Vehicle
from tests.driving.street import TWO_TOURS, Phone, street_day

VANS = (Vehicle("red"), Vehicle("blue"))


class Planner:
    def __init__(self, day):
        self.day, self.client = day, Client()

    def call(self, method, path, body=None, expect=None):
        url = path if path.startswith("/api") else f"/api/lists/{self.day.pk}/{path}"
        if method == "get":
            response = self.client.get(url, body)
        else:
            response = getattr(self.client, method)(url, body or {}, content_type="application/json")
        assert response.status_code == expect if expect else response.status_code < 300, response.text
        return response.json() if response.content else None

    def propose(self, *moves, expect=None, **fields):
        """A move is `stop` or `stop>van`."""
        moves = [
            dict(zip(("stop", "vehicle"), move.split(">"), strict=False)) if isinstance(move, str) else move
            for move in moves
        ]
        return self.call("post", "changes", {"moves": moves, **fields}, expect)

    def send(self, proposal, expect=None):
        return self.call("put", "plan", {"run_id": proposal["run_id"]}, expect)

    def change(self, *moves, **fields):
        self.send(proposal := self.propose(*moves, **fields))
        return proposal

    def edit(self, key, **fields):
        return self.call("patch", f"customer?id={key}", fields)

    def ahead(self):
        vans = self.call("get", "today")["vans"]
        return {van["vehicle"]: [stop["id"] for stop in van["stops"] if stop["state"] == "open"] for van in vans}

    def on_no_van(self):
        return {each["id"]: each["reason"] for each in self.call("get", "today")["unserved"]}

    def unheard(self):
        return {each["vehicle"]: each["changes"] for each in self.call("get", "news")["unheard"]}


def two_vans(orders=TWO_TOURS, vans=VANS, **changes):
    """Both phones have opened their links."""
    day = street_day(orders, vans, **changes)
    red, blue = Phone(day, "red"), Phone(day, "blue")
    red.day(), blue.day()
    return Planner(day), red, blue


def two_vans_out(orders=TWO_TOURS, vans=VANS, **changes):
    planner, red, blue = two_vans(orders, vans, **changes)
    red.tap("08:00", "left")
    blue.tap("08:00", "left")
    return planner, red, blue
