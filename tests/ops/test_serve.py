import signal
import socket

import psutil
import requests

from tests.ops.probe.client import VARIABLES, Probe
from tests.stack import Stack, is_running, tdtsp, wait_for


def test_a_start_after_kill_9_cleans_up_and_resumes_and_ctrl_c_leaves_no_process(tmp_path):
    # Too long a path for a socket, and with a space.
    data_dir = tmp_path / ("a deep folder " * 8)
    patient = VARIABLES | {"TDTSP_JOB_LOST_SECONDS": 3600}
    with Stack(data_dir, **patient) as first:
        job = Probe(first.url).submit("gate", str(tmp_path / "open"))
        Probe(first.url).working(job)
        old = first.descendants()
        # Frozen, the web server outlives its launcher, as everything does where the system does not end orphans.
        for process in first.descendants("web_server"):
            process.suspend()
        first.stop(signal.SIGKILL)

    with Stack(data_dir, "--port", first.url.rpartition(":")[2], **patient) as second:
        assert not any(map(is_running, old))
        Probe(second.url).until(job, lambda row: row["attempts"] == 2)
        (tmp_path / "open").touch()
        assert Probe(second.url).ended(job)["result"] == 2
        Probe(second.url).working(Probe(second.url).submit("stuck"))
        new = second.descendants()
        assert second.stop(signal.SIGINT) == 0
    assert len(new) >= 6 and not any(map(is_running, new))
    assert "Traceback" not in second.output


def test_a_second_serve_on_a_data_directory_is_refused(install, probe):
    second = tdtsp("serve", "--port", 0, "--data-dir", install.data_dir)
    assert second.returncode == 2 and "already running" in second.stderr
    assert probe.ended(probe.submit("square", 2))["result"] == 4


def test_a_taken_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = tdtsp("serve", "--port", port, "--data-dir", tmp_path)
    assert done.returncode == 2 and f"Port {port} is in use" in done.stderr


def test_a_data_directory_that_cannot_be_made_gets_a_clear_message(tmp_path):
    (tmp_path / "file").touch()
    done = tdtsp("serve", "--port", 0, "--data-dir", tmp_path / "file")
    assert done.returncode == 2 and "data directory" in done.stderr


def test_it_listens_on_loopback_alone(install, probe):
    processes = [psutil.Process(install.process.pid), *install.descendants()]
    sockets = [each for process in processes for each in process.net_connections() if each.status == "LISTEN"]
    assert {f"http://{each.laddr.ip}:{each.laddr.port}" for each in sockets} == {install.url}


def test_a_web_server_that_dies_is_started_again(install, probe):
    old = install.descendants("web_server")
    old[0].kill()
    wait_for(lambda: not any(map(is_running, old)))
    assert requests.get(install.url, timeout=120).ok
