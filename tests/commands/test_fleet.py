import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.shared import shared

EXAMPLES = Path(__file__).parents[2] / "examples"
EXAMPLE = [EXAMPLES / "fleet-customers.csv", "--vehicles", EXAMPLES / "vehicles.csv", "--iterations", 2000]


def test_the_example_day_is_served_on_time_and_exported_whole(tdtsp):
    printed = tdtsp("solve", *EXAMPLE, "--json", "--export", "plan.csv")
    answer = json.loads(printed.out)
    assert (answer["unserved"], answer["late_minutes"], "Warning" in printed.err) == ([], 0, False)
    assert {tour["vehicle"] for tour in answer["tours"]} == {"van-1", "van-2", "fridge"}
    assert answer["minutes"] == pytest.approx(sum(tour["minutes"] for tour in answer["tours"]))
    exported = Path("plan.csv").read_text()
    assert all(name in exported for name in ("van-1", "van-2", "fridge", *(f"F{k:02}" for k in range(1, 41))))


def test_a_bound_speaks_of_each_vans_order_and_not_of_the_plan(tdtsp):
    printed = tdtsp("solve", "sites.csv", "--vans", 2, "--balance", "--iterations", 500, "--bound").out
    assert printed.count("The order of these customers, from this departure: proven") == 2
    assert "Sharing the customers out in another way may be quicker." in printed


def test_a_van_may_start_at_a_known_site_and_the_unserved_are_listed(tdtsp):
    Path("day.csv").write_text("id,load_kg\nP001,100\nP002,1200\n")
    Path("vans.csv").write_text("id,capacity_kg,start,end\nv,900,P003,none\n")
    arguments = ["solve", "day.csv", "--sites", "sites.csv", "--vehicles", "vans.csv", "--iterations", 10]
    answer = json.loads(tdtsp(*arguments, "--json").out)
    assert [stop["id"] for stop in answer["tours"][0]["stops"]] == ["P003", "P001"]
    reason = "1,200 kg; the largest van takes 900; as 2 parts, each would fit"
    assert answer["unserved"] == [{"id": "P002", "reason": reason, "offer": {"parts": 2}}]
    assert "1,200 kg; the largest van takes 900" in tdtsp(*arguments).out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--vans", 0], "1 or more"),
        (["--vans", 10**9], "up to 1,000 vans"),
        (["--balance"], "only with --vehicles or --vans"),
        (["--vans", 2, "--method", "exact"], "for one van"),
        (["--vans", 2, "--threads", 0], "number of threads"),
        (["--buffer", "nan"], "from 0 to 200 percent"),
    ],
)
def test_flags_that_cannot_work_are_refused_before_any_travel_time(tdtsp, flags, message):
    printed = tdtsp("solve", "sites.csv", *flags, status=2).err
    assert message in printed and "estimate" not in printed


def test_a_late_tour_is_not_called_near_the_best_possible(tdtsp):
    Path("day.csv").write_text("id,window_end\ndepot,\nA,\nB,08:15\n")
    Path("times.csv").write_text("from,to,minutes\ndepot,A,10\nA,B,10\nB,depot,10\ndepot,B,12\nB,A,12\nA,depot,12\n")
    printed = tdtsp("solve", "day.csv", "--travel-times", "times.csv", "--method", "file-order", "--bound").out
    assert "No tour that is as punctual is quicker" in printed and "best possible" not in printed


def test_the_fleet_referee_agrees():
    days = [shared("data/fleets/lyon-windows/Rifki-1.vrp.json"), shared("data/fleets/flat/X-n101-k25.vrp")]
    command = ["--command", f"{sys.executable} -m tdtsp_web", "--max-dev", "2", "--", "--iterations", "50000"]
    judged = subprocess.run([sys.executable, "-B", shared("fleet_referee.py"), *days, *command], capture_output=True)
    assert judged.returncode == 0, judged.stdout


@pytest.mark.parametrize("saved", ["plan.json", "plan.csv", "plan.xlsx", "plan.geojson"])
def test_a_day_goes_on_from_an_earlier_answer_or_export(tdtsp, saved):
    def vans_of(printed):
        return {stop["id"]: tour["vehicle"] for tour in json.loads(printed)["tours"] for stop in tour["stops"][1:-1]}

    export = [] if saved == "plan.json" else ["--export", saved]
    day = ["solve", "sites.csv", "--vans", 3, "--iterations", 500, "--json"]
    first = tdtsp(*day, "--balance", *export).out
    Path("plan.json").write_text(first, "utf-8-sig")
    kept = tdtsp(*day, "--keep", saved, "--keep-minutes", 1000).out
    free = tdtsp(*day, "--keep", saved, "--keep-minutes", 0).out
    assert vans_of(kept) == vans_of(first) != vans_of(free)


def test_a_file_that_is_no_plan_of_this_day_cannot_be_kept(tdtsp):
    Path("other.json").write_text('{"tours": [{"vehicle": "lorry", "stops": [{"id": "F01"}]}]}')
    assert "none of this day's customers on any" in tdtsp("solve", *EXAMPLE, "--keep", "other.json", status=2).err
    assert "sites.csv: The file holds no plan" in tdtsp("solve", *EXAMPLE, "--keep", "sites.csv", status=2).err
    assert "--keep works only with --vehicles" in tdtsp("solve", "sites.csv", "--keep", "other.json", status=2).err
