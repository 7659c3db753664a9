"""Whole days from awkward files, from the command to the tour."""

import json
from pathlib import Path

import pytest

from routing.formats.tables.stored_table import table_from_bytes, table_to_bytes
from routing.formats.tables.travel_table import read_travel_table

MATRIX = ",depot,a,b,c\ndepot,0,10,12,30\na,30,0,{},6\nb,12,5,0,7\nc,14,6,7,0\n"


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


@pytest.mark.parametrize("mark", ["9999", "2147483647", "no route"])
def test_the_tour_goes_round_a_leg_with_no_route(solve, mark):
    tour, said = solve("--travel-times times.csv", day="id\ndepot\na\nb\nc\n", times=MATRIX.format(mark))
    assert (ids(tour), tour["minutes"]) == (["depot", "a", "c", "b", "depot"], 35)
    assert "no route from a to b" in said


def test_a_leg_with_no_route_that_cannot_be_avoided_is_a_detour(solve):
    times = ",depot,a,b\ndepot,0,9999,10\na,4,0,5\nb,10,5,0\n"
    assert solve("--travel-times times.csv", day="id\ndepot\na\n", times=times)[0]["minutes"] == 2 * 10 + 4


@pytest.mark.parametrize("times", [",depot,a,b\ndepot,0,9999,8\na,4,0,5\nb,8,9999,0\n", MATRIX.format("")])
def test_a_site_out_of_reach_or_a_blank_still_stops_the_day(solve, times):
    assert "lacks travel times" in solve("--travel-times times.csv", 2, day="id\ndepot\na\nb\n", times=times)


def test_a_stored_table_remembers_where_there_is_no_route():
    table, _ = read_travel_table(MATRIX.format(9999).encode(), "times")
    assert table_from_bytes(table_to_bytes(table)).no_route == {(1, 2)}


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
