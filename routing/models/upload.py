from django.db import models

from routing.models.city import City


class Upload(models.Model):
    """A file that waits for the planner to confirm how it was understood."""

    city = models.ForeignKey(City, models.CASCADE, null=True, related_name="uploads", help_text="Empty: a new city.")
    purpose = models.CharField(max_length=20)
    filename = models.TextField()
    data = models.BinaryField()
    options = models.JSONField(default=dict)
    details = models.JSONField(default=dict, help_text="The name, date and start typed so far.")
    outcome = models.TextField(blank=True, help_text="The address of what was saved, so a second click saves nothing.")
    created = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return self.filename
