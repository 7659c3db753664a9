from django.db import models

from routing.models.profile import Profile, Traffic


class DrivenLog(models.Model):
    """The legs and visits of one file, or of one van's day."""

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="driven_logs")
    key = models.TextField(help_text="What is recorded under it again takes its place.")
    filename = models.TextField(blank=True, help_text="Empty for drivers' ticks.")
    legs = models.JSONField(help_text="(origin, target, departure, minutes), with each end as (site, lat, lon).")
    leg_count = models.PositiveIntegerField()
    visits = models.JSONField(help_text="(site, minutes).")
    recorded = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-recorded", "-id"]
        constraints = [models.UniqueConstraint(fields=["profile", "key"], name="one_log_per_key")]


class Lesson(models.Model):
    """The latest learning from a profile's driven legs."""

    profile = models.OneToOneField(Profile, models.CASCADE, related_name="+")
    traffic = models.ForeignKey(Traffic, models.CASCADE, related_name="+", help_text="The version that it is for.")
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+")
    verdict = models.TextField(blank=True)
    correction = models.JSONField(null=True, blank=True, help_text="On offer. Empty if none helps.")
