"""Lists whose depots are rows with ids of their own, at which the city's vans start."""

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.models import Run
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import save_vehicles
from tests.fleets import solved
from tests.pages.forms import upload
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db

LIST = """id,lat,lon,type,warehouse,load
West,50.77,6.00,{},,
East,50.77,6.20,{},,
A,50.78,6.01,,East,1
B,50.78,6.19,,West,1
C,50.76,6.02,,West,1
"""


def city_with(*vans):
    city = create_city("Aachen")
    save_vehicles(city, vans)
    return city


@pytest.mark.parametrize("types", [("", ""), ("depot", "depot"), ("depot", "")])
def test_vans_with_depots_of_their_own_are_planned_without_a_question(client, types):
    west = Vehicle("v1", {"": 1}, start="West", end="West", reload_minutes=5)
    city = city_with(west, Vehicle("v2", {"": 1}, start="East", end="East"))
    preview = upload(client, city, LIST.format(*types))
    assert "3 customers" in preview.text
    preview.send("Save and plan")
    run = solved(Run.objects.get())
    assert {van: sorted(order) for van, order in run.orders().items()} == {"v1": ["B", "C"], "v2": ["A"]}
    assert [stop["lon"] for stop in run.tours[0]["stops"][::2]] == [6.0] * 3
    assert run.warnings == []
    assert "Goods at East" in text_of(client.get(url("run-adjust", run)))
    assert "Not in this plan" not in text_of(client.get(url("list-detail", run.customer_list)))


def test_the_depot_is_asked_for_if_a_van_ends_there(client):
    city = city_with(Vehicle("v1", start="West"), Vehicle("v2", start="East", end="East"))
    assert "Where does the van start?" in upload(client, city, LIST.format("", "")).text
