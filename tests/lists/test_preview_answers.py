"""What the preview says of any file, and the answers that it offers."""

import pytest
from django.urls import reverse

from routing.engine.model.vehicle import Vehicle
from routing.models import CustomerList
from routing.services.cities.vehicles import save_vehicles
from tests.factories import make_city
from tests.pages.forms import arrive, file, upload

pytestmark = pytest.mark.django_db


def saved():
    return CustomerList.objects.latest("pk")


def test_the_columns_are_stated_on_the_preview_and_the_list(client):
    line = "Columns used: id, Dauer as service_minutes. Kept for the driver: Phone."
    preview = upload(client, make_city(), "id,Dauer,Phone\nL001,5,0123\n")
    assert line in preview.text
    assert line in preview.press("Save only").text


def test_a_column_is_judged_by_the_citys_vans_and_the_answer_is_remembered(client):
    city, text = make_city(), "id,lat,lon,load,Pharma,priority\nA,51.5,-0.1,8,yes,1\nB,51.51,-0.1,8,no,2\n"
    save_vehicles(city, [Vehicle("van", capacities={"": 10}, skills=("cold",))])
    upload(client, city, text).press('Yes needs a van with "cold"').press("1 goes first").send("Save only")
    assert [(place.skills, place.priority) for place in saved().places()] == [(("cold",), 2), ((), 1)]
    assert "Pharma as skill" in upload(client, city, text).text


def test_findings_alike_have_one_answer(client, city):
    rows = "".join(f"B{k},51.5,-0.1,soon\n" for k in range(5))
    preview = upload(client, city, f"id,lat,lon,service_minutes\nA,51.5,-0.1,5\n{rows}")
    assert "1 problem to settle" in preview.text
    preview.press("Leave these 5 rows out").send("Save only")
    assert saved().customer_count == 1


@pytest.mark.parametrize("text", ["id,lat,lon\nA,51.5,-0.1\nB,51.6,-0.1\n", "name,lat,lon\nA,51.5,-0.1\nB,51.6,-0.1\n"])
def test_the_depot_may_be_a_row(client, text):
    upload(client, None, text).press("Use this depot", depot_row="B").send("Save only")
    assert (saved().city.depot().lat, saved().customer_count) == (51.6, 1)


def test_a_row_that_has_taken_a_sites_id_is_offered_as_the_depot_by_its_own(client, city):
    city.sites.filter(key="depot").delete()
    city.sites.filter(key="L001").update(address="1 Mill Lane")
    preview = upload(client, city, "Order No,address\n900,1 Mill Lane\nL002,\n")
    assert '<option value="900">' in preview.html
    preview.press("Use this depot", depot_row="900").send("Save only")
    assert [place.id for place in saved().places()] == ["depot", "L002"]


def test_a_depot_that_opens_after_the_start_offers_its_opening_time(client):
    preview = upload(client, None, "id,lat,lon,window_start\ndepot,51.5,-0.1,9:15\nA,51.51,-0.1,\n")
    assert "leaves at 08:00, but the depot opens at 09:15" in preview.text
    later = preview.press("Leave at 09:15")
    assert "No problems found" in later.text
    later.send("Save only")
    assert saved().start == 555


def test_a_tables_errors_alike_have_one_answer(client, city):
    table = "from,to,minutes\ndepot,L001,5\nL001,depot,5\n" + "".join(f"depot,L00{k},soon\n" for k in range(2, 7))
    url = reverse("profile-new", args=[city.pk])
    questions = arrive(client.post(f"{url}?kind=table", {"name": "Measured", "file": file(table)}))
    assert "is imported" in questions.press("Leave these 5 rows out").text
