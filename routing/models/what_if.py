"""What if: a list planned again for each of a range of starts, or of numbers of vans."""

from django.db import models

from routing.models.scenario import Scenario


class Sweep(models.Model):
    """When to leave: a scenario's customers and traffic, planned again for each start in a range."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="sweeps")
    starts = models.JSONField()
    seconds_each = models.FloatField()
    results = models.JSONField(default=list, help_text="For each start: start, minutes, late_minutes and order.")
    best_start = models.FloatField(null=True)
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "when-to-leave chart"


class VanCount(models.Model):
    """How many vans: a scenario's customers and traffic, planned again for each number of vans in a range."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="van_counts")
    counts = models.JSONField()
    seconds_each = models.FloatField()
    results = models.JSONField(default=list, help_text="For each number: vans, and the figures and orders of its plan.")
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        verbose_name = "how-many-vans chart"
