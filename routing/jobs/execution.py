"""Runs a claimed job's handler in this process and records how it ended."""

import logging
import re
import time
import traceback

from django.db import InterfaceError, OperationalError, transaction

from routing.engine.errors import Cancelled, InputError
from routing.jobs.claims import Claim, claim_next
from routing.jobs.handlers import Done, FanOut, handler_for
from routing.jobs.liveness import live_workers, take_up_lost
from routing.jobs.parts import make_parts, settle
from routing.jobs.transitions import fail, move, storable
from routing.models.job import Job

CRASHED = "Something went wrong inside tdtsp. The details are in the job's log."
OUT_OF_MEMORY = "The job needed more memory than the worker's machine has."
REPORT_SECONDS = 0.4

logger = logging.getLogger(__name__)


class Reporter:
    """A handler's `progress`. It writes a few times a second, and at once when the words change."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._due = 0.0
        self._words = ""

    def __call__(self, done: float, message: str) -> None:
        words = re.sub(r"[\d.,]+", "", message)
        early = self._due - time.monotonic()
        # Steps that alternate quickly must not turn every call into a write.
        if early > 0 and (words == self._words or early > 2 * REPORT_SECONDS):
            return
        if not self._claim.held.update(progress=min(1.0, max(0.0, float(done))), message=storable(message)):
            raise Cancelled
        self._due, self._words = max(self._due, time.monotonic()) + REPORT_SECONDS, words


def execute(claim: Claim) -> None:
    """Raises only when the database is away, which is no fault of the job: the caller has it taken up again."""
    job = claim.held.first()
    if job is None:
        return
    try:
        _finish(claim, job, handler_for(job.kind)(job, Reporter(claim)))
    except Cancelled:
        move(claim.held, Job.State.CANCELLED, "Cancelled.")
    except InputError as error:
        fail(claim.held, str(error))
    except MemoryError:
        fail(claim.held, OUT_OF_MEMORY, traceback.format_exc())
    except InterfaceError, OperationalError:
        raise
    except Exception:
        if fail(claim.held, CRASHED, traceback.format_exc()):
            logger.exception("Job %s crashed.", job.pk)
    settle(job.parent_id)


@transaction.atomic
def _finish(claim: Claim, job: Job, outcome: Done | FanOut) -> None:
    if isinstance(outcome, FanOut):
        parts = len(outcome.payloads)
        note, message = f"Split into {parts} parts.", f"0 of {parts} parts done"
        if move(claim.held, Job.State.WAITING, note, progress=0, message=message):
            make_parts(job, outcome)
    elif move(claim.held, Job.State.DONE, "Done.", progress=1, result=outcome.result) and outcome.store:
        outcome.store()


def wait_for(job: Job) -> None:
    """Returns when a job without parts has ended. While its queue has no worker, this process does the work."""
    while Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).exists():
        if not live_workers().filter(queue=job.queue).exists():
            take_up_lost(Job.objects.filter(pk=job.pk))
            if claim := claim_next(job.queue, "this process", pk=job.pk):
                execute(claim)
                continue
        time.sleep(REPORT_SECONDS)


def run_pending() -> int:
    """Runs queued jobs here until none is left, without time or memory limits. Says how many handlers ran."""
    count = 0
    while claim := claim_next(Job.Queue.RUNS, "this process") or claim_next(Job.Queue.BACKGROUND, "this process"):
        execute(claim)
        count += 1
    return count
