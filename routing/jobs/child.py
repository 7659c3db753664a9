"""A worker's handle on its runner process."""

import os
import subprocess
from contextlib import suppress
from multiprocessing import Pipe

import psutil
from django.conf import settings

from routing.jobs.claims import Claim
from routing.processes import ONE_THREAD, python_module


class ChildDied(Exception):
    """Its message says how."""


class Child:
    def __init__(self, queue: str) -> None:
        self._pipe, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                python_module(settings.JOB_RUNNER, str(theirs.fileno()), queue),
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=ONE_THREAD | dict(os.environ),
            )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def start(self, claim: Claim) -> None:
        try:
            self._pipe.send_bytes(f"{claim.job_id} {claim.token}".encode())
        except OSError as error:
            raise self._death() from error

    def finishes_within(self, seconds: float) -> bool:
        try:
            return self._pipe.poll(seconds) and bool(self._pipe.recv_bytes())
        except (EOFError, OSError) as error:
            raise self._death() from error

    def megabytes(self) -> float:
        try:
            return psutil.Process(self._process.pid).memory_info().rss / 2**20
        except psutil.Error:
            return 0

    def kill(self) -> None:
        if self.alive:
            with suppress(psutil.Error):
                for descendant in psutil.Process(self._process.pid).children(recursive=True):
                    descendant.kill()
            self._process.kill()
        self._process.wait()
        self._pipe.close()

    def _death(self) -> ChildDied:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(2)
        self.kill()
        code = self._process.returncode
        how = "was killed, perhaps for lack of memory" if code == -9 else f"ended with status {code}"
        return ChildDied(f"The process running it {how}.")
