from django.db import models


class Worker(models.Model):
    """One slot of a Celery worker, which runs one job at a time and says every few seconds that it is alive."""

    name = models.TextField(unique=True)
    queue = models.CharField(max_length=20)
    heartbeat = models.DateTimeField()
