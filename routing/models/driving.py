"""The day on the road. All of it is stored beside the runs, which never change."""

import datetime

from django.db import models
from django.utils import timezone

from routing.engine.model.place import Place
from routing.models.city import City
from routing.models.customer_list import CustomerList
from routing.models.places import places_from_json
from routing.models.scenario import Scenario


def minutes_into(day: datetime.date, moment: datetime.datetime) -> float:
    """By the clock on the wall, as plans count, so also on a day when the clocks change. It may pass 24:00."""
    midnight = datetime.datetime.combine(day, datetime.time())
    return (timezone.localtime(moment).replace(tzinfo=None) - midnight).total_seconds() / 60


def moment_of(day: datetime.date, minutes: float) -> datetime.datetime:
    return timezone.make_aware(datetime.datetime.combine(day, datetime.time()) + datetime.timedelta(minutes=minutes))


class DriverLink(models.Model):
    """A link is signed, not stored. It has a row only once a planner has revoked or replaced it."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="driver_links")
    vehicle = models.TextField()
    nonce = models.CharField(max_length=32, blank=True, help_text="Signed with the link, so a new one ends the old.")
    revoked = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["customer_list", "vehicle"], name="one_link_per_van")]

    def __str__(self) -> str:
        return f"Link of {self.vehicle} for list {self.customer_list_id}"


class LastingLink(models.Model):
    """A van's link for every day. Revoking it deletes the row."""

    city = models.ForeignKey(City, models.CASCADE, related_name="lasting_links")
    vehicle = models.TextField()
    nonce = models.CharField(max_length=32, help_text="Signed with the link, so a new one ends the old.")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["city", "vehicle"], name="one_lasting_link_per_van")]

    def __str__(self) -> str:
        return f"Lasting link of {self.vehicle} in city {self.city_id}"


class Tick(models.Model):
    """A driver's tap. It belongs to the list and to no run, so it outlives any plan."""

    class Kind(models.TextChoices):
        LEFT = "left"
        ARRIVED = "arrived"
        DONE = "done"
        FAILED = "failed"
        BREAK = "break"
        FINISHED = "finished"

    AT_CUSTOMERS = (Kind.ARRIVED, Kind.DONE, Kind.FAILED)

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="ticks")
    date = models.DateField(help_text="The list's, at the time. A list that is moved to another day starts afresh.")
    vehicle = models.TextField()
    key = models.CharField(max_length=64, help_text="Made by the phone, so that a tap sent twice counts once.")
    kind = models.CharField(max_length=20, choices=Kind)
    row = models.JSONField(null=True, help_text="The place as it was then. Empty for a break.")
    note = models.TextField(blank=True)
    loads = models.JSONField(null=True, help_text="Of a van's first tick: the stops that its phone said to load for.")
    at = models.DateTimeField(help_text="When it was tapped, by the server's clock.")
    received = models.DateTimeField(auto_now_add=True)
    undone = models.BooleanField(default=False)
    by_planner = models.BooleanField(default=False, help_text="A planner made it for the driver.")
    timed = models.BooleanField(default=True, help_text="If not, `at` only gives it its turn among the van's ticks.")

    class Meta:
        ordering = ["at", "id"]
        constraints = [models.UniqueConstraint(fields=["customer_list", "vehicle", "key"], name="one_tick_per_tap")]

    def __str__(self) -> str:
        return f"{self.vehicle} {self.kind} {self.stop}".strip()

    @property
    def minutes(self) -> float:
        return minutes_into(self.date, self.at)

    @property
    def stop(self) -> str:
        return self.row["id"] if self.row else ""

    def place(self) -> Place:
        """Of any tick but a break."""
        return places_from_json([self.row or {"id": ""}])[0]


class Replan(models.Model):
    """Where a plan for the rest of a day takes over. Its runs hold only what was still to do."""

    whole = models.ForeignKey(Scenario, models.CASCADE, related_name="+", help_text="The day that it is the rest of.")
    rows = models.JSONField(help_text="The places of that day, with their names and notes at the time.")
    date = models.DateField()
    minutes = models.FloatField(help_text="When it was made.")
    behind = models.JSONField(help_text="By van, the id and the arrival of each stop before its new tour.")
    aboard = models.JSONField(help_text="The places whose goods were on a van, each with that `vehicle`.")
    retried = models.JSONField(help_text="The ids of the `failed` ticks whose stops are tried again.")
    notes = models.JSONField(help_text="What was assumed about the vans.")
    with_goods = models.JSONField(null=True, help_text="The ids of the stops that need goods. Empty: all deliveries.")
    handovers = models.JSONField(default=list, help_text="Those that it has drivers make.")

    def __str__(self) -> str:
        return f"Re-plan {self.pk}"

    def places(self) -> list[Place]:
        return places_from_json(self.rows)

    def places_aboard(self) -> list[Place]:
        return places_from_json(self.aboard)
