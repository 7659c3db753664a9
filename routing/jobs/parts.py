"""A parent waits for its parts without holding a worker."""

from django.db import transaction
from django.db.models import Avg, Count, Exists, OuterRef, Q

from routing.jobs.broker import wake_on_commit
from routing.jobs.handlers import FanOut
from routing.jobs.transitions import fail, move
from routing.models.job import Job


def make_parts(job: Job, fan_out: FanOut) -> None:
    before = Job.objects.filter(parent=job).count()
    total = before + len(fan_out.payloads)
    parts = (
        Job(
            kind=fan_out.kind,
            title=f"{job.title}, part {position} of {total}",
            payload=payload,
            queue=Job.Queue.BACKGROUND,
            seconds=job.seconds,
            goes_last=job.goes_last,
            parent=job,
            position=position,
        )
        for position, payload in enumerate(fan_out.payloads, before + 1)
    )
    # Payloads can be large, and a statement's size has a limit.
    Job.objects.bulk_create(parts, batch_size=10)
    wake_on_commit(Job.Queue.BACKGROUND, len(fan_out.payloads))


def cancel_parts(parent_id: int) -> None:
    parts = Job.objects.filter(parent_id=parent_id, state__in=Job.ACTIVE)
    waiting = list(parts.filter(state=Job.State.WAITING).values_list("pk", flat=True))
    move(parts, Job.State.CANCELLED, "Cancelled with the job it is part of.")
    for part_id in waiting:
        cancel_parts(part_id)


def settle(parent_id: int | None) -> None:
    """Brings a waiting job up to date with its parts. Safe to call at any time, from anywhere."""
    if parent_id is None:
        return
    with transaction.atomic():
        waiting = Job.objects.filter(pk=parent_id, state=Job.State.WAITING)
        parent = waiting.select_for_update().only("queue", "parent_id").first()
        if parent is None:
            return
        parts = Job.objects.filter(parent_id=parent_id)
        unfinished = Job.objects.filter(parent_id=OuterRef("pk")).exclude(state=Job.State.DONE)
        stopped = parts.filter(state__in=[Job.State.FAILED, Job.State.CANCELLED]).order_by("-error", "position")
        if part := stopped.only("error", "position", "log").first():
            fail(waiting, part.error or "One of its parts was cancelled.", f"Part {part.position}:\n{part.log}")
            cancel_parts(parent_id)
        elif move(waiting.filter(~Exists(unfinished)), Job.State.QUEUED, "All parts are done.", attempts=0):
            wake_on_commit(parent.queue)
        else:
            tally = parts.aggregate(all=Count("pk"), done=Count("pk", Q(state=Job.State.DONE)), share=Avg("progress"))
            waiting.update(progress=tally["share"], message=f"{tally['done']} of {tally['all']} parts done")
    settle(parent.parent_id)
