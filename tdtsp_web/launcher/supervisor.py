import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from types import TracebackType

import psutil

from routing.engine.errors import InputError
from routing.processes import ONE_THREAD
from tdtsp_web.processes import end_with_parent

STOP_SECONDS = 5
# A service that dies this many times in a row, each within seconds of its start, will not get better.
MOST_EARLY_DEATHS = 5
EARLY_SECONDS = 10


@dataclass
class Service:
    name: str
    command: list[str]
    stop_signal: signal.Signals = signal.SIGKILL
    descriptors: tuple[int, ...] = ()
    restart: bool = True
    where_to_look: str = "Its own messages are above."
    after_end: Callable[[bool], None] = lambda crashed: None


@dataclass
class _Running:
    service: Service
    process: subprocess.Popen[bytes]
    started: float
    early_deaths: int


class Supervisor:
    """Keeps services running until Ctrl-C or SIGTERM, then ends them with everything they started.

    Each has a process group of its own, so Ctrl-C reaches only us. `record` lists the groups for `end_leftovers`.
    """

    def __init__(self, record: Path | None = None) -> None:
        self.stopping = False
        self._record = record
        self._running: list[_Running] = []

    def __enter__(self) -> Supervisor:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # nohup has us ignore a hang-up.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, lambda *_: setattr(self, "stopping", True))
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, traceback: TracebackType | None) -> None:
        for running in reversed(self._running):
            _signal_group(running.process.pid, running.service.stop_signal)
        for running in self._running:
            with suppress(subprocess.TimeoutExpired):
                running.process.wait(STOP_SECONDS)
            _end_group(running.process)
        for running in self._running:
            running.service.after_end(False)
        if self._record:
            self._record.unlink(missing_ok=True)

    def start(self, service: Service, early_deaths: int = 0) -> None:
        process = subprocess.Popen(
            service.command,
            stdin=subprocess.DEVNULL,
            pass_fds=service.descriptors,
            env=ONE_THREAD | dict(os.environ),
            # Not a new session: Linux shares the processor evenly between sessions, whatever their niceness.
            process_group=0,
            preexec_fn=partial(end_with_parent, service.stop_signal),
        )
        self._running.append(_Running(service, process, time.monotonic(), early_deaths))
        self._write_record()

    def run_until(self, condition: Callable[[], bool] = lambda: False, *, starting: bool = False) -> bool:
        """False if we were told to stop first. While `starting`, a service that ends is not tried again."""
        while not self.stopping:
            if condition():
                return True
            for running in [running for running in self._running if running.process.poll() is not None]:
                self._replace(running, starting)
            time.sleep(0.1)
        return False

    def _replace(self, running: _Running, starting: bool) -> None:
        service = running.service
        _end_group(running.process)
        self._running.remove(running)
        service.after_end(True)
        if not service.restart:
            return
        if starting:
            raise InputError(f"The {service.name} did not start. {service.where_to_look}")
        early_deaths = running.early_deaths + 1 if time.monotonic() - running.started < EARLY_SECONDS else 0
        if early_deaths >= MOST_EARLY_DEATHS:
            raise InputError(f"The {service.name} keeps stopping. {service.where_to_look}")
        print(f"The {service.name} stopped, and is started again.", file=sys.stderr, flush=True)
        self.start(service, early_deaths)

    def _write_record(self) -> None:
        if self._record:
            groups = {}
            for running in self._running:
                with suppress(psutil.Error):
                    groups[running.process.pid] = psutil.Process(running.process.pid).create_time()
            self._record.write_text(json.dumps(groups))


def end_leftovers(record: Path) -> None:
    """Ends what a killed launcher left running. The start time tells our process from a later one with its number."""
    try:
        groups = json.loads(record.read_text())
    except OSError, ValueError:
        return
    for pid, created in groups.items():
        with suppress(psutil.Error):
            if abs(psutil.Process(int(pid)).create_time() - created) < 2:
                _kill_group(int(pid))
    record.unlink()


def _end_group(process: subprocess.Popen[bytes]) -> None:
    _signal_group(process.pid, signal.SIGKILL)
    process.wait()
    _kill_group(process.pid)


def _kill_group(group: int) -> None:
    _signal_group(group, signal.SIGKILL)
    deadline = time.monotonic() + STOP_SECONDS
    while _has_live_members(group) and time.monotonic() < deadline:
        time.sleep(0.02)


def _has_live_members(group: int) -> bool:
    for pid in psutil.pids():
        with suppress(OSError, psutil.Error):
            if os.getpgid(pid) == group and psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
                return True
    return False


def _signal_group(group: int, number: signal.Signals) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, number)
