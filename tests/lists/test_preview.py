from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from routing.formats.lists.template import customers_template
from routing.models import City, CustomerList, Run, Upload
from routing.services.cities.saving import create_city
from routing.services.lists.details import warnings_of
from routing.services.profiles.versions import create_estimate_profile
from tests.factories import make_city, make_ring_list, run_planners_jobs
from tests.pages.forms import Page, arrive, file, upload, visit
from tests.shared import shared

pytestmark = pytest.mark.django_db

CLEAN = "id,name,lat,lon\nA,Bakery,51.51,-0.12\nB,Florist,51.52,-0.10\n"
OSLO = "id,lat,lon\ndepot,59.911,10.750\nA,59.920,10.730\n"


def saved_places():
    return CustomerList.objects.latest("pk").places()


def test_a_clean_file_is_saved_and_planned_with_one_click(client, city):
    preview = upload(client, city, CLEAN)
    assert "No problems found" in preview.text
    assert not CustomerList.objects.exists()
    response = preview.send("Save and plan")
    run_planners_jobs()
    run = Run.objects.get()
    assert response.url == reverse("run-detail", args=[run.pk])
    assert (run.method, sorted(run.order()), run.customer_list.name) == ("search", ["A", "B"], "day")


def test_a_second_click_saves_nothing_and_lands_on_the_same_run(client, city):
    preview = upload(client, city, CLEAN)
    assert preview.send("Save and plan").url == preview.send("Save and plan").url
    assert (CustomerList.objects.count(), Run.objects.count()) == (1, 1)


def test_the_name_date_start_and_profile_are_kept(client, city):
    profile = create_estimate_profile(city, "Sunday", [6])
    upload(client, city, CLEAN).send("Save only", name="Late", date="2031-03-04", start="9h30", profile=profile.pk)
    saved = CustomerList.objects.get()
    assert (saved.name, saved.date, saved.start, saved.profile) == ("Late", date(2031, 3, 4), 570, profile)
    assert not Run.objects.exists()


def test_every_problem_is_shown_at_once_and_nothing_is_saved(client, city):
    preview = upload(client, city, "id,lat,lon,service_minutes,window_end\nA,51.5,-0.1,soon,\nB,51.5,-0.1,5,teatime\n")
    assert "Row 2, column service_minutes:" in preview.text
    assert "Row 3, column window_end:" in preview.text
    assert "Save and plan" not in preview.buttons
    client.post(preview.url, preview.values | {"action": "plan"})
    assert not CustomerList.objects.exists()
    assert "Row 2, column" not in preview.press("Leave row 2 out").text


def test_a_window_out_of_reach_is_a_warning_on_its_row(client, city):
    preview = upload(client, city, "id,lat,lon,window_end\nA,51.60,-0.30,08:02\n")
    assert "Row 2: The window of A ends at 08:02" in preview.text
    assert "Save and plan" in preview.buttons


def test_a_start_that_brings_a_new_warning_shows_it_before_saving(client, city):
    preview = upload(client, city, "id,lat,lon,window_end\nA,51.60,-0.30,11:00\n").press("Save and plan", start="10:59")
    assert "Nothing is saved yet" in preview.text
    assert "The window of A ends at 11:00" in preview.text
    preview.send("Save and plan")
    assert CustomerList.objects.get().start == 659


def test_a_swapped_row_is_mended_by_its_button_and_the_answer_can_be_undone(client, city):
    mended = upload(client, city, CLEAN + "C,Grocer,-0.11,51.53\n").press("Swap them")
    assert "51.53000, -0.11000" in mended.text
    assert "look swapped" in mended.press("Undo all my answers").text


def test_a_file_that_is_swapped_throughout_is_not_taken_for_another_city(client, city):
    preview = upload(client, city, "id,lat,lon\nA,-0.12,51.51\nB,-0.10,51.52\n")
    assert "Plan it in a new city" not in preview.buttons
    preview.press("Swap latitude and longitude in every row").send("Save only")
    assert [place.lat for place in saved_places()] == [51.51, 51.52]


def test_a_row_that_is_left_out_is_named_in_the_saved_list(client, city):
    upload(client, city, CLEAN + "A,Again,51.53,-0.11\n").press("Leave row 4 out").send("Save only")
    assert [place.name for place in saved_places()] == ["Bakery", "Florist"]
    assert warnings_of(CustomerList.objects.get()) == ["day.csv: row 4: Left out, as you chose."]


def test_a_corrected_column_is_remembered_for_that_city_alone_until_it_is_forgotten(client, city):
    text = "id,lat,lon,Xq\nA,51.51,-0.12,7\n"
    corrected = upload(client, city, text).press("Save only", field=["id", "lat", "lon", "service_minutes"])
    assert not CustomerList.objects.exists()
    corrected.send("Save only")
    for place, minutes in ((city, 7), (make_city("York"), 0)):
        upload(client, place, text).send("Save only")
        assert saved_places()[0].service_minutes == minutes
    visit(client, "city-edit", city.pk).press("Forget the columns")
    upload(client, city, text).send("Save only")
    assert saved_places()[0].extra == {"Xq": "7"}


def test_a_placed_address_becomes_a_site_without_the_days_window(client, city):
    text = "id,address,window_end\nC7,1 Mill Lane,15:00\n"
    upload(client, city, text).press("Check again", **{"point-2": "51,52 -0,11"}).send("Save only")
    site = city.sites.get(key="C7")
    assert (site.address, site.lat, site.lon, site.window_end) == ("1 Mill Lane", 51.52, -0.11, None)
    assert "No problems found" in upload(client, city, "address\n1 mill lane\n").text


def test_tomorrows_row_1_does_not_get_the_position_of_todays(client, city):
    upload(client, city, "id,address\n1,1 Mill Lane\n").press("Check again", **{"point-2": "51.52,-0.11"}).send(
        "Save only"
    )
    assert "is not the address of a known site" in upload(client, city, "id,address\n1,9 New Road\n").text
    assert "No problems found" in upload(client, city, "id,address\n2,1 Mill Lane\n").text


@pytest.mark.parametrize("typed", ["north", "51.5", "95, 0", "0, 0", "nan, nan", "51,5,0,1"])
def test_a_mistyped_position_is_named_and_kept_for_mending(client, city, typed):
    again = upload(client, city, "address\n1 Mill Lane\n").press("Check again", **{"point-2": typed})
    assert f"Row 2: {typed} is not a position" in again.text
    assert again.values["point-2"] == [typed]


def test_with_no_city_one_is_made_from_the_lists_own_depot(client):
    upload(client, None, OSLO).send("Save and plan", city_name="Oslo")
    city = City.objects.get()
    assert (city.name, city.depot().lat, city.sites.count(), Run.objects.count()) == ("Oslo", 59.911, 1, 1)


def test_a_missing_depot_can_be_placed_or_named(client):
    preview = upload(client, None, CLEAN)
    assert "has a depot" in preview.text
    preview.press("Check again", **{"point-depot": "51.5, -0.1"}).send("Save and plan")
    upload(client, create_city("Bare"), CLEAN).press("Check again", **{"read-depot": "B"}).send("Save and plan")
    assert [run.places()[0].lat for run in Run.objects.order_by("pk")] == [51.5, 51.52]


def test_a_list_far_from_the_chosen_city_is_offered_the_city_that_it_lies_in(client, city):
    upload(client, city, OSLO).press("Plan it in a new city").send("Save only", city_name="Oslo")
    upload(client, city, OSLO).press("Plan it in Oslo").send("Save only")
    assert [each.city.name for each in CustomerList.objects.all()] == ["Oslo", "Oslo"]


def test_a_customer_that_the_table_lacks_is_foreseen_and_the_list_page_follows(client):
    preview = upload(client, make_ring_list().city, "id\nc1\nstranger\n")
    assert "stranger is not in the travel-time table" in preview.text
    assert preview.send("Save and plan").url == reverse("list-detail", args=[CustomerList.objects.latest("pk").pk])
    assert not Run.objects.exists()


def test_a_city_without_a_profile_still_takes_the_list(client, city):
    city.profiles.all().delete()
    assert "saved, but not planned" in upload(client, city, CLEAN).press("Save and plan").text


def test_pasted_rows_and_the_template_are_read(client, city):
    pasted = arrive(client.post(reverse("upload"), {"city": city.pk, "rows": "id\tname\r\nL001\tSøn\r\n"}))
    pasted.send("Save only")
    assert saved_places()[0].name == "Søn"
    assert client.get(reverse("upload-template")).content == customers_template()
    assert "No problems found" in upload(client, city, customers_template()).text


def test_lists_as_people_save_them_pass_with_one_click(client):
    for path in sorted(shared("lists").glob("same-*")):
        upload(client, None, path.read_bytes()).send("Save only", start="15:00", city_name=path.name)
        assert City.objects.get(name=path.name).lists.get().customer_count == 5


@pytest.mark.parametrize("content", [b"\x00\x01\x02", b"PK\x03\x04", b"id,lat,lon\n", b"\n", b"words alone"])
def test_a_file_that_is_no_list_gets_a_reason(client, city, content):
    assert "to settle before saving" in upload(client, city, content).text


def test_no_file_and_an_empty_file_are_refused(client, city):
    assert "Choose a file, or paste rows" in Page(client.post(reverse("upload"), {"city": city.pk})).text
    assert "empty" in Page(client.post(reverse("upload"), {"file": file("")})).text
    assert not Upload.objects.exists()


def test_old_and_discarded_drafts_are_cleared(client, city):
    old = upload(client, city, CLEAN)
    Upload.objects.update(created=timezone.now() - timedelta(days=2))
    upload(client, city, CLEAN)
    assert "no longer here" in Page(client.get(old.url)).text
    client.post(reverse("upload-discard", args=[Upload.objects.get().pk]))
    assert not Upload.objects.exists()


def test_a_missed_window_is_named_once_and_asks_for_no_position(client):
    city = make_ring_list().city
    city.sites.update(lat=None, lon=None)
    text = upload(client, city, "id,window_end\nc1,7:00\nc2,8:05\n").text
    assert (text.count("The window of c1"), text.count("The window of c2")) == (1, 1)
    assert "Give the positions" not in text
