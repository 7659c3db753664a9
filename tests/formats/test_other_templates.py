"""Headings as other products' templates and other languages have them."""

import pytest

from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.reading import preview_vehicles
from tests.formats.files import places, preview


def fleet(text):
    return preview_vehicles(text.encode(), "vans")


@pytest.mark.parametrize(
    "headings",
    [
        "tw_early,tw_late,unload_min",
        "Venster van,Venster tot,Lostijd",
        "janela_inicio,janela_fim,tempo_servico",
        "Okno od,Okno do,Czas obsługi",
    ],
)
def test_windows_and_service_in_further_words(headings):
    (place,) = places(f"id,{headings}\na,09:00,10:00,5\n")
    assert (place.window_start, place.window_end, place.service_minutes) == (540, 600, 5)


def test_a_vague_word_makes_no_window_and_no_load():
    assert preview("id,Delivery order,Load order\na,1,3\n").unused == ["Delivery order", "Load order"]
    assert preview("id,Delivery van,Late delivery\na,9,10\n").unused == ["Delivery van", "Late delivery"]


def test_a_coarse_second_position_is_named():
    assert [each.column for each in preview("id,lat,lon,home_lat,home_lng\na,51.5,-0.1,51.6,-0.2\n").warnings] == [
        "home_lat"
    ]


def test_a_heading_that_spells_latitude_needs_no_fine_decimals():
    (place,) = places("id,dropoff_latitude,dropoff_longitude\na,51.51,-0.1\n")
    assert (place.lat, place.lon) == (51.51, -0.1)
    assert not preview("id,Order X,Order Y\na,1.5,2.5\n").places[0].located


@pytest.mark.parametrize(("heading", "cell"), [("Unit weight (kg)", "2"), ("Pickup", "TRUE"), ("Stop length", "5")])
def test_an_unused_column_that_may_matter_is_named_beside_a_load(heading, cell):
    assert [finding.column for finding in preview(f"id,Qty,{heading}\na,3,{cell}\n").warnings] == [heading]


def test_when_an_order_was_placed_draws_no_warning():
    assert places("id,Created at,Paid at\na,2025-03-04 08:12,2025-03-04 08:13\n")[0].window_start is None


def test_a_unit_in_two_words():
    assert places("id,Volume (cu ft),Load (cubic metres)\na,2,3\n")[0].loads == {"ft3": 2, "m3": 3}


def test_a_house_numbers_letter_is_said_to_be_used():
    assert preview("id,Strasse,Hausnummer,Hausnummernzusatz,lat,lon\na,Ring,1,b,50.9,6.9\n").unused == []


def test_a_vans_headings_may_have_a_spare_word():
    read = fleet(
        "Name,StartDepotName,EarliestStartTime,MaxTotalTime,SpecialtyNames,Phone\nv,North,7:00,360,cold,0123\n"
    )
    assert read.findings == []
    assert read.vehicles == [Vehicle("v", start="North", shift_start=420, max_minutes=360, skills=("cold",))]


@pytest.mark.parametrize(
    ("heading", "cell"), [("Gross weight (kg)", "3500"), ("Battery capacity (kWh)", "68"), ("Home base", "North")]
)
def test_what_is_no_room_for_loads_is_named_and_not_used(heading, cell):
    read = fleet(f"id,{heading}\nv,{cell}\n")
    assert (read.vehicles, [finding.column for finding in read.warnings]) == ([Vehicle("v")], [heading])


@pytest.mark.parametrize(
    ("text", "vans", "pins"),
    [
        ("id,Driver Name\na,Sam\nb,\n", plain_vans(2), ["", ""]),
        ("id,vehicle\na,Transit\nb,Luton\n", plain_vans(1), ["", ""]),
        ("id,vehicle\na,Transit\nb,\n", plain_vans(2), ["Transit", ""]),
        ("id,vehicle\na,van-7\nb,van-7\n", plain_vans(2), ["van-7", "van-7"]),
        ("id,Driver Name\na,Sam\nb,Sam\n", [Vehicle("Kim")], ["Sam", "Sam"]),
    ],
)
def test_names_of_another_fleet_do_not_bind_vans_that_were_only_counted(text, vans, pins):
    matched, _, (warning,) = match_fleet(places(text), vans)
    assert [place.vehicle for place in matched] == pins
    assert text.splitlines()[1][2:] in warning


def test_a_load_where_a_van_starts_is_named():
    (warning,) = match_fleet(places("id,load\na,5\nb,1\n"), fleet("id,capacity,start\nv,9,a\n").vehicles)[2]
    assert "at a, so it is no customer" in warning
