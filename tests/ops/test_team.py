"""PostgreSQL, Redis, the web server and two workers."""

import re
import signal

import psutil
import pytest
import requests

from tests.ops.people import PASSWORD
from tests.ops.planning import Planner
from tests.ops.team import COMPOSE, SECRETS, Team
from tests.stack import TDTSP, Command, kill, tdtsp, wait_for

PROXY = {"X-Forwarded-Proto": "https", "Host": "tours.example"}


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    with Team(tmp_path_factory.mktemp("team")) as team:
        team.create_database()
        team.database, team.redis, team.web = team.start_database(), team.start("redis"), team.start("web")
        team.web.wait_for_output("tdtsp account add NAME")
        team.workers = [team.start("worker") for _ in range(2)]
        added = tdtsp("account", "add", "boss", input=PASSWORD, **team.variables("web"))
        assert "role admin" in added.stdout, added.stderr
        team.token = tdtsp("account", "token", "boss", **team.variables("web")).stdout.strip()
        wait_for(lambda: health(team)["workers"] == {"runs": 2, "background": 2})
        (team.folder / "worker").mkdir(exist_ok=True)
        team.planner = Planner(team.url, team.folder / "worker", PROXY | {"Authorization": f"Bearer {team.token}"})
        yield team


def health(team):
    return requests.get(f"{team.url}/health", timeout=60).json()


def test_no_secret_has_a_default():
    assert all(set(re.findall(rf"\$\{{{name}(..)", COMPOSE)) == {":?"} for name in SECRETS)


def test_every_health_check_passes(team):
    assert [service for service in team.services if not team.healthy(service)] == []


def test_it_wants_https_and_an_account(team):
    plain = requests.get(f"{team.url}/api/cities", allow_redirects=False, timeout=60)
    assert plain.headers["Location"].startswith("https://")
    assert requests.get(f"{team.url}/api/cities", headers=PROXY, timeout=60).status_code == 401


def test_parts_spread_over_both_workers(team):
    probe, gate = team.planner.probe, team.folder / "spread"
    job = probe.submit("gather", {"kind": "gate", "each": [str(gate)] * 4})
    parts = probe.until(job, lambda row: [part["state"] for part in row["parts"]].count("running") == 2)["parts"]
    assert len({part["worker"].partition("/")[0] for part in parts if part["worker"]}) == 2
    gate.touch()
    assert probe.ended(job)["result"] == [1] * 4


def test_a_worker_with_many_slots_holds_few_connections(team):
    def connections(worker):
        sockets = [each for process in worker.descendants() for each in process.net_connections("tcp")]
        return sum(bool(each.raddr) and each.raddr.port == int(team.database_port) for each in sockets)

    command, log = [TDTSP, "worker", "--queue", "runs", "--slots", 8], team.folder / "large.log"
    with Command(command, log, team.folder, **team.variables("worker")) as large:
        wait_for(lambda: health(team)["workers"]["runs"] == 10)
        probe = team.planner.probe
        assert [probe.ended(job)["result"] for job in [probe.submit("square", 2) for _ in range(2)]] == [4, 4]
        wait_for(lambda: 1 <= connections(large) <= 2, 20, "connections to close")


def test_while_the_broker_is_down_running_jobs_end_and_new_ones_wait_for_it(team):
    probe, gate = team.planner.probe, team.folder / "no broker"
    running = [probe.working(probe.submit("gate", str(gate)))["id"] for _ in team.workers]
    team.redis.stop(signal.SIGKILL)
    gate.touch()
    assert [probe.ended(job)["result"] for job in running] == [1, 1]
    job = probe.submit("store")
    assert not health(team)["broker"] and probe.read(job)["state"] == "queued"
    team.redis = team.start("redis")
    assert probe.ended(job)["result"] == 1


def test_work_survives_a_restart_of_the_database(team):
    with team.planner.in_mid_work():
        team.database.stop(signal.SIGINT)
        assert not team.healthy("web")
        team.database = team.start_database()


def test_the_other_worker_takes_over_when_a_machine_dies(team):
    wait_for(lambda: health(team)["workers"] == {"runs": 2, "background": 2})
    with team.planner.in_mid_work() as job:
        slot = int(job["worker"].rpartition("/")[2])
        (machine,) = [worker for worker in team.workers if slot in [each.pid for each in worker.descendants()]]
        kill([psutil.Process(machine.process.pid), *machine.descendants()])
    assert "stopped answering" in team.planner.probe.read(job["id"])["log"]
    wait_for(lambda: health(team)["workers"] == {"runs": 1, "background": 1})
