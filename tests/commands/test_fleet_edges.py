"""Fleet days that meet the other flags of `solve`."""

import json
from pathlib import Path

import pytest

TABLE = ["--travel-times", "times.csv", "--iterations", 10]


@pytest.fixture(autouse=True)
def times(tdtsp):
    Path("times.csv").write_text("from,to,minutes\ndepot,A,10\nA,depot,10\n")


def test_with_a_customer_left_out_not_everyone_is_served(tdtsp):
    Path("day.csv").write_text("id\ndepot\nA\nZ\n")
    printed = tdtsp("solve", "day.csv", *TABLE, "--vans", 2, "--leave-out").out
    assert "nobody late, 1 left out." in printed


@pytest.mark.parametrize("column", ["start", "end"])
def test_a_vans_own_place_cannot_be_left_out(tdtsp, column):
    Path("day.csv").write_text("id\ndepot\nA\nZ\n")
    Path("vans.csv").write_text(f"id,{column}\nv,Z\n")
    printed = tdtsp("solve", "day.csv", *TABLE, "--vehicles", "vans.csv", "--leave-out", status=2).err
    assert f"Z cannot be left out, as v {column}s there." in printed


def test_a_single_van_has_nobody_to_share_with(tdtsp):
    Path("day.csv").write_text("id\ndepot\nA\n")
    printed = tdtsp("solve", "day.csv", *TABLE, "--vans", 1, "--bound").out
    assert "from this departure: proven" in printed and "Sharing" not in printed


@pytest.mark.parametrize(
    ("shift", "window", "served_at"), [("22:00", "01:00,02:00", 1500), ("05:00", "06:00,07:00", 360)]
)
def test_windows_are_read_for_the_first_shift(tdtsp, shift, window, served_at):
    Path("day.csv").write_text(f"id,window_start,window_end\ndepot,,\nA,{window}\n")
    Path("vans.csv").write_text(f"id,shift_start\nv,{shift}\n")
    printed = tdtsp("solve", "day.csv", *TABLE, "--vehicles", "vans.csv", "--json")
    assert json.loads(printed.out)["tours"][0]["stops"][1]["departure_minutes"] == served_at
    assert "before the start" not in printed.err
