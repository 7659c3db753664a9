from django.db import models

from routing.models.scenario import Scenario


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

    def __str__(self) -> str:
        return f"How many vans {self.pk}"
