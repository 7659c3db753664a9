"""What the pages and the API do to jobs."""

from typing import Any

from django.db import transaction

from routing.jobs.broker import wake_on_commit
from routing.jobs.parts import cancel_parts
from routing.jobs.transitions import move, storable
from routing.models.job import Job

STOPPED = (Job.State.FAILED, Job.State.CANCELLED)


def submit(
    kind: str,
    title: str,
    payload: Any,
    *,
    background: bool = False,
    seconds: float | None = None,
    goes_last: bool = False,
) -> Job:
    """`seconds` limits each attempt, and each part's, by the wall clock: leave room for reading and compiling."""
    queue = Job.Queue.BACKGROUND if background else Job.Queue.RUNS
    job = Job.objects.create(
        kind=kind, title=storable(title), payload=payload, queue=queue, seconds=seconds, goes_last=goes_last
    )
    wake_on_commit(queue)
    return job


def cancel(job: Job) -> bool:
    """Takes effect at once; the worker notices within seconds. False if the job had already ended."""
    with transaction.atomic():
        cancelled = move(Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE), Job.State.CANCELLED, "Cancelled.")
        if cancelled:
            cancel_parts(job.pk)
    _refresh(job)
    return bool(cancelled)


def retry(job: Job) -> bool:
    """Starts a failed or cancelled job again, keeping the parts that are done. False for any other job."""
    if job.parent is not None:
        retried = retry(job.parent)
    else:
        with transaction.atomic():
            retried = _requeue(job.pk, job.queue)
    _refresh(job)
    return retried


def _requeue(job_id: int, queue: str) -> bool:
    parts = list(Job.objects.filter(parent_id=job_id, state__in=STOPPED).values_list("pk", "queue"))
    state = Job.State.WAITING if parts else Job.State.QUEUED
    if not move(Job.objects.filter(pk=job_id, state__in=STOPPED), state, "Retried.", error="", attempts=0, progress=0):
        return False
    for part in parts:
        _requeue(*part)
    if not parts:
        wake_on_commit(queue)
    return True


def _refresh(job: Job) -> None:
    if Job.objects.filter(pk=job.pk).exists():
        job.refresh_from_db()
