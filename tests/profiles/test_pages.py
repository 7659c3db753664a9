from datetime import date

import pytest
from django.urls import reverse

from routing.jobs import run_pending
from routing.models import CachedTimes, Profile, Upload
from routing.services.cities.saving import create_city
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import add_version
from routing.traffic.roads import RoadSpeeds
from tests.factories import make_list, make_run
from tests.pages.forms import file, visit
from tests.traffic.streets import block, places, write_extract

pytestmark = pytest.mark.django_db

TABLE = "from,to,08:00,09:00\ndepot,L001,10,20\nL001,depot,10,10\n"
IN_TWO_READINGS = "from,to,departure,minutes\ndepot,L001,08:00,5:30\nL001,depot,08:00,6:30\n"


def create(client, city, kind, **fields):
    return visit(client, "profile-new", city.pk, kind=kind).press("Create the profile", **fields)


def newest():
    return Profile.objects.latest("pk")


@pytest.fixture
def roads(client, tmp_path):
    city = create_city("Equator", places((0, 0), (1, 0)))
    extract = file(write_extract(tmp_path / "block.osm", block()).read_bytes(), "block.osm")
    assert "Importing the roads" in create(client, city, "roads", file=extract, preset="sunday").text
    run_pending()
    return newest()


def test_a_table_becomes_a_profile_for_its_weekdays_and_shows_its_congestion(client, city):
    page = create(client, city, "table", file=file(TABLE), name="Weekend", weekdays=[5, 6], fill="on")
    assert "Sat, Sun" in page.text
    assert newest().traffic.settings["fill"] is True
    assert "Slowest around 09:00, when driving takes 50% longer" in visit(client, "profile-charts", newest().pk).text
    assert not Upload.objects.exists()


def test_a_table_with_bad_cells_names_them_all_and_saves_nothing(client, city):
    page = create(client, city, "table", file=file(TABLE + "depot,L002,slow,1\nL002,depot,1,-4\n"))
    assert "Row 4, column 08:00" in page.text
    assert "Row 5, column 09:00" in page.text
    assert city.profiles.count() == 1


def test_a_question_about_a_table_is_answered_by_a_button_once(client, city):
    page = create(client, city, "table", file=file(IN_TWO_READINGS), name="Asked")
    (answer,) = (label for label, sent in page.buttons.items() if "m:ss" in sent.get("answer", ""))
    assert page.send(answer).url == page.send(answer).url
    assert [profile.name for profile in city.profiles.all()] == ["Estimate", "Asked"]


def test_a_replaced_table_keeps_the_profile_and_its_earlier_runs(client, city):
    create(client, city, "table", file=file(TABLE))
    run = make_run(make_list(city, customers=1))
    page = visit(client, "profile-file", newest().pk).press("Upload", file=file(TABLE.replace("20", "10")))
    assert "holds no traffic" in page.text
    assert run.scenario.traffic.profile == newest()
    assert run.scenario.traffic != newest().traffic


def test_a_second_file_gives_a_table_its_distances(client, city):
    create(client, city, "table", file=file(TABLE))
    distances = file("from,to,km\ndepot,L001,6\nL001,depot,5\n")
    visit(client, "profile-file", newest().pk).press("Upload", file=distances, distances="on")
    times = source_for(newest().traffic).table.times
    assert (times.kilometres.tolist(), times.minutes(0, 1, 540)) == ([[0, 6], [5, 0]], 20)
    client.post(
        f"/api/profiles/{newest().pk}/file?distances=true", {"file": file("from,to,km\ndepot,L001,7\nL001,depot,5\n")}
    )
    assert source_for(newest().traffic).table.times.kilometres.tolist() == [[0, 7], [5, 0]]


def test_estimating_missing_legs_is_switched_on_and_returns_only_to_our_pages(client, city):
    create(client, city, "table", file=file(TABLE))
    fill = reverse("profile-fill", args=[newest().pk])
    assert client.get(fill).status_code == 405
    assert client.post(fill, {"fill": "on", "next": "/lists/"}).url == "/lists/"
    assert newest().traffic.settings["fill"] is True
    assert client.post(fill, {"next": "//example.invalid/"}).url == reverse("profile-detail", args=[newest().pk])
    assert newest().traffic.settings["fill"] is False


def test_an_estimate_takes_new_settings_and_refuses_bad_ones(client, city):
    form = create(client, city, "estimate", name="Saturday", weekdays=[5])
    assert "detour factor must" in form.press("Save", detour="0.5").text
    assert "03:00 is not a number" in form.press("Save", kmh=[30] * 3 + ["fast"] + [30] * 20).text
    form.press("Save", detour="1.5", kmh=["22,5"] * 24)
    assert (newest().traffic.settings["detour"], newest().traffic.settings["kmh"]) == (1.5, [22.5] * 24)


def test_saving_unchanged_speeds_makes_no_new_version(client, roads):
    for profile in roads.city.profiles.all():
        visit(client, "profile-speeds", profile.pk).press("Save")
        assert profile.versions.count() == 1


def test_areas_are_added_edited_and_removed_but_not_from_an_outdated_page(client, city):
    pk = newest().pk
    for name in ("Centre", "Docks"):
        visit(client, "area-new", pk).press("Save", name=name, lat=51.5, lon=-0.1)
    visit(client, "area-edit", pk, 1).press("Save", radius_km=5)
    first = visit(client, "area-edit", pk, 0)
    first.press("Remove the area")
    assert "has changed" in first.press("Remove the area").text
    assert [(area["name"], area["radius_km"]) for area in newest().traffic.settings["areas"]] == [("Docks", 5)]


def test_name_and_days_are_edited(client, city):
    visit(client, "profile-edit", newest().pk).press("Save", name="Mondays", weekdays=[0])
    assert (newest().name, newest().weekdays) == ("Mondays", [0])


def test_road_speeds_are_edited_by_class(client, roads):
    form = visit(client, "profile-speeds", roads.pk, preset="weekday")
    assert "must be" in form.press("Save", primary_percent=[500] * 24).text
    form.press("Save", residential_percent=[40] * 24)
    assert newest().traffic.settings["classes"]["residential"]["percent"] == [40] * 24


def test_measured_speeds_are_added_with_their_warning_and_removed(client, roads):
    page = visit(client, "profile-file", roads.pk).press("Upload", file=file("way_id,hour,kmh\n1,8,10\n99,8,10\n"))
    assert "and measured speeds" in page.text
    assert "not drivable roads of the extract: 99" in page.text
    client.post(reverse("measured-remove", args=[roads.pk]))
    assert newest().traffic.measured is None


def test_a_bad_speeds_file_stops_the_import_of_roads(client, city):
    page = create(client, city, "roads", file=file("x", "a.osm"), speeds=file("way_id,hour,kmh\n1,8,fast\n"))
    assert "row 2, column kmh" in page.text
    assert city.profiles.count() == 1


def test_charting_roads_stores_nothing(client, roads):
    assert "From all legs between 2 places" in visit(client, "profile-charts", roads.pk).text
    assert not CachedTimes.objects.exists()


def test_a_pair_without_travel_times_says_why(client, city):
    create(client, city, "table", file=file(TABLE))
    pair = visit(client, "profile-charts", newest().pk, **{"from": "depot", "to": "L002"})
    assert "is not in the travel-time table" in pair.text


def test_the_demos_traffic_is_charted_and_labelled_but_cannot_be_edited(client, city):
    add_version(newest(), "demo", {"city": "london"})
    assert "Modelled, not measured" in visit(client, "profile-detail", newest().pk).text
    assert "modelled" in visit(client, "profile-charts", newest().pk).text.lower()
    assert client.get(reverse("profile-speeds", args=[newest().pk])).status_code == 404


def test_a_city_without_places_says_what_the_charts_need(client):
    create_city("Bare")
    assert "No legs to chart yet" in visit(client, "profile-charts", newest().pk).text


def test_roads_are_copied_for_saturday_and_outlive_their_original(client, roads):
    visit(client, "profile-file", roads.pk).press("Upload", file=file("way_id,hour,kmh\n1,8,10\n"))
    assert reverse("profile-copy", args=[roads.pk]) in visit(client, "profile-new", roads.city_id, kind="roads").html
    form = visit(client, "profile-copy", roads.pk)
    assert "and measured speeds" in form.press("Create the copy").text
    assert "and measured speeds" not in form.press("Create the copy", weekdays=[5], preset="saturday").text
    roads.delete()
    assert newest().traffic.settings == RoadSpeeds.preset("saturday").to_json()
    assert make_run(make_list(roads.city, day=date(2026, 1, 3))).scenario.traffic == newest().traffic
