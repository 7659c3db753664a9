import json
from pathlib import Path

import pytest

from tests.driven import HEADINGS, drives, legs_csv
from tests.shared import shared
from tests.traffic.streets import KM, block, write_extract


@pytest.fixture
def learned(tdtsp):
    Path("legs.csv").write_text(legs_csv(drives(50)))
    assert "lowers the error on held-out legs" in tdtsp("learn", "legs.csv", "--out", "learned.json").out
    return "learned.json"


def test_check_gives_error_and_bias_by_hour_which_learning_lowers(tdtsp, learned):
    before, after = (
        json.loads(tdtsp("check", "legs.csv", "--json", *more).out) for more in ([], ["--learned", learned])
    )
    assert before["bias_percent"] == pytest.approx(-33, abs=3)
    assert after["bias_percent"] == pytest.approx(0, abs=3)
    assert [each["hour"] for each in after["by_hour"]] == list(range(8, 14))
    assert "corrected by" in tdtsp("check", "legs.csv", "--learned", learned).out


def test_legs_keep_the_files_order_and_one_without_a_time_is_null_and_named(tdtsp):
    Path("table.csv").write_text("from,to,08:00,09:00\ndepot,A1,10,20\nA1,depot,7,7\n")
    Path("legs.csv").write_text("from,to,departure,Spent\nA1,depot,08:00,7\nA1,B2,08:10,5\ndepot,a1,08:30,12\n")
    printed = tdtsp("check", "legs.csv", "--travel-times", "table.csv", "--column", "Spent=minutes", "--json")
    assert [leg["predicted_minutes"] for leg in json.loads(printed.out)["legs"]] == [7, None, 15]
    assert "row 3 cannot be timed" in printed.err
    assert "B2 is not in the travel-time table" in printed.err


def test_solve_plans_on_the_correction_and_gives_arrivals_a_range(tdtsp, learned):
    Path("day.csv").write_text("id,lat,lon\ndepot,51.51,-0.13\na,51.51,-0.09\nb,51.5,-0.11\n")
    solve = ("solve", "day.csv", "--start", "09:00", "--method", "exact")
    plain, corrected = (json.loads(tdtsp(*solve, "--json", *more).out) for more in ([], ["--learned", learned]))
    assert corrected["minutes"] / plain["minutes"] == pytest.approx(1.5, rel=0.08)
    assert corrected["traffic"]["modelled"]
    last = corrected["tours"][0]["stops"][-1]
    assert last["arrival_range"][0] < last["arrival_minutes"] < last["arrival_range"][1]
    assert "arrival_range" not in plain["tours"][0]["stops"][-1]
    assert "80% of days" in tdtsp(*solve, "--learned", learned).out


def test_what_is_no_correction_is_refused_and_the_legs_are_not_overwritten(tdtsp, learned):
    assert "legs.csv is not JSON" in tdtsp("check", "legs.csv", "--learned", "legs.csv", status=2).err
    assert "overwrite" in tdtsp("learn", "legs.csv", "--out", "legs.csv", status=2).err
    assert "Leave out --learned" in tdtsp("learn", "legs.csv", "--out", "b", "--learned", learned, status=2).err


def test_learning_on_portos_taxis_holds_for_other_taxis(tdtsp):
    tdtsp("learn", shared("data/driven/porto.csv"), "--out", "porto.json")
    found = json.loads(tdtsp("check", shared("data/driven/porto-unseen.csv"), "--learned", "porto.json", "--json").out)
    assert found["error_percent"] <= 23
    assert abs(found["total_bias_percent"]) <= 5


def test_train_and_experiment_take_the_correction(tdtsp, learned):
    days = ("sites.csv", "--customers", 5, "--learned", learned)
    assert "corrected by" in tdtsp("train", *days, "--days", 20, "--out", "model.json").out
    assert "corrected by" in tdtsp("experiment", *days, "--days", 1, "--methods", "exact").out


def test_a_correction_learned_without_delays_keeps_its_times(tdtsp, tmp_path):
    extract = write_extract(tmp_path / "town.osm", block())
    (tmp_path / "earlier.json").write_text('{"version": 1}')
    (tmp_path / "drives.csv").write_text(HEADINGS + f"0.00001,0,0,{KM:.6f},08:00,5\n" * 12)
    on_roads = "drives.csv", "--roads", str(extract)
    tdtsp("learn", *on_roads, "--presets", "earlier.json", "--out", "learned.json")
    printed = tdtsp("check", *on_roads, "--learned", "learned.json", "--json")
    assert "learned on roads without delays" in printed.err
    assert json.loads(printed.out)["error_percent"] < 1
