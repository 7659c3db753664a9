from dataclasses import dataclass
from uuid import UUID, uuid4

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce, Now

from routing.jobs.transitions import move
from routing.models.job import Job


@dataclass(frozen=True)
class Claim:
    """One attempt's right to a job. It lapses when the job is cancelled, deleted or given to another worker."""

    job_id: int
    token: UUID

    @property
    def held(self) -> QuerySet[Job]:
        """The job's row while the claim stands, and nothing afterwards."""
        return Job.objects.filter(pk=self.job_id, state=Job.State.RUNNING, claim=self.token)


def claim_next(queue: str, worker: str, **only: int) -> Claim | None:
    """Oldest first, but the parts of different parents take turns, so a long experiment does not block a training."""
    queued = Job.objects.filter(state=Job.State.QUEUED, queue=queue, **only)
    while job_id := queued.order_by("goes_last", "position", "id").values_list("pk", flat=True).first():
        token = uuid4()
        if move(
            queued.filter(pk=job_id),
            Job.State.RUNNING,
            f"Started on {worker}.",
            claim=token,
            worker=worker,
            attempts=F("attempts") + 1,
            heartbeat=Now(),
            started=Coalesce("started", Now()),
        ):
            return Claim(job_id, token)
    return None
