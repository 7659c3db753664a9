import csv
import json
from pathlib import Path


def test_a_trained_model_file_serves_solve_and_experiment(tdtsp):
    assert "R²" in tdtsp("train", "sites.csv", "--out", "model.json", "--customers", 5, "--days", 20).out
    with_model = ["sites.csv", "--model", "model.json"]
    solved = tdtsp("solve", *with_model, "--method", "mlpl-htsp", "--start", "12:00", "--write-lp", "day.lp", "--json")
    assert "zeta" in json.loads(solved.out)["details"]
    assert "08:00" in solved.err
    assert "Minimize" in Path("day.lp").read_text()

    printed = tdtsp("experiment", *with_model, "--days", 2, "--customers", 5, "--time-limit", 0.02, "--csv", "out.csv")
    assert "Avg DEV %" in printed.out
    rows = list(csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["method"] for row in rows] == ["htsp", "pl-htsp", "mlpl-htsp", "search"] * 2


def test_an_experiment_runs_over_lists(tdtsp):
    Path("monday.csv").write_text("id\nP001\nP002\n")
    answer = json.loads(tdtsp("experiment", "sites.csv", "--lists", "monday.csv", "--methods", "exact", "--json").out)
    assert [(day["name"], day["proven"]) for day in answer["days"]] == [("monday", True)]
    assert answer["methods"][0]["ties"] == 1


def test_training_checks_where_it_will_write_before_it_starts(tdtsp):
    assert "no folder" in tdtsp("train", "sites.csv", "--out", "absent/model.json", status=2).err
