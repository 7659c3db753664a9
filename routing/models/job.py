from django.db import models


class Job(models.Model):
    """Work for a worker. The row is the truth: the broker only wakes workers up. Change it through `routing.jobs`."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        WAITING = "waiting"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class Queue(models.TextChoices):
        RUNS = "runs"
        BACKGROUND = "background"

    ACTIVE = (State.QUEUED, State.RUNNING, State.WAITING)

    kind = models.CharField(max_length=50)
    title = models.TextField()
    payload = models.JSONField(default=dict, blank=True)
    result = models.JSONField(null=True, blank=True)
    queue = models.CharField(max_length=20, choices=Queue, default=Queue.RUNS)
    seconds = models.FloatField(null=True, blank=True, help_text="The time limit of one attempt.")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="parts")
    position = models.PositiveIntegerField(default=0, help_text="Counts a parent's parts from 1.")
    goes_last = models.BooleanField(default=False, help_text="Nobody asked for it, so all other work goes first.")

    state = models.CharField(max_length=20, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0)
    message = models.TextField(blank=True)
    error = models.TextField(blank=True)
    log = models.TextField(blank=True)

    attempts = models.PositiveIntegerField(default=0)
    claim = models.UUIDField(null=True, blank=True, help_text="Only the attempt that holds it may write.")
    worker = models.TextField(blank=True)
    heartbeat = models.DateTimeField(null=True, blank=True)

    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["position", "id"]
        indexes = [models.Index(fields=["state", "queue", "position", "id"], name="job_next_in_queue")]

    def __str__(self) -> str:
        return self.title

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE
