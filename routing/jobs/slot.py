"""One of a Celery worker's pool processes. It runs no handler itself, so it can always keep time and stop one."""

import logging
import os
import socket
import threading
import time

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import close_old_connections

from routing.jobs.broker import wake
from routing.jobs.child import Child, ChildDied
from routing.jobs.claims import Claim, claim_next
from routing.jobs.liveness import beat, sweep, take_up_again
from routing.jobs.parts import settle
from routing.jobs.transitions import fail
from routing.models.job import Job

WATCH_SECONDS = 0.25
# How long a cancelled handler has to stop by itself, which spares the start of a new child.
GRACE_SECONDS = 1.5
MOST_WAKE_UPS = 200

logger = logging.getLogger(__name__)


class Slot:
    def __init__(self, node: str, queues: list[str]) -> None:
        self.name = f"{node}/{socket.gethostname()}/{os.getpid()}"
        self._queues = queues
        self._children: dict[str, Child] = {}
        self._claim: Claim | None = None
        self._last_woken = 0.0

    def open(self) -> None:
        self._stand_by()
        threading.Thread(target=self._keep_beating, daemon=True).start()

    def run_next(self, queue: str) -> None:
        self._last_woken = time.monotonic()
        close_old_connections()
        if (claim := claim_next(queue, self.name)) is None:
            return
        self._claim = claim
        child = self._child(queue)
        try:
            self._watch(claim, child)
        except ChildDied as death:
            take_up_again(claim.held, str(death))
        except BaseException:
            # Nobody is watching any more. Without heartbeats the job is soon taken up again.
            child.kill()
            raise
        finally:
            self._claim = None
            self._last_woken = time.monotonic()
            # What one job leaves in memory must not count against the next.
            if child.alive and child.megabytes() > settings.JOB_MEMORY_MB / 2:
                child.kill()
            self._stand_by()

    def _child(self, queue: str) -> Child:
        if queue not in self._children or not self._children[queue].alive:
            self._children[queue] = Child(queue)
        return self._children[queue]

    def _stand_by(self) -> None:
        """A planner does not wait for Python to start. Background work can."""
        if Job.Queue.RUNS in self._queues:
            self._child(Job.Queue.RUNS)

    def _watch(self, claim: Claim, child: Child) -> None:
        if (job := claim.held.only("seconds", "parent_id").first()) is None:
            return
        seconds = job.seconds or settings.JOB_SECONDS
        deadline = time.monotonic() + seconds
        child.start(claim)
        while not child.finishes_within(WATCH_SECONDS):
            if not claim.held.exists():
                if not child.finishes_within(GRACE_SECONDS):
                    child.kill()
                return
            if time.monotonic() > deadline:
                reason = f"The job was stopped at its time limit of {seconds:g} seconds."
            elif child.megabytes() > settings.JOB_MEMORY_MB:
                reason = (
                    f"The job was stopped at its memory limit of {settings.JOB_MEMORY_MB} MB (TDTSP_JOB_MEMORY_MB)."
                )
            else:
                continue
            child.kill()
            fail(claim.held, reason)
            settle(job.parent_id)
            return

    def _keep_beating(self) -> None:
        interval = min(3, settings.JOB_LOST_SECONDS / 6)
        last_beat = time.time()
        while True:
            try:
                close_old_connections()
                beat(self.name, self._queues, self._claim)
                silence, last_beat = time.time() - last_beat, time.time()
                # If we could not be heard (a sleeping laptop, a busy database), nor could the others: give them a turn.
                if silence < settings.JOB_LOST_SECONDS / 2:
                    sweep()
                if self._claim is None and time.monotonic() - self._last_woken > interval:
                    self._replace_lost_messages()
            except DatabaseError as error:
                logger.warning("The database does not answer: %s", error)
            except Exception:
                logger.exception("A heartbeat failed.")
            time.sleep(interval)

    def _replace_lost_messages(self) -> None:
        """Jobs are queued and yet this slot is idle, so the broker has lost their messages or never had them."""
        for queue in self._queues:
            wake(queue, Job.objects.filter(state=Job.State.QUEUED, queue=queue)[:MOST_WAKE_UPS].count())
