"""What a list's drivers were given, and what their phones were told."""

from typing import TypedDict

from django.db import models

from routing.models.customer_list import CustomerList
from routing.models.run import Run


class SentTour(TypedDict):
    leaves: float | None
    finish: float | None
    """None for a van that has no tour."""
    arrivals: list[tuple[str, float | None]]
    loads: list[str]
    """The stops whose goods it takes on at its start."""


class Sending(models.Model):
    """A plan was given to the drivers. It keeps what is needed later, since its run can be deleted."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="sendings")
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="sendings")
    at = models.DateTimeField()
    last_tick = models.BigIntegerField(default=0, help_text="The id of the latest tick that had come in by then.")
    tours = models.JSONField(help_text="By van, a `SentTour`.")
    handovers = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Sending of run {self.run_id}"


class News(TypedDict):
    at: float
    """When the phone fetched it, in seconds since 1970."""
    lines: list[str]
    gone: list[str]
    added: list[str]
    """Both are the ids of stops."""
    loads_before: list[str]


class Briefing(models.Model):
    """What one van's phone knows."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="briefings")
    date = models.DateField()
    vehicle = models.TextField()
    work = models.JSONField(help_text="The van's work as the phone last got it.")
    news = models.JSONField(default=list, help_text="A `News` for each change that it was told of, oldest first.")
    heard = models.PositiveIntegerField(default=0, help_text="How many of those the driver has confirmed.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["customer_list", "date", "vehicle"], name="one_briefing_per_van")
        ]

    def __str__(self) -> str:
        return f"Briefing of {self.vehicle} for list {self.customer_list_id}"
