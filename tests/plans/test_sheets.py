from dataclasses import replace

import pytest

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.services.cities.vehicles import save_vehicles
from routing.services.lists.customers import change_customer
from tests.factories import make_city, make_list, make_ring_list, make_run
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


@pytest.fixture
def run():
    city = make_city()
    lunch = {"break_minutes": 30, "break_start": 490, "break_end": 600}
    save_vehicles(city, [Vehicle("red/1", end=None), Vehicle("blue", shift_start=485, **lunch), Vehicle("spare")])
    a, b, c, d = city.places()[1:5]
    windows = {"window_start": 60, "window_end": 120, "window2_start": 620, "window2_end": 700}
    places = [
        replace(a, name="Mill", vehicle="red/1", loads={"kg": 20}, pickups={"kg": 5}),
        replace(b, name="Forge", vehicle="red/1", loads={"kg": 30}),
        replace(c, name="Dairy", vehicle="blue", **windows),
        replace(d, name="Quarry", skills=("crane",)),
    ]
    return make_run(make_list(city, places=places))


def sheet(client, run, **query):
    return text_of(client.get(url("run-sheet", run), query))


def test_a_vans_sheet_has_its_own_stops_and_loads_and_says_where_an_open_tour_ends(client, run):
    text = sheet(client, run, vehicle="red/1")
    assert "Load before leaving: 50 kg." in text
    assert "Drop 20 kg, collect 5 kg" in text
    assert "done at" in text
    assert "The tour ends here." in text
    assert "Dairy" not in text


def test_a_vans_sheet_has_its_own_start_its_break_and_both_windows(client, run):
    text = sheet(client, run, vehicle="blue")
    assert "Leave at 08:05, back at" in text
    assert "Break of 30 min" in text
    assert "10:20–11:40" in text


def test_the_sheet_for_all_has_each_van_that_goes_out_and_the_unserved(client, run):
    response = client.get(url("run-sheet", run))
    assert [each.vehicle for each in response.context["sheets"]] == ["red/1", "blue"]
    unserved = text_of(response).split("On no van")[1]
    assert "Quarry" in unserved
    assert "crane" in unserved


def test_a_van_that_stays_in_says_so_and_a_strange_one_is_not_found(client, run):
    assert "spare does not go out" in sheet(client, run, vehicle="spare")
    assert client.get(url("run-sheet", run), {"vehicle": "green"}).status_code == 404


def test_every_stop_has_an_address_or_a_position_or_says_that_it_has_none(client):
    day = make_ring_list(c2={"address": "2 New Road", "name": "Mill"})
    change_customer(day, "c3", Place("c3"))
    text = sheet(client, make_run(day, "file-order"))
    assert "c1 51.51000, 0.01000" in text
    assert "Mill 2 New Road" in text
    assert "c3 The list has no address or position for it." in text
