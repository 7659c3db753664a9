"""What an install with many slots holds when it has nothing to do."""

import subprocess
import sys

import pytest
import requests

from tests.ops.probe.client import VARIABLES, Probe
from tests.stack import Stack, environment, is_running, tdtsp, wait_for


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    sizes = {"TDTSP_RUN_SLOTS": 4, "TDTSP_BACKGROUND_SLOTS": 8, "TDTSP_IDLE_SECONDS": 2}
    with Stack(tmp_path_factory.mktemp("large"), **VARIABLES | sizes) as stack:
        yield stack.wait_until_healthy()


def test_a_slot_costs_no_process(large):
    assert len(large.descendants("celery")) == 2


def test_idle_runners_go_but_for_the_one_that_takes_a_planners_next_run(large, tmp_path):
    probe, gate = Probe(large.url), tmp_path / "open"
    jobs = [probe.submit("gate", str(gate), background=background) for background in (False, False, True)]
    for job in jobs:
        probe.working(job)
    gate.touch()
    assert [probe.ended(job)["state"] for job in jobs] == ["done"] * 3
    wait_for(lambda: len(large.descendants("launcher.runner")) == 1, 30, "the runners to go")
    (waiting,) = large.descendants("launcher.runner")
    assert probe.ended(probe.submit("echo"))["result"]["pid"] == waiting.pid


def test_a_web_process_that_has_grown_is_replaced_once_idle(large):
    _, serving = large.descendants("web_server")
    assert requests.post(f"{large.url}/api/probe/grow", timeout=60).ok
    wait_for(lambda: not is_running(serving), 60, "the web process to go")
    assert requests.get(large.url, timeout=60).ok


@pytest.mark.parametrize(("module", "heavy"), [("tdtsp_web.celery", "numba"), ("tdtsp_web.wsgi", "pandas")])
def test_a_process_that_always_runs_loads_no_library_that_it_does_not_need(tmp_path, module, heavy):
    code = f"import sys, {module}; print({heavy!r} in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], env=environment(TDTSP_DATA_DIR=tmp_path), capture_output=True)
    assert done.stdout.strip() == b"False", done.stderr


@pytest.mark.parametrize("command", ["serve", "web", "worker"])
def test_a_command_that_always_runs_does_not_load_the_solvers(tmp_path, command):
    loaded = tdtsp(command, "--help", PYTHONPROFILEIMPORTTIME=1, TDTSP_DATA_DIR=tmp_path).stderr.split()
    assert "tdtsp_web.commands.install_flags" in loaded
    assert "numba" not in loaded
