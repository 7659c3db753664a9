import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from routing.engine.model.vehicle import Vehicle
from routing.services.cities.vehicles import save_vehicles, vehicles_of
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def upload(client, city, text):
    file = SimpleUploadedFile("vans.csv", text.encode())
    return client.post(url("city-vehicles", city), {"file": file}).url


def test_several_alike_are_typed_once_and_changed_together(client, city):
    client.post(url("vehicle-new", city), {"id": "van", "count": 2, "capacity_0": 30, "skills": "fridge; lift"})
    assert vehicles_of(city) == Vehicle("van", {"": 30}, skills=("fridge", "lift")).times(2)
    form = {"id": "van-1", "capacity_0": 50, "end": "None", "alike": "on"}
    client.post(url("vehicle-edit", city.vehicles.first()), form)
    assert vehicles_of(city) == Vehicle("van", {"": 50}, end=None).times(2)


def test_saving_the_form_as_it_is_changes_nothing(client, city):
    van = Vehicle("a", {"kg": 0, "m3": 2.5}, 420, 450, 960, 480, "L001", None, 30, 690, 780, ("lift",), 45, "g")
    save_vehicles(city, [van])
    address = url("vehicle-edit", city.vehicles.get())
    form = client.get(address).context["form"]
    assert client.post(address, {field.name: field.value() for field in form if field.value() is not None}).url
    assert vehicles_of(city) == [van]


def test_an_impossible_van_or_a_taken_id_is_explained(client, city):
    save_vehicles(city, [Vehicle("red"), Vehicle("blue")])
    new, red = url("vehicle-new", city), url("vehicle-edit", city.vehicles.first())
    assert "already has a van with the id red" in client.post(new, {"id": "red"}).text
    assert "already has a van with the id blue" in client.post(red, {"id": "blue"}).text
    half_a_window = {"id": "x", "break_minutes": 30, "break_start": "12:00"}
    assert "needs the earliest and the latest time" in client.post(new, half_a_window).text
    assert vehicles_of(city) == [Vehicle("red"), Vehicle("blue")]


def test_a_file_is_shown_before_it_is_saved_and_other_vans_stay_unless_asked(client, city):
    save_vehicles(city, [Vehicle("old")])
    preview = upload(client, city, "id;count;capacity_kg;start\nvan;2;800;Nowhere\n")
    text = text_of(client.get(preview))
    assert ("van-2" in text, "800 kg" in text, "has no such site" in text) == (True, True, True)
    assert city.vehicles.count() == 1
    client.post(preview, {"action": "save"})
    assert [van.id for van in vehicles_of(city)] == ["old", "van-1", "van-2"]
    client.post(upload(client, city, "id,capacity\nnew,5\n"), {"action": "save", "only": "on"})
    assert [van.id for van in vehicles_of(city)] == ["new"]


def test_a_fault_in_a_file_names_its_cell_and_is_answered_on_the_page(client, city):
    preview = upload(client, city, "id,capacity_kg\nred,800\nblue,heavy\n")
    assert "Row 3, column capacity_kg" in text_of(client.post(preview, {"action": "save"}))
    assert not city.vehicles.exists()
    client.post(preview, {"answer": '["leave_out_rows", [3]]', "action": "save"})
    assert not city.vehicles.exists()
    client.post(preview, {"action": "save"})
    assert vehicles_of(city) == [Vehicle("red", {"kg": 800})]


def test_a_van_is_deleted_and_a_site_warns_of_the_vans_that_start_there(client, city):
    save_vehicles(city, [Vehicle("red", start="L001")])
    confirmation = client.get(reverse("delete", args=["site", city.sites.get(key="L001").pk]))
    assert "Give another start or end to red" in confirmation.text
    client.post(url("vehicle-delete", city.vehicles.get()))
    assert not city.vehicles.exists()
