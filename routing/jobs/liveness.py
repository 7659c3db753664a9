"""Who is alive, and what becomes of the others' jobs. Times are the database's, since machines' clocks differ."""

from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Expression, F, QuerySet
from django.db.models.functions import Now

from routing.jobs.broker import wake_on_commit
from routing.jobs.claims import Claim
from routing.jobs.parts import settle
from routing.jobs.transitions import fail, move
from routing.models.job import Job
from routing.models.worker import Worker


def _lost_before() -> Expression:
    return Now() - timedelta(seconds=settings.JOB_LOST_SECONDS)


def live_workers() -> QuerySet[Worker]:
    return Worker.objects.filter(heartbeat__gte=_lost_before())


def workers_alive() -> bool:
    """Whether a planner's run would be picked up."""
    return live_workers().filter(queue=Job.Queue.RUNS).exists()


def beat(slot: str, queues: list[str], claim: Claim | None) -> None:
    if claim:
        # A job that is storing a large result has its row locked, which must not hold up the other slots' beats.
        with transaction.atomic():
            if claim.held.select_for_update(skip_locked=True).values_list("pk").first():
                claim.held.update(heartbeat=Now())
    for queue in queues:
        name = f"{slot}/{queue}"
        if not Worker.objects.filter(name=name).update(heartbeat=Now()):
            Worker.objects.create(name=name, queue=queue, heartbeat=Now())


def take_up_again(jobs: QuerySet[Job], reason: str) -> None:
    """Queues interrupted jobs again, or fails those that have had their attempts."""
    jobs = jobs.filter(state=Job.State.RUNNING)
    for job in jobs.only("queue", "attempts", "parent_id"):
        this = jobs.filter(pk=job.pk, attempts=job.attempts)
        if job.attempts >= settings.JOB_ATTEMPTS:
            fail(this, f"{reason} The job was given up after attempt {job.attempts}.")
            settle(job.parent_id)
        elif move(this, Job.State.QUEUED, reason, progress=0, message="Interrupted, and will start again"):
            wake_on_commit(job.queue)


def hand_back(jobs: QuerySet[Job], reason: str) -> None:
    """For an orderly stop, which does not count as an attempt."""
    move(jobs.filter(state=Job.State.RUNNING), Job.State.QUEUED, reason, progress=0, attempts=F("attempts") - 1)


def take_up_lost(jobs: QuerySet[Job]) -> None:
    take_up_again(jobs.filter(heartbeat__lt=_lost_before()), "Its worker stopped answering.")


def sweep() -> None:
    """Every worker does this every few seconds, so there is no scheduler to keep alive."""
    take_up_lost(Job.objects.all())
    for parent_id in list(Job.objects.filter(state=Job.State.WAITING).values_list("pk", flat=True)):
        settle(parent_id)
    gone = Worker.objects.filter(heartbeat__lt=_lost_before())
    if gone.exists():
        gone.delete()


def retire(node: str, *, crashed: bool) -> None:
    """For a Celery worker known to have ended: its jobs need not wait out their heartbeats."""
    Worker.objects.filter(name__startswith=f"{node}/").delete()
    jobs = Job.objects.filter(worker__startswith=f"{node}/")
    if crashed:
        take_up_again(jobs, "Its worker died.")
    else:
        hand_back(jobs, "Its worker was shut down.")
