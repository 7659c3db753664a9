from uuid import uuid4

from django.db import models

from routing.models.city import NAME_LENGTH, City
from routing.models.piece import InPieces


class Profile(models.Model):
    """A city's travel times for a kind of day."""

    city = models.ForeignKey(City, models.CASCADE, related_name="profiles")
    name = models.CharField(max_length=NAME_LENGTH)
    weekdays = models.JSONField(default=list, blank=True, help_text="The days it is picked for; Monday is 0.")
    traffic = models.ForeignKey(
        "Traffic", models.SET_NULL, null=True, related_name="+", help_text="Empty until its roads are imported."
    )
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Blob(InPieces):
    """A large value, in the database because workers share nothing else with the web process."""

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="blobs")

    class Meta:
        verbose_name = "stored file"


class Traffic(models.Model):
    """One version of a profile. It never changes, so a run that points to it keeps its inputs."""

    class Kind(models.TextChoices):
        TABLE = "table"
        ROADS = "roads"
        ESTIMATE = "estimate"
        DEMO = "demo"

    # Processes cache by this key, so it must never come round again, not even after a restore.
    id = models.UUIDField(primary_key=True, default=uuid4)
    profile = models.ForeignKey(Profile, models.CASCADE, related_name="versions")
    kind = models.CharField(max_length=20, choices=Kind)
    settings = models.JSONField(default=dict)
    data = models.ForeignKey(Blob, models.CASCADE, null=True, related_name="+", help_text="The table or the network.")
    measured = models.ForeignKey(Blob, models.CASCADE, null=True, related_name="+", help_text="Speeds by way and hour.")
    label = models.TextField(help_text="Shown beside every figure; says when traffic is modelled or estimated.")
    modelled = models.BooleanField()
    summary = models.JSONField(default=dict)
    warnings = models.JSONField(default=list)
    created = models.DateTimeField(auto_now_add=True)
    correction = models.JSONField(null=True, blank=True, help_text="Learned from driven legs.")

    class Meta:
        verbose_name = "profile version"

    def __str__(self) -> str:
        return self.label


class CachedTimes(models.Model):
    """Road travel times kept for later runs. Any row may be dropped."""

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="cached_times")
    key = models.CharField(max_length=64)
    data = models.BinaryField()
    size = models.BigIntegerField()
    written = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["profile", "key"], name="one_value_per_key")]
