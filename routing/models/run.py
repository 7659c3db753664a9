from collections.abc import Iterable, Sequence
from typing import Any

from django.db import models

from routing.engine.methods import METHODS
from routing.engine.model.place import Place
from routing.engine.notice import Notice
from routing.engine.route.rank import Rank
from routing.engine.settings import Settings
from routing.models.city import NAME_LENGTH
from routing.models.customer_list import CustomerList
from routing.models.places import places_from_json
from routing.models.scenario import Scenario
from routing.models.trained_model import TrainedModel

RANK_FIELDS = ("minutes", "late_minutes", "unserved_priorities", "longest_minutes", "fixed_minutes", "ranking")


def rank_of(
    minutes: float,
    late_minutes: float,
    priorities: Iterable[float],
    longest: float,
    fixed: float,
    ranking: Sequence[Any] | None = None,
) -> Rank:
    """From the columns `RANK_FIELDS` of a solved run."""
    if ranking:
        return Rank._make(tuple(step) if isinstance(step, list) else step for step in ranking)
    return Rank.of(minutes + fixed, late_minutes, priorities, longest)


class RunQuerySet(models.QuerySet["Run"]):
    def solved(self) -> RunQuerySet:
        return self.filter(minutes__isnull=False)

    def best_first(self) -> RunQuerySet:
        """By `Run.rank`, which a database cannot sort by; of equals, the earliest. For the runs of one scenario."""
        ranked = sorted((rank_of(*figures), pk) for pk, *figures in self.solved().values_list("pk", *RANK_FIELDS))
        positions = (models.When(pk=pk, then=position) for position, (_, pk) in enumerate(ranked))
        return self.solved().order_by(models.Case(*positions, default=len(ranked)), "id") if ranked else self.solved()

    def light(self) -> RunQuerySet:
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
    buffer = models.FloatField(default=0, help_text="Planned as if all driving took this many percent longer.")
    initial = models.JSONField(null=True, help_text="Customer ids to time or to search from; in a fleet, by van.")
    locks = models.JSONField(default=dict, help_text="The ids of the `stops` and `vehicles` that a search keeps.")
    keep = models.BooleanField(default=False, help_text="A stop leaves its van in `initial` only for a clear gain.")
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
    warning_kinds = models.JSONField(default=list, help_text="For each warning, its kind and what it offers.")
    unserved = models.JSONField(default=list, help_text="The id and the reason of each customer on no tour.")
    unserved_priorities = models.JSONField(default=list)
    longest_minutes = models.FloatField(default=0, help_text="Of any tour, if the work is to be shared. Otherwise 0.")
    fixed_minutes = models.FloatField(default=0, help_text="Of the vans that go out.")
    cost = models.FloatField(default=0, help_text="In money.")
    ranking = models.JSONField(
        null=True, help_text="Its `Rank`. Of a run from before 0.3.0, the figures above tell it."
    )
    vans_out = models.PositiveIntegerField(default=1)
    last_finish = models.FloatField(null=True, help_text="When a fleet's last van is done.")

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
        """When the last van is done."""
        if self.minutes is None or self.last_finish is not None:
            return self.last_finish
        return self.scenario.start + self.minutes

    @property
    def is_fleet(self) -> bool:
        """Whether its day names vehicles, be it only one."""
        return bool(self.scenario.vehicles)

    @property
    def rank(self) -> Rank:
        """Of a solved run."""
        return rank_of(*(getattr(self, name) for name in RANK_FIELDS))

    def places(self) -> list[Place]:
        return places_from_json(self.rows)

    def settings(self) -> Settings:
        return Settings(self.method, self.time_limit, self.iterations, self.seed, fit=self.fit, buffer=self.buffer)

    def order(self) -> list[str]:
        """The customers' ids as visited, van after van."""
        return [key for order in self.orders().values() for key in order]

    def orders(self, with_reloads: bool = False) -> dict[str, list[str]]:
        """By the id of each van that goes out, its customers' ids as visited. A one-van day's is called `van`."""
        # Imported here, as in `Fleet.on`.
        from routing.formats.results.tour_json import customer_stops, ordered_stops

        stops_of = ordered_stops if with_reloads else customer_stops
        return {tour.get("vehicle", "van"): [stop["id"] for stop in stops_of(tour)] for tour in self.tours}

    def notices(self) -> list[Notice]:
        kinds: list[dict[str, Any]] = [*self.warning_kinds, *[{}] * len(self.warnings)]
        return [Notice(text, **kind) for text, kind in zip(self.warnings, kinds, strict=False)]
