"""The runner processes of one queue on one worker: started when needed, kept while work comes, ended when idle."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings

from routing.jobs.child import Child
from routing.models.job import Job

# A runner that has only searched stays below this. A larger one gives way to a new one once it has been idle.
STANDING_BY_MB = 250


class Runners:
    def __init__(self, queue: str) -> None:
        self.queue = queue
        self._lock = threading.Lock()
        self._idle_since: dict[Child, float] = {}
        self._busy = 0

    @contextmanager
    def borrowed(self) -> Iterator[Child]:
        """The one used last, whose kernels and travel times are loaded."""
        with self._lock:
            self._drop([child for child in self._idle_since if not child.alive])
            child = self._idle_since.popitem()[0] if self._idle_since else Child(self.queue)
            self._busy += 1
        try:
            yield child
        finally:
            with self._lock:
                self._busy -= 1
                self._idle_since[child] = time.monotonic()
                # What one job leaves in memory must not count against the next.
                if not child.alive or child.megabytes() > settings.JOB_MEMORY_MB / 2:
                    self._drop([child])
            self.stand_by()

    def stand_by(self) -> None:
        """A planner does not wait for Python to start. Background work can."""
        with self._lock:
            if self.queue == Job.Queue.RUNS and not self._idle_since and not self._busy:
                self._idle_since[Child(self.queue)] = time.monotonic()

    def let_idle_go(self) -> None:
        with self._lock:
            idle, long_ago = list(self._idle_since), time.monotonic() - settings.IDLE_SECONDS
            if self.queue == Job.Queue.RUNS and idle and idle[-1].megabytes() < STANDING_BY_MB:
                idle.pop()
            self._drop([child for child in idle if self._idle_since[child] < long_ago])
        self.stand_by()

    def _drop(self, children: list[Child]) -> None:
        for child in children:
            del self._idle_since[child]
            child.kill()
