"""An install on a machine that is set up unlike ours."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import requests

from tests.ops.probe.client import VARIABLES, Probe
from tests.stack import Stack, environment, wait_for

# What billiard and multiprocessing do by default on macOS.
SPAWNING = """
import multiprocessing, billiard
multiprocessing.set_start_method("spawn", force=True)
billiard.set_start_method("spawn", force=True)
"""


def python(code, **variables):
    done = subprocess.run([sys.executable, "-c", code], env=environment(**variables), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def test_where_processes_are_spawned_a_stopped_workers_job_goes_back_in_the_queue(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SPAWNING)
    spawning = {"PYTHONPATH": f"{tmp_path}{os.pathsep}{VARIABLES['PYTHONPATH']}", "TDTSP_JOB_LOST_SECONDS": 3600}
    with Stack(tmp_path / "data", **VARIABLES | spawning) as stack:
        probe = Probe(stack.wait_until_healthy().url)
        probe.working(probe.submit("gate", str(tmp_path / "never")))
        slots = requests.get(f"{stack.url}/health", timeout=60).json()["workers"]
        stack.stop(signal.SIGINT)
    with closing(sqlite3.connect(tmp_path / "data" / "tdtsp.sqlite3")) as database:
        assert database.execute("SELECT state, attempts FROM routing_job").fetchall() == [("queued", 0)]
    assert slots == {"runs": 1, "background": 1}


def test_workers_import_nothing_from_the_current_folder(tmp_path):
    trace = tmp_path / "imported"
    for module in ("celeryconfig", "dj_database_url", "kombu", "psutil", "redis", "tzlocal"):
        (tmp_path / f"{module}.py").write_text(f"open({str(trace)!r}, 'a').write('{module} ')")
    with Stack(tmp_path, **VARIABLES) as stack:
        probe = Probe(stack.url)
        job = probe.submit("square", 3)
        wait_for(lambda: trace.exists() or probe.read(job)["result"] == 9)
    assert not trace.exists()


def test_another_projects_celery_variables_are_ignored(tmp_path):
    names = ("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL", "CELERY_RESULT_BACKEND")
    code = """if True:
        import django, tdtsp_web.celery
        django.setup()
        app = tdtsp_web.celery.app
        print(app.connection_for_read().as_uri(), app.connection_for_write().as_uri(), app.conf.result_backend)"""
    theirs = dict.fromkeys(names, f"redis+socket://{tmp_path}/theirs.sock")
    done = python(code, TDTSP_DATA_DIR=tmp_path, TDTSP_BROKER_URL=f"redis+socket://{tmp_path}/ours.sock", **theirs)
    assert (done.stdout.count("ours.sock"), done.stdout.count("theirs.sock")) == (2, 0)


def test_a_kernel_compiles_where_no_cache_can_be_written(tmp_path):
    # Files in place of the folders, since permissions do not stop root.
    for folder in ("__pycache__", "home"):
        (tmp_path / folder).touch()
    source = "from routing.engine.numerics.compiling import kernel\n@kernel()\ndef double(x):\n    return 2 * x\n"
    (tmp_path / "doubling.py").write_text(source)
    nowhere = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), tmp_path / "home")
    done = python("from doubling import double; print(double(21))", PYTHONPATH=tmp_path, **nowhere)
    assert done.stdout == "42\n"
    assert "NUMBA_CACHE_DIR" in done.stderr and "Traceback" not in done.stderr
