"""What the command line says and asks while it reads a list."""

import os
import pty
import shlex
import sys
from argparse import ArgumentParser
from pathlib import Path

import pytest

from routing.engine.errors import InputError
from tdtsp_web.commands.day import add_day_flags, read_day
from tdtsp_web.commands.reading import read_places_file, read_table_file, read_vehicles_file

SHOPS = "name,lat,lon,phone\nBakery,-33.88,151.20,02\nFlorist,-33.89,151.22,03\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def flags(line):
    parser = ArgumentParser()
    parser.add_argument("--sites", type=Path)
    parser.add_argument("--vehicles", type=Path)
    add_day_flags(parser)
    return parser.parse_args(shlex.split(line))


def day(text, line=""):
    Path("day.csv").write_text(text)
    args = flags(line)
    return read_day(Path("day.csv"), args, read_places_file(args.sites, args) if args.sites else ())


def test_a_depot_south_of_the_equator_and_the_line_about_columns(capsys):
    assert day(SHOPS, "--depot -33.87,151.21")[0].lat == -33.87
    assert capsys.readouterr().err == "day.csv: Columns used: name, lat, lon. Kept for the driver: phone.\n"


def test_without_a_depot_the_ways_to_give_one_are_shown():
    with pytest.raises(InputError, match="--depot LAT,LON") as caught:
        day(SHOPS)
    assert "--depot Bakery" in str(caught.value)


def test_at_a_terminal_the_depot_is_asked_for(monkeypatch):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"Florist\n")
    with os.fdopen(terminal) as typed, os.fdopen(os.dup(terminal), "w") as shown, monkeypatch.context() as patch:
        patch.setattr(sys, "stdin", typed)
        patch.setattr(sys, "stderr", shown)
        found = day(SHOPS)
    os.close(keyboard)
    assert [place.name for place in found] == ["Florist", "Bakery"]


def test_the_depot_and_row_numbers_of_the_list_leave_the_sites_alone():
    Path("sites.csv").write_text("address,lat,lon\n1 Quay St,53.47,-2.25\n2 Mill Lane,53.48,-2.23\n")
    text = "Order No,Address\n70,1 Quay St\n71,Nowhere\n72,2 Mill Lane\n"
    assert [place.lat for place in day(text, "--sites sites.csv --depot 70 --skip-row 3")] == [53.47, 53.48]


def test_a_matrix_without_labels_is_in_the_order_of_the_rows():
    Path("day.csv").write_text("id\na\ndepot\nb\n")
    Path("times.csv").write_text("0,1,2\n3,0,4\n5,6,0\n")
    args = flags("")
    table = read_table_file("times.csv", args, read_day(Path("day.csv"), args))
    assert table.times.minutes(table.ids.index("depot"), table.ids.index("b"), 480) == 4


def test_many_alike_errors_take_two_lines():
    with pytest.raises(InputError) as caught:
        day("id,duration\n" + "".join(f"S{k},long\n" for k in range(6)))
    assert str(caught.value).splitlines()[1:] == ["    --skip-row 2,3,4,5,6,7  (Leave these 6 rows out)"]


def test_a_load_that_is_no_amount_stops_a_fleet_day_alone():
    text = "id,load\ndepot,\na,4\nb,lots\n"
    assert len(day(text)) == 3
    with pytest.raises(InputError, match="row 4, column load"):
        day(text, "--vehicles vans.csv")


def test_a_flag_can_be_aimed_at_the_vehicles():
    Path("vans.csv").write_text("id,Max duration\nv,8\n")
    with pytest.raises(InputError, match="--duration-unit vehicles:hours"):
        read_vehicles_file("vans.csv", flags(""))
    assert read_vehicles_file("vans.csv", flags("--duration-unit vehicles:hours"))[0].max_minutes == 480
