from django.db import models

from routing.models.city import NAME_LENGTH, City
from routing.models.profile import Traffic
from routing.models.trained_model import TrainedModel


class Experiment(models.Model):
    """Chosen methods over many days, for the paper's tables."""

    city = models.ForeignKey(City, models.CASCADE, related_name="experiments")
    name = models.CharField(max_length=NAME_LENGTH)
    traffic = models.ForeignKey(Traffic, models.CASCADE, related_name="experiments")
    methods = models.JSONField()
    time_limit = models.FloatField(null=True, help_text="For the searches; the other methods end by themselves.")
    reference_seconds = models.FloatField(help_text="Spent on each day's best known tour.")
    seed = models.PositiveIntegerField(default=0)
    model = models.ForeignKey(TrainedModel, models.SET_NULL, null=True, related_name="experiments")
    days = models.JSONField(help_text="For each day, the id of its ExperimentDay. 0.1.0 kept the day itself here.")
    day_count = models.PositiveIntegerField()
    results = models.JSONField(default=list)
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class ExperimentDay(models.Model):
    """A row to each day, since all of them together can pass the 268 MB that PostgreSQL takes as one JSON value."""

    experiment = models.ForeignKey(Experiment, models.CASCADE, related_name="+")
    day = models.JSONField(help_text="Its name, start, rows and the best order known beforehand.")
