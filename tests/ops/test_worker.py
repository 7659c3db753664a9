"""Real workers, with jobs that misbehave."""

from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.stack import is_running, wait_for


def test_a_job_stuck_in_native_code_is_stopped_by_cancel_and_by_delete(probe):
    for action in ("cancel", "delete"):
        job = probe.submit("stuck")
        child = psutil.Process(int(probe.working(job)["message"].split()[-1]))
        probe.do(action, job)
        wait_for(lambda child=child: not is_running(child), 30)
    assert probe.ended(probe.submit("square", 3))["result"] == 9


def test_a_job_that_stops_when_asked_leaves_its_process_for_the_next(probe, tmp_path):
    before = probe.ended(probe.submit("echo"))["result"]["pid"]
    job = probe.submit("gate", str(tmp_path / "never"))
    probe.working(job)
    assert probe.do("cancel", job)["state"] == "cancelled"
    assert probe.ended(probe.submit("echo"))["result"]["pid"] == before


@pytest.mark.parametrize(
    ("job", "reason"),
    [({"kind": "stuck", "seconds": 1}, "time limit of 1 s"), ({"kind": "greedy", "payload": 1100}, "limit of 1000 MB")],
)
def test_a_job_past_a_limit_fails_with_the_reason(probe, job, reason):
    row = probe.ended(probe.submit(**job))
    assert (row["state"], row["attempts"]) == ("failed", 1)
    assert reason in row["error"]


def test_a_job_that_kills_its_process_is_tried_three_times_and_then_fails(probe):
    row = probe.ended(probe.submit("die"))
    assert (row["state"], row["attempts"]) == ("failed", 3)
    assert "status 7" in row["error"]


def test_a_run_overtakes_background_work_and_has_the_higher_priority(probe, tmp_path):
    busy = probe.submit("gather", {"kind": "gate", "each": [str(tmp_path / "open")] * 3}, background=True)
    probe.until(busy, lambda row: any(part["state"] == "running" for part in row["parts"]))
    run = probe.ended(probe.submit("echo"))
    assert probe.read(busy)["state"] == "waiting"
    (tmp_path / "open").touch()
    assert probe.ended(busy)["result"] == [1, 1, 1]
    background = probe.ended(probe.submit("echo", background=True))
    assert background["result"]["niceness"] == min(19, run["result"]["niceness"] + 1)


def test_a_job_delivered_many_times_runs_once(probe, tmp_path):
    job = probe.submit("gate", str(tmp_path / "open"))
    probe.working(job)
    probe.do("deliver-again", job)
    (tmp_path / "open").touch()
    probe.ended(probe.submit("echo"))
    row = probe.read(job)
    assert (row["state"], row["attempts"], row["log"].count("Started")) == ("done", 1, 1)


def test_many_writers_at_once_never_find_sqlite_locked(install, probe):
    with ThreadPoolExecutor(8) as clients:
        jobs = list(clients.map(lambda k: probe.submit("store", background=bool(k % 2)), range(60)))
    assert [probe.ended(job)["result"] for job in jobs] == [1] * 60
    assert "locked" not in install.output
