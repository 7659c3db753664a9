"""Sees a slot's job through. It runs no handler itself, so it can always keep time and stop one."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from django.conf import settings
from django.db import close_old_connections

from routing.jobs.child import Child, ChildDied
from routing.jobs.claims import Claim, claim_next
from routing.jobs.liveness import take_up_again
from routing.jobs.parts import settle
from routing.jobs.runners import Runners
from routing.jobs.transitions import fail

WATCH_SECONDS = 0.25
# How long a cancelled handler has to stop by itself, which spares the start of a new child.
GRACE_SECONDS = 1.5

Answer = TypeVar("Answer")
# Django opens a connection for each thread. All slots ask through this one, and so share its connection.
_database_thread = ThreadPoolExecutor(1)


def _ask(query: Callable[[], Answer]) -> Answer:
    def answer() -> Answer:
        close_old_connections()
        return query()

    return _database_thread.submit(answer).result()


class Watcher:
    def __init__(self, name: str) -> None:
        self.name = name
        self.claim: Claim | None = None

    def run_next(self, runners: Runners) -> bool:
        """False if no job was waiting."""
        if (claim := _ask(lambda: claim_next(runners.queue, self.name))) is None:
            return False
        self.claim = claim
        try:
            with runners.borrowed() as child:
                try:
                    _watch(claim, child)
                except BaseException:
                    # Nobody is watching any more. Without heartbeats the job is soon taken up again.
                    child.kill()
                    raise
        except ChildDied as death:
            how = str(death)
            _ask(lambda: take_up_again(claim.held, how))
        finally:
            self.claim = None
        return True


def _watch(claim: Claim, child: Child) -> None:
    if (job := _ask(claim.held.only("seconds", "parent_id").first)) is None:
        return
    seconds = job.seconds or settings.JOB_SECONDS
    deadline = time.monotonic() + seconds
    child.start(claim)
    while not child.finishes_within(WATCH_SECONDS):
        if not _ask(claim.held.exists):
            if not child.finishes_within(GRACE_SECONDS):
                child.kill()
            return
        if time.monotonic() > deadline:
            reason = f"The job was stopped at its time limit of {seconds:g} seconds."
            break
        if child.megabytes() > settings.JOB_MEMORY_MB:
            reason = f"The job was stopped at its memory limit of {settings.JOB_MEMORY_MB} MB (TDTSP_JOB_MEMORY_MB)."
            break
    else:
        return
    child.kill()
    _ask(lambda: fail(claim.held, reason))
    _ask(lambda: settle(job.parent_id))
