"""Parts of a running `tdtsp serve` are killed during a run and a training."""

import psutil
import pytest

from tests.ops.planning import Planner
from tests.stack import is_running, kill, tdtsp, wait_for


@pytest.fixture(scope="module")
def planner(install):
    return Planner(install.wait_until_healthy().url, install.data_dir)


def test_the_workers_children_are_killed(install, planner):
    with planner.in_mid_work() as job:
        kill(install.descendants("launcher.runner"))
    assert "was killed" in planner.probe.read(job["id"])["log"]


def test_the_workers_are_killed(install, planner):
    with planner.in_mid_work() as job:
        children = install.descendants("launcher.runner")
        kill([process for process in install.descendants("celery") if process.ppid() == install.process.pid])
        wait_for(lambda: not any(map(is_running, children)))
    assert planner.probe.read(job["id"])["attempts"] == 2


def test_the_broker_is_killed(install, planner):
    with planner.in_mid_work() as job:
        kill(install.descendants("valkey-server"))
        meanwhile = planner.probe.submit("store")
    assert planner.probe.ended(meanwhile)["state"] == "done"
    assert planner.probe.read(job["id"])["attempts"] == 1


def test_a_pool_process_is_killed(probe, tmp_path):
    job = probe.submit("gate", str(tmp_path / "open"))
    kill([psutil.Process(int(probe.working(job)["worker"].rpartition("/")[2]))])
    probe.until(job, lambda row: row["attempts"] == 2)
    (tmp_path / "open").touch()
    assert probe.ended(job)["result"] == 2


def test_a_backup_taken_in_mid_work_is_restored_into_the_live_install(install, planner, tmp_path):
    backup = tmp_path / "backup.sqlite3"
    with planner.in_mid_work():
        assert tdtsp("backup", backup, "--data-dir", install.data_dir).returncode == 0
        planner.post("/cities", name="After the backup")
        restored = tdtsp("restore", backup, "--data-dir", install.data_dir)
        assert "before-restore" in restored.stdout, restored.stderr
    assert [city["name"] for city in planner.get("/cities")["items"]] == ["Faults"]
    assert "locked" not in install.output
