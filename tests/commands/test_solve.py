import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.shared import shared


def test_a_bare_list_gives_a_tour_that_is_labelled_an_estimate(tdtsp):
    printed = tdtsp("solve", "sites.csv", "--iterations", 50, "--bound").out
    assert "nobody late" in printed
    assert "the best possible" in printed
    assert "estimate" in printed.lower()


def test_json_is_one_object_with_a_depot_to_depot_tour(tdtsp):
    answer = json.loads(tdtsp("solve", "sites.csv", "--json", "--method", "exact", "--start", "23:30").out)
    stops = answer["tours"][0]["stops"]
    assert (stops[0]["id"], stops[0]["departure"], stops[-1]["id"], len(stops)) == ("depot", "23:30:00", "depot", 10)
    assert stops[-1]["arrival"] > "24:00"
    assert answer["optimal"]
    assert answer["lower_bound"] == answer["minutes"]


def test_a_list_may_name_known_sites_and_use_their_depot(tdtsp):
    Path("day.csv").write_text("id\nP003\n")
    tdtsp("solve", "day.csv", "--sites", "sites.csv", "--iterations", 1, "--export", "tour.geojson")
    assert len(json.loads(Path("tour.geojson").read_text())["features"]) == 5
    assert "--depot" in tdtsp("solve", "day.csv", status=2).err


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["absent.csv"], "absent.csv"),
        (["sites.csv", "--method", "mlpl-htsp"], "--model"),
        (["sites.csv", "--method", "mlpl-htsp", "--model", "sites.csv"], "not a model file"),
        (["sites.csv", "--time-limit", "0"], "time limit"),
        (["sites.csv", "--export", "tour.pdf"], ".gpx"),
        (["sites.csv", "--export", "absent/tour.csv"], "no folder absent"),
        (["sites.csv", "--write-lp", "day.lp"], "pl-htsp"),
    ],
)
def test_an_error_goes_to_standard_error_with_status_2(tdtsp, args, reason):
    printed = tdtsp("solve", *args, status=2)
    assert reason in printed.err
    assert not printed.out


def test_solving_loads_neither_django_nor_celery_and_prints_to_an_ascii_terminal(tdtsp, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    Path("sites.csv").write_text("id,name,lat,lon\ndepot,Café,48.8,2.3\n", "utf-8")
    program = (
        "import sys; from tdtsp_web.cli import main; main(['solve', 'sites.csv', '--iterations', '1']);"
        "print({'django', 'celery'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert r"Caf\xe9" in printed
    assert printed.endswith("set()\n")


def test_the_referee_agrees_with_our_timing():
    command = f"{sys.executable} -m tdtsp_web"
    call = [sys.executable, shared("referee.py"), shared("data/london/cases.csv"), "--command", command]
    judged = subprocess.run([*call, "--max-dev", "0.001", "--", "--method", "exact"], capture_output=True, text=True)
    assert judged.returncode == 0, judged.stdout
    assert "1 valid, 0 wrong" in judged.stdout
