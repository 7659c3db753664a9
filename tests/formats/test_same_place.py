"""A list, its sites and its table each name a place in their own way."""

import pytest

from routing.engine.model.place import Place
from routing.formats.exports.timetable import timetable
from routing.formats.lists.reading import preview_places
from routing.formats.results.tour_json import UnservedJson
from tests.formats.files import places, preview, table, table_errors

BY_ADDRESS = "Name,Address\nDepot,4 Quay Road\nBaker,8 Ash Grove\n"


def test_a_row_that_is_made_the_depot_keeps_its_own_times():
    day = places("id,name\nS,South yard\nA,Kiosk\n", depot="S")
    legs, _ = table("minutes,Depot,South yard,Kiosk\nDepot,0,30,4\nSouth yard,30,0,35\nKiosk,4,35,0\n", day, depot="S")
    assert legs["depot", "A"][0][1] == 35


def test_rows_without_ids_or_coordinates_are_found_in_a_table_by_address():
    day = preview_places(BY_ADDRESS.encode(), "list", by_table=True)
    assert day.findings == []
    legs, _ = table(",4 Quay Road,8 Ash Grove\n4 Quay Road,0,9\n8 Ash Grove,11,0\n", day.places)
    assert (legs["depot", "Baker"][0][1], legs["Baker", "depot"][0][1]) == (9, 11)


def test_a_row_finds_the_site_that_a_table_labelled_with_its_address():
    assert [place.id for place in places("address\n8 Ash Grove\n", known=[Place("8 Ash Grove")])] == ["8 Ash Grove"]


def test_a_row_keeps_its_id_at_a_site_that_has_none():
    (place,) = places("id,address\n7310,Quay Road 4\n", known=places("address,lat,lon\nQuay Road 4,50.7,6.1\n"))
    assert (place.id, place.lat) == ("7310", 50.7)
    assert timetable([], "", [UnservedJson(id="7310", reason="")], [place])[0].count("id") == 1


def test_a_site_is_matched_by_a_shortened_street():
    (place,) = places("address\n9 Mill Ln\n", known=places("id,address,lat,lon\nS4,9 Mill Lane,50.7,6.1\n"))
    assert place.id == "S4"


@pytest.mark.parametrize("owner", ["partner", "patient", "x_studio"])
def test_coordinates_may_have_any_prefix(owner):
    found = places(f"sale_order_id,{owner}_latitude,{owner}_longitude\n1,50.71,6.11\n2,50.72,6.12\n")
    assert [(place.id, place.lat, place.lon) for place in found] == [("1", 50.71, 6.11), ("2", 50.72, 6.12)]


@pytest.mark.parametrize("owner", ["warehouse", "plant"])
def test_one_position_for_every_row_is_not_the_stops(owner):
    assert not preview(f"id,{owner}_lat,{owner}_lon\n1,50.71,6.11\n2,50.71,6.11\n").places[0].located


def test_a_label_that_a_matrix_repeats_is_named():
    (error,) = table_errors(",P,Q,Q\nP,0,5,5\nQ,5,0,0\nQ,5,0,0\n")
    assert error.message.startswith('The matrix has "Q" more than once.')


@pytest.mark.parametrize("form", ["2026-05-04T{}:00:00Z", "4 May 2026 {}:00"])
def test_times_of_one_day_are_not_different_dates(form):
    day = preview(f"id,delivery_date\nA,{form.format(10)}\nB,{form.format(11)}\n")
    assert not any("different dates" in finding.message for finding in day.findings)
