"""The product's own commands, run as real processes on loopback."""

import os
import re
import signal
import subprocess
import sysconfig
import time
from contextlib import suppress
from pathlib import Path

import psutil
import requests

from tdtsp_web.processes import end_with_parent

TDTSP = str(Path(sysconfig.get_path("scripts")) / "tdtsp")


def wait_for(condition, seconds=120, what="the condition"):
    """Returns the condition's first true value. The limit is generous: it only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


def environment(**variables):
    """This process's, without its Django settings and with a small install's sizes."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("TDTSP_", "DJANGO_"))}
    small = {"TDTSP_WARM_UP": "0", "TDTSP_WEB_PROCESSES": "1", "TDTSP_RUN_SLOTS": "1", "TDTSP_BACKGROUND_SLOTS": "1"}
    # At its usual low priority, background work would starve while other tests keep the cores busy.
    small["TDTSP_BACKGROUND_NICENESS"] = "1"
    # A new install would have the browser fetch OpenStreetMap's tiles.
    small["TDTSP_TILE_URL"] = "off"
    debug = {"TDTSP_DEBUG": os.environ.get("TDTSP_DEBUG", "")}
    return kept | small | debug | {name: str(value) for name, value in variables.items()}


def tdtsp(*arguments, input="", **variables):
    """Runs a command to its end."""
    command = [TDTSP, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**variables), input=input, capture_output=True, text=True, timeout=300
    )


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def kill(processes):
    assert processes
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


class Command:
    """A command that runs until it is stopped, with its output in a file."""

    def __init__(self, command, log, cwd=None, user=None, **variables):
        self.log = Path(log)
        with self.log.open("w") as output:
            self.process = subprocess.Popen(
                list(map(str, command)),
                env=environment(**variables),
                cwd=cwd,
                user=user,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                preexec_fn=lambda: end_with_parent(signal.SIGTERM),
            )

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()

    @property
    def output(self):
        return self.log.read_text()

    def wait_for_output(self, pattern):
        def found():
            ended = self.process.poll() is not None
            match = re.search(pattern, self.output)
            assert match or not ended, f"the command ended:\n{self.output}"
            return match

        return wait_for(found, what=f"{pattern!r} in {self.log}")

    def descendants(self, having=""):
        """Those whose command line contains `having`, oldest first."""
        found = []
        with suppress(psutil.NoSuchProcess):
            for process in psutil.Process(self.process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    if having in " ".join(process.cmdline()):
                        found.append((process.create_time(), process.pid, process))
        return [process for *_, process in sorted(found)]

    def stop(self, how=signal.SIGTERM):
        if self.process.poll() is None:
            self.process.send_signal(how)
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()


class Stack(Command):
    """`tdtsp serve` on a free port. With TDTSP_DEBUG=1, edits to templates and static files show without a restart."""

    def __init__(self, data_dir, *flags, demo=False, program=TDTSP, **variables):
        self.data_dir = Path(data_dir)
        self.data_dir.mkdir(parents=True, exist_ok=True)
        command = [program, "serve", "--port", "0", "--data-dir", self.data_dir, *flags]
        log = self.data_dir / "serve.log"
        super().__init__(command if demo else [*command, "--no-demo"], log, cwd=self.data_dir, **variables)
        try:
            self.url = self.wait_for_output(r"tdtsp is at (http://\S+)/")[1]
        except BaseException:
            self.stop()
            raise

    def wait_until_healthy(self):
        wait_for(lambda: requests.get(f"{self.url}/health", timeout=60).ok, what=f"a healthy install ({self.log})")
        return self
