"""Whole days whose files once went wrong, from the command to the tour."""

import json
from pathlib import Path

import pytest


@pytest.fixture
def solve(tdtsp):
    def run(line="", status=0, **files):
        for name, text in files.items():
            Path(f"{name}.csv").write_text(text)
        printed = tdtsp("solve", "day.csv", "--iterations", 50, "--json", *line.split(), status=status)
        return printed.err if status else (json.loads(printed.out)["tours"][0], printed.err)

    return run


def ids(tour):
    return [stop["id"] for stop in tour["stops"]]


@pytest.mark.parametrize(("setup", "minutes"), [("service_minutes", 200), ("setup_minutes", 10)])
def test_twenty_orders_at_one_door_share_only_their_set_up_time(solve, setup, minutes):
    orders = "".join(f"o{k},48.86,2.35,10\n" for k in range(20))
    tour, _ = solve(day=f"id,lat,lon,{setup}\ndepot,48.85,2.35,0\n{orders}")
    driving = solve(day="id,lat,lon\ndepot,48.85,2.35\no,48.86,2.35\n")[0]["minutes"]
    assert (len(tour["stops"]), tour["minutes"] - driving) == (22, pytest.approx(minutes, abs=2))


@pytest.mark.parametrize(
    ("row", "flag", "lat"),
    [
        ("b,0,0", "--place-row 4=48.88,2.35", 48.88),
        ("b,2.35,48.88", "--swap-row 4", 48.88),
        ("b,48.87,2.35", "--place-row 4=48.88,2.35", 48.88),
        ("b,48.87,2.35\nx,0,0", "--skip-row 5", 48.87),
    ],
)
def test_a_row_number_that_only_the_sites_have_means_theirs(solve, row, flag, lat):
    sites = f"id,lat,lon\ndepot,48.85,2.35\na,48.86,2.36\n{row}\n"
    tour, said = solve(f"--sites sites.csv {flag}", day="id\nb\n", sites=sites)
    assert tour["stops"][1]["lat"] == lat
    assert "sites.csv" in said.splitlines()[0]


def test_a_row_left_out_of_the_list_leaves_a_sound_site_alone(solve):
    sites = "id,lat,lon\ndepot,48.85,2.35\na,48.86,2.36\nb,48.87,2.35\n"
    assert ids(solve("--sites sites.csv --skip-row 3", day="id\na\nb\n", sites=sites)[0]) == ["depot", "a", "depot"]
