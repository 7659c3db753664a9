"""The three ways to run: everything on one machine, the web server alone, and workers alone."""

import os
import secrets
import socket
import subprocess
import sys
import time

from django.conf import settings
from django.db import connection

from routing.processes import ONE_THREAD, python_module
from tdtsp_web import environment
from tdtsp_web.data_dir import DataDir
from tdtsp_web.launcher import services
from tdtsp_web.launcher.database import is_migrated, migrate, set_up_django
from tdtsp_web.launcher.listener import address, answers, listen
from tdtsp_web.launcher.lock import sole_use
from tdtsp_web.launcher.supervisor import Service, Supervisor

HEAD_START_SECONDS = 60


def serve(demo: bool) -> None:
    data = DataDir.configured()
    with (
        sole_use(data, "Use that one, or choose another --data-dir."),
        listen() as listener,
        Supervisor(data.process_record) as supervisor,
    ):
        set_up_django()
        if not environment.text("TDTSP_BROKER_URL"):
            supervisor.start(services.broker(data))
        migrate()
        # A file marks the first start, so that a demo which the planner has deleted stays deleted.
        new_demo = demo and not data.first_start_marker.exists()
        runs_worker, background_worker = _embedded_workers(data, new_demo)
        supervisor.start(runs_worker)
        supervisor.start(services.web_server(listener))
        if new_demo:
            _install_demo_if_empty()
        data.first_start_marker.touch()
        if not supervisor.run_until(lambda: answers(listener), starting=True):
            return
        _announce(listener, f"Its data is in {data.path}. Press Ctrl-C to stop.")
        deadline = time.monotonic() + (HEAD_START_SECONDS if new_demo else 0)
        if supervisor.run_until(lambda: time.monotonic() >= deadline or not _runs_are_waiting()):
            connection.close()
            supervisor.start(background_worker)
            _warm_up(supervisor)
            supervisor.run_until()


def web(demo: bool) -> None:
    with listen() as listener, Supervisor() as supervisor:
        set_up_django()
        migrate()
        if demo:
            _install_demo_if_empty()
        supervisor.start(services.web_server(listener))
        if supervisor.run_until(lambda: answers(listener), starting=True):
            _announce(listener, "Jobs need a `tdtsp worker`.")
            connection.close()
            supervisor.run_until()


def work(queues: list[str], slots: int | None) -> None:
    set_up_django()
    with Supervisor() as supervisor:
        if not is_migrated():
            print("Waiting for `tdtsp web` to bring the database up to date.", file=sys.stderr, flush=True)
            while not (supervisor.stopping or is_migrated()):
                time.sleep(1)
        connection.close()
        owner = f"worker-{secrets.token_hex(4)}"
        for queue in queues:
            supervisor.start(services.worker(owner, queue, slots))
        _warm_up(supervisor)
        print(f"Working on: {', '.join(queues)}.", flush=True)
        supervisor.run_until()


def _embedded_workers(data: DataDir, new_demo: bool) -> list[Service]:
    """For a new demo one slot goes ahead and compiles the search alone. The others then load it."""
    # The names are the same at each start, so that what a killed launcher was running is found and resumed.
    owner = f"serve-{socket.gethostname()}-{data.digest}"
    head_start = HEAD_START_SECONDS if new_demo else 0
    workers = [services.worker(owner, "runs", head_start_seconds=head_start), services.worker(owner, "background")]
    for worker in workers:
        worker.after_end(True)
    return workers


def _install_demo_if_empty() -> None:
    from routing.models import City

    if not City.objects.exists():
        subprocess.run(python_module("tdtsp_web.launcher.demo"), env=ONE_THREAD | dict(os.environ), check=True)


def _warm_up(supervisor: Supervisor) -> None:
    if environment.flag("TDTSP_WARM_UP", True):
        supervisor.start(services.warm_up())


def _runs_are_waiting() -> bool:
    from routing.models.job import Job

    return Job.objects.filter(queue=Job.Queue.RUNS, state__in=[Job.State.QUEUED, Job.State.RUNNING]).exists()


def _announce(listener: socket.socket, more: str) -> None:
    from django.contrib.auth.models import User

    lines = [f"tdtsp is at {address(listener)}", more]
    if settings.TIME_ZONE.removeprefix("Etc/") == "UTC" and not environment.text("TDTSP_TIME_ZONE"):
        lines.append("Days begin at midnight UTC. For your own time zone set TDTSP_TIME_ZONE, such as Europe/London.")
    if settings.SIGN_IN and not User.objects.exists():
        lines.append("Sign-in is required, and there is no account yet. Make the first: tdtsp account add NAME")
    if settings.SECURE_SSL_REDIRECT:
        lines.append("Pages are served only through an HTTPS proxy. For plain HTTP set TDTSP_HTTPS=0.")
    elif settings.SIGN_IN:
        lines.append("Passwords cross the network unencrypted. Put an HTTPS proxy in front and set TDTSP_HTTPS=1.")
    print("\n".join(lines), flush=True)
