from django.db import models

from routing.engine.model.place import Place
from routing.engine.route.rank import LATE_TOLERANCE
from routing.models.customer_list import CustomerList
from routing.models.fleet import Fleet
from routing.models.places import places_from_json, vehicles_from_json
from routing.models.profile import Traffic


class Scenario(models.Model):
    """Customers, vans, traffic and start, frozen. Its runs solve one problem, so only they are ranked together."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="scenarios")
    traffic = models.ForeignKey(Traffic, models.CASCADE, related_name="scenarios")
    start = models.FloatField()
    rows = models.JSONField(help_text="The depot, then the customers.")
    customer_count = models.PositiveIntegerField()
    fingerprint = models.CharField(max_length=64)
    vehicles = models.JSONField(default=list, help_text="Empty for a one-van day.")
    balance = models.BooleanField(default=False)
    hard_windows = models.BooleanField(default=False)

    baseline_minutes = models.FloatField(null=True, help_text="A good fixed-matrix tour, driven in the real traffic.")
    baseline_late_minutes = models.FloatField(null=True)
    baseline_rank = models.JSONField(null=True, help_text="Of a fleet's fixed-matrix plan.")
    baseline_job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")

    lower_bound = models.FloatField(null=True)
    bound_late_minutes = models.FloatField(null=True, help_text="The bound holds for tours at most this late.")
    bound_parts = models.JSONField(default=dict)
    better_tour = models.JSONField(null=True, help_text="One that the bound came upon: order, minutes, late_minutes.")
    bound_job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["customer_list", "fingerprint"], name="one_scenario_per_input")]

    def places(self) -> list[Place]:
        return places_from_json(self.rows)

    def fleet(self) -> Fleet:
        return Fleet(tuple(vehicles_from_json(self.vehicles)), self.balance, self.hard_windows)

    def bound_for(self, late_minutes: float) -> float | None:
        """The lower bound, if it holds for a tour that is this late."""
        holds = self.bound_late_minutes is not None and late_minutes <= self.bound_late_minutes + LATE_TOLERANCE
        return self.lower_bound if holds else None
