import csv
import json
from pathlib import Path

import pytest

from routing.addresses import book
from tests.addresses.towns import two_towns, write_town
from tests.shared import shared
from tests.traffic.streets import KM


@pytest.fixture
def on_list(tdtsp):
    write_town(Path("town.osm"), *two_towns())

    def run(command, text, *flags, status=0):
        Path("list.csv").write_text(text, encoding="utf-8")
        return tdtsp(command, "list.csv", "--roads", "town.osm", *flags, status=status)

    return run


def rows(printed):
    return list(csv.DictReader(printed.out.splitlines()))


def test_geocode_prints_every_row_in_order_and_names_the_doubtful(on_list):
    printed = on_list(
        "geocode",
        "id,address,lat,lon,window_start\n"
        "a,22 Fleet St,,,soon\nb,7 Mill Lane Northam,,,\ndepot,Fleet Street,,,\nc,5 Mill Lane,,,\n"
        "d,=1+1,,,\ne,22 Fleet St,0.05,0.001,\nf,,,,\n",
    )
    assert printed.out.startswith("id,address,lat,lon,match\r\n")
    assert [(row["id"], row["match"]) for row in rows(printed)] == [
        *[("a", "exact"), ("b", "approximate"), ("depot", "street")],
        *[("c", "none"), ("d", "none"), ("e", "given"), ("f", "none")],
    ]
    first, *_, formula, given, _ = rows(printed)
    assert float(first["lat"]) == pytest.approx(6.4 * KM, abs=1e-6) and given["lat"] == "0.05"
    assert formula["address"] == "'=1+1" and formula["lat"] == ""
    assert "between numbers 5 and 9" in printed.err and printed.err.count("--place-row 5=") == 2
    assert "soon" not in printed.err


@pytest.mark.parametrize(
    "text",
    [
        "Address Line 1,City/Town,Zip\n5 Mill Lane,Southam,\n",
        "Address Street,Address Num,Postal_Code\nMill Lane,5,11999\n",
        "Straße;Hausnummer;Hausnummernzusatz;PLZ;Ort\nMill Lane;5;;11999;Southam\n",
        "Straße;Nr;PLZ;Ort\nMill Lane;5;11999;Southam\n",
        "voie,numéro voie,code postal\nMill Lane,5,11999\n",
        "Billing City,Shipping Street,Shipping City\nNortham,5 Mill Lane,Southam\n",
        "Address Line 1,Address Line 2,Town\nUnit 2,5 Mill Lane,Southam\n",
        'Address,House number,City\n"5 Mill Lane, Southam",5,Southam\n',
    ],
)
def test_an_address_may_be_spread_over_columns(on_list, text):
    [row] = rows(on_list("geocode", text))
    assert row["match"] == "exact" and float(row["lon"]) == pytest.approx(0.5 * KM, abs=1e-6)


def test_a_letter_in_a_column_of_its_own_joins_the_number(on_list):
    [row] = rows(on_list("geocode", "Straße;Hausnummer;Hausnummernzusatz\nFleet Street;13;e\n"))
    assert (row["address"], row["match"]) == ("Fleet Street 13e", "exact")


def test_a_known_site_wins_over_the_map(on_list):
    Path("known.csv").write_text("id,address,lat,lon\nS1,22 Fleet Street,0.05,0.001\n")
    [row] = rows(on_list("geocode", "id,address\no7,22 Fleet St\n", "--sites", "known.csv"))
    assert (row["id"], row["lat"], row["match"]) == ("o7", "0.05", "given")


def test_a_known_site_is_matched_in_another_spelling_without_a_map(tdtsp):
    case = shared("cases/known-site-spelling")
    printed = tdtsp("solve", case / "list.csv", "--sites", case / "sites.csv", "--json", "--iterations", 10)
    assert [stop["id"] for stop in json.loads(printed.out)["tours"][0]["stops"]] == ["depot", "S1", "depot"]


def test_geocode_refuses_a_list_without_addresses(on_list):
    assert "No column gives" in on_list("geocode", "colour\nred\n", status=2).err


def test_solve_plans_addresses_from_a_depot_given_by_address_and_names_the_guess(on_list):
    text = "id,address\na,22 Fleet Street\nb,7 Mill Lane Northam\n"
    printed = on_list("solve", text, "--depot", "5 Mill Lane, Southam", "--json", "--iterations", 10)
    stops = json.loads(printed.out)["tours"][0]["stops"]
    assert {stop["id"] for stop in stops} == {"depot", "a", "b"} and stops[0]["lat"] == pytest.approx(0, abs=1e-3)
    assert "row 3" in printed.err and "placed by a guess" in printed.err and "row 2" not in printed.err


def test_a_depot_in_two_towns_or_none_stops_the_plan(on_list):
    text = "id,address\na,22 Fleet Street\n"
    assert on_list("solve", text, "--depot", "5 Mill Lane", status=2).err.count("--depot 0.0") == 2
    assert "not found on the map" in on_list("solve", text, "--depot", "K0", status=2).err


def test_a_row_that_is_not_found_stops_the_plan_unless_it_is_left_out(on_list):
    text = "id,address\ndepot,22 Fleet Street\na,1 Mill Lane Northam\nb,1 Nowhere Road\n"
    assert "1 Nowhere Road" in on_list("solve", text, status=2).err
    assert json.loads(on_list("solve", text, "--leave-out", "--json", "--iterations", 10).out)["left_out"] == ["b"]


def test_addresses_are_not_read_when_every_row_has_coordinates(on_list, monkeypatch):
    monkeypatch.delattr(book, "build_address_book")
    text = f"id,address,lat,lon\ndepot,Yard,0,0.001\na,Shop,0,{KM}\n"
    assert "Back at" in on_list("solve", text, "--iterations", 10).out
