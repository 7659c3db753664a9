"""Usual vans. What a city learns is read from its ticks, so only a planner's word and a run's copy are stored."""

from django.db import models

from routing.models.city import City
from routing.models.run import Run


class FixedVan(models.Model):
    """A planner has set a place's usual van, whichever van goes there."""

    city = models.ForeignKey(City, models.CASCADE, related_name="fixed_vans")
    row = models.JSONField(help_text="The place, with what it is recognised by.")
    vehicle = models.TextField(blank=True, help_text="Empty: it has no usual van.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Usual van of {self.row['id']}"


class RunRegulars(models.Model):
    """The usual vans that the city gave a run. They are no part of its scenario, so learning outdates no plan."""

    run = models.OneToOneField(Run, models.CASCADE, primary_key=True, related_name="regulars")
    vans = models.JSONField(help_text="By customer id.")
    afresh = models.JSONField(null=True, help_text="The figures of the same search without them.")
    afresh_job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Usual vans of run {self.run_id}"
