"""Ends a web process that has grown and is now idle. Gunicorn puts a new one in its place."""

import threading
import time
from typing import Any

import psutil

GROWTH_MB = 40
# Of one core. An open page's polling and a monitor's health checks stay below it.
IDLE_SHARE = 0.01


class IdleWatch:
    """Its methods are gunicorn's hooks of the same names."""

    def __init__(self, idle_seconds: float) -> None:
        self._idle_seconds = idle_seconds
        self._requests: set[int] = set()

    def pre_request(self, worker: Any, request: Any) -> None:
        self._requests.add(threading.get_ident())

    def post_request(self, worker: Any, request: Any, environ: Any, response: Any) -> None:
        self._requests.discard(threading.get_ident())

    def post_worker_init(self, worker: Any) -> None:
        threading.Thread(target=self._watch, args=[worker], daemon=True).start()

    def _watch(self, worker: Any) -> None:
        process, step = psutil.Process(), self._idle_seconds / 4
        most = process.memory_info().rss + GROWTH_MB * 2**20
        quiet_steps = 0
        while quiet_steps < 4 or self._requests or process.memory_info().rss < most:
            before = time.process_time()
            time.sleep(step)
            quiet_steps = quiet_steps + 1 if time.process_time() - before < IDLE_SHARE * step else 0
        worker.alive = False
