"""Two planners who edit one van lose no edit."""

import pytest
from django.urls import reverse

from routing.engine.model.vehicle import Vehicle
from routing.models import CityVehicle
from routing.services.cities.vehicles import save_vehicles, vehicles_of
from tests.api.conftest import Caller
from tests.pages.forms import visit


@pytest.fixture(autouse=True)
def vans(city):
    save_vehicles(city, Vehicle("van", capacities={"kg": 500}).times(2))


def opened(client, key="van-1"):
    return visit(client, "vehicle-edit", CityVehicle.objects.get(key=key).pk)


def test_the_second_to_save_is_offered_both_edits(client, city):
    one, two = opened(client), opened(client)
    one.send("Save the van", shift_end="16:00", skills="cold", other_kind="m3", other_capacity=4)
    again = two.press("Save the van", capacity_0=800, skills="lift")
    assert "Saving replaces what they entered: cold" in again.text
    assert (again.text.count("Saving replaces"), again.text.count("They changed this")) == (1, 2)
    assert vehicles_of(city)[0].capacities == {"kg": 500, "m3": 4}
    again.send("Save the van")
    assert vehicles_of(city)[0] == Vehicle("van-1", {"kg": 800, "m3": 4}, shift_end=960, skills=("lift",), group="van")


def test_changing_all_alike_keeps_what_someone_gave_one_of_them(client, city):
    one, two = opened(client), opened(client, "van-2")
    two.send("Save the van", skills="cold")
    one.send("Save the van", capacity_0=800, alike="on")
    assert vehicles_of(city)[1] == Vehicle("van-2", {"kg": 800}, skills=("cold",), group="van")


def test_a_van_that_was_deleted_meanwhile_can_be_added_again_as_typed(client, city):
    form = opened(client)
    CityVehicle.objects.get(key="van-1").delete()
    again = form.press("Save the van", capacity_0=800)
    again.url = reverse("vehicle-new", args=[city.pk])
    assert f'formaction="{again.url}"' in again.html
    again.send("Save the van")
    assert vehicles_of(city)[1] == Vehicle("van-1", {"kg": 800}, group="van")


def test_the_api_changes_only_what_is_sent_and_refuses_a_stale_version(client, city):
    api, path = Caller(client), f"/cities/{city.pk}/vehicle?id=van-1"
    seen = api.get(path)["version"]
    api.patch(f"{path}&version={seen}", shift_end="16:00")
    api.patch(f"{path}&version={seen}", 409, skills=["cold"])
    van = api.patch(path, skills=["lift"], end=None)
    assert (van["shift_end"], van["skills"], van["capacities"], van["end"]) == ("16:00:00", ["lift"], {"kg": 500}, None)
    api.patch(path, 400, id="van-2")
    api.get(f"{path}0", 404)
