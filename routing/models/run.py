from django.db import models

from routing.engine.methods import METHODS
from routing.engine.place import Place
from routing.engine.settings import Settings
from routing.models.city import NAME_LENGTH
from routing.models.customer_list import CustomerList
from routing.models.places import places_from_json
from routing.models.scenario import Scenario
from routing.models.trained_model import TrainedModel


class RunQuerySet(models.QuerySet["Run"]):
    def solved(self) -> "RunQuerySet":
        return self.filter(minutes__isnull=False)

    def best_first(self) -> "RunQuerySet":
        return self.solved().order_by("late_minutes", "minutes", "id")

    def light(self) -> "RunQuerySet":
        """For lists of runs: with job and scenario, without the large columns."""
        large = ("rows", "initial", "tours", "improvements", "details", "scenario__rows", "job__log", "job__payload")
        return self.select_related("job", "scenario").defer(*large)


class Run(models.Model):
    """One method on one scenario. It keeps its own inputs, so later edits never change it."""

    customer_list = models.ForeignKey(CustomerList, models.CASCADE, related_name="runs")
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="runs")
    name = models.CharField(max_length=NAME_LENGTH)
    rows = models.JSONField(help_text="The depot, then the customers, with their names and notes at the time.")
    left_out = models.JSONField(default=list)
    method = models.CharField(max_length=40)
    time_limit = models.FloatField(null=True)
    iterations = models.BigIntegerField(null=True)
    seed = models.PositiveIntegerField(default=0)
    fit = models.CharField(max_length=20, default="fast")
    initial = models.JSONField(null=True, help_text="Customer ids: the order to time, or to search from.")
    model = models.ForeignKey(TrainedModel, models.SET_NULL, null=True, related_name="runs")
    model_name = models.CharField(max_length=NAME_LENGTH, blank=True)
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    minutes = models.FloatField(null=True, help_text="Empty until it is solved.")
    late_minutes = models.FloatField(null=True)
    lower_bound = models.FloatField(null=True, help_text="The method's own; the scenario may have a better one.")
    optimal = models.BooleanField(default=False)
    seconds = models.FloatField(null=True)
    tours = models.JSONField(default=list, help_text="See routing.formats.tour_json.")
    improvements = models.JSONField(default=list)
    details = models.JSONField(default=dict)
    warnings = models.JSONField(default=list)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def solved(self) -> bool:
        return self.minutes is not None

    @property
    def method_label(self) -> str:
        return METHODS[self.method].label

    @property
    def back_at(self) -> float | None:
        return None if self.minutes is None else self.scenario.start + self.minutes

    def places(self) -> list[Place]:
        return places_from_json(self.rows)

    def settings(self) -> Settings:
        return Settings(self.method, self.time_limit, self.iterations, self.seed, fit=self.fit)

    def order(self) -> list[str]:
        """The customers' ids as visited."""
        return [stop["id"] for stop in self.tours[0]["stops"][1:-1]]
