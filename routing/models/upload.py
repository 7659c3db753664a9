from django.db import models

from routing.models.city import City
from routing.models.job_cleanup import delete_jobs_with
from routing.models.piece import InPieces


class UploadQuerySet(models.QuerySet["Upload"]):
    def unfinished(self) -> UploadQuerySet:
        """The large files that a job is reading, or has questions about."""
        waiting = self.filter(purpose__in=("table", "speeds", "legs"), job__isnull=False, outcome="")
        return waiting.select_related("job").defer("data", "details").order_by("pk")


class Upload(InPieces):
    """A file that waits for a job to read it, or for the planner to confirm how it was understood."""

    city = models.ForeignKey(City, models.CASCADE, null=True, related_name="uploads", help_text="Empty: a new city.")
    purpose = models.CharField(max_length=20)
    filename = models.TextField()
    options = models.JSONField(default=dict)
    details = models.JSONField(default=dict, help_text="The name, date and start typed so far.")
    outcome = models.TextField(blank=True, help_text="The address of what was saved, so a second click saves nothing.")
    created = models.DateTimeField(auto_now_add=True, db_index=True)
    job = models.ForeignKey("Job", models.SET_NULL, null=True, related_name="+", help_text="Reads a large file.")

    objects = UploadQuerySet.as_manager()


delete_jobs_with(Upload)
