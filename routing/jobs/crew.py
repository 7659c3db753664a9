"""A worker's slots. They are threads, so an idle one costs no memory and no connection to the database."""

import logging
import os
import socket
import threading
import time
from queue import LifoQueue

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.utils.module_loading import import_string

from routing.jobs.broker import wake
from routing.jobs.liveness import beat, sweep
from routing.jobs.runners import Runners
from routing.jobs.watcher import Watcher
from routing.models.job import Job

MOST_WAKE_UPS = 200

logger = logging.getLogger(__name__)


class Crew:
    def __init__(self, node: str, queues: list[str], size: int) -> None:
        self.pid = os.getpid()
        self._runners = {queue: Runners(queue) for queue in queues}
        self._slots = [Watcher(f"{node}/{socket.gethostname()}/{number}/{self.pid}") for number in range(1, size + 1)]
        self._free: LifoQueue[Watcher] = LifoQueue()
        self._first_job_ended = threading.Event()
        self._last_woken = 0.0
        self._chores_due = 0.0

    def open(self, head_start_seconds: float = 0) -> None:
        """For `head_start_seconds` at most, one slot works alone on the first job."""
        first, *others = self._slots
        self._free.put(first)

        def let_others_in() -> None:
            self._first_job_ended.wait(head_start_seconds)
            for slot in others:
                self._free.put(slot)

        for runners in self._runners.values():
            runners.stand_by()
        for target in (let_others_in, self._keep_beating):
            threading.Thread(target=target, daemon=True).start()

    def run_next(self, queue: str) -> None:
        self._last_woken = time.monotonic()
        slot = self._free.get()
        try:
            if slot.run_next(self._runners[queue]):
                self._first_job_ended.set()
        finally:
            self._free.put(slot)
            self._last_woken = time.monotonic()

    def _keep_beating(self) -> None:
        interval = min(3, settings.JOB_LOST_SECONDS / 6)
        last_beat = time.time()
        while True:
            try:
                for runners in self._runners.values():
                    runners.let_idle_go()
                close_old_connections()
                for slot in self._slots:
                    beat(slot.name, list(self._runners), slot.claim)
                silence, last_beat = time.time() - last_beat, time.time()
                # If we could not be heard (a sleeping laptop, a busy database), nor could the others: give them a turn.
                if silence < settings.JOB_LOST_SECONDS / 2:
                    sweep()
                if not self._free.empty() and time.monotonic() - self._last_woken > interval:
                    self._replace_lost_messages()
                self._do_chores()
            except DatabaseError as error:
                logger.warning("The database does not answer: %s", error)
            except Exception:
                logger.exception("A heartbeat failed.")
            time.sleep(interval)

    def _do_chores(self) -> None:
        if time.monotonic() >= self._chores_due:
            self._chores_due = time.monotonic() + settings.CHORE_SECONDS
            for name in settings.CHORES:
                import_string(name)()

    def _replace_lost_messages(self) -> None:
        """Jobs are queued and yet a slot is idle, so the broker has lost their messages or never had them."""
        for queue in self._runners:
            wake(queue, Job.objects.filter(state=Job.State.QUEUED, queue=queue)[:MOST_WAKE_UPS].count())
