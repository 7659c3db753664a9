"""Set up my city, and telling a list's city from the list."""

import pytest
from django.urls import reverse

from routing.engine.model.place import Place
from routing.jobs import run_pending
from routing.models import City, Run, Upload
from routing.services.cities.saving import create_city
from routing.traffic.demo import CITIES
from tests.api.conftest import Caller
from tests.factories import run_planners_jobs
from tests.northam import EXACT, GUESS, QUESTION, addresses, extract_in, make_northam, point
from tests.pages.forms import arrive, file, upload, visit

pytestmark = pytest.mark.django_db

IN_LONDON = "id,lat,lon\nA,51.51,-0.12\n"


def test_a_wrong_file_is_named_and_another_takes_its_place(client, tmp_path):
    waiting = visit(client, "setup").press("Import the streets", name="Northam", file=file("id,lat\nA,1\n"))
    assert "Reading the streets" in waiting.text
    run_pending()
    city = City.objects.get()
    failed = visit(client, "setup-city", city.pk)
    assert "day.csv" in failed.text
    failed.send("Import the streets", file=file(extract_in(tmp_path).read_bytes(), "northam.osm"))
    run_pending()
    assert [profile.name for profile in city.profiles.all()] == ["Estimate", "Roads"]
    assert "Where does the van start?" in visit(client, "setup-city", city.pk).text


def test_an_unclear_depot_is_a_question_and_a_guess_is_named(client, tmp_path):
    city = make_northam(tmp_path, depot=None)
    step = visit(client, "setup-city", city.pk)
    assert "Type the depot's address" in step.press("Use this depot").text
    question = step.press("Use this depot", **{"point-depot": QUESTION})
    assert city.depot() is None
    assert "How many vans" in question.press(next(label for label in question.buttons if "Southam" in label)).text
    assert (city.depot().lat, city.depot().lon) == point(0.5, 0.01)
    again = visit(client, "setup-city", city.pk, step="depot")
    assert "placed by a guess" in again.press("Use this depot", **{"point-depot": GUESS}).text


def test_set_up_asks_about_vans_and_the_first_plan_is_back_in_time(client, tmp_path):
    city = make_northam(tmp_path)
    step = visit(client, "setup-city", city.pk)
    assert "Say when the vans must be back" in step.press("Use these vans", count=3).text
    assert "cannot be back by 06:00" in step.press("Use these vans", count=3, back_by="6:00").text
    assert "3 vans can go out" in step.press("Use these vans", count=3, start="7:00", back_by="9:00").text
    upload(client, city, addresses(EXACT, "1 Mill Ln Northam")).send("Save and plan", service_minutes=70)
    run_planners_jobs()
    run = Run.objects.get()
    assert (run.vans_out, run.unserved) == (2, [])
    assert 8 * 60 < run.back_at <= 9 * 60


def test_one_van_without_limits_is_no_fleet(client, tmp_path):
    city = make_northam(tmp_path)
    assert "A day’s customers" in visit(client, "setup-city", city.pk).press("Use these vans").text
    assert not city.vehicles.exists()


def test_service_time_is_asked_for_only_where_nothing_gives_it_and_is_offered_again(client):
    city = create_city(
        "Leeds", [Place("depot", lat=51.5, lon=-0.1), Place("S", lat=51.52, lon=-0.1, service_minutes=9)]
    )
    rows = "id,lat,lon\nA,51.51,-0.12\nB,51.51,-0.11\nS\n"
    upload(client, city, rows).send("Save only", service_minutes=4)
    assert [place.service_minutes for place in city.lists.get().places()] == [4, 4, 9]
    assert upload(client, city, rows).values["service_minutes"] == ["4"]
    own = upload(client, city, "id,lat,lon,service_minutes\nA,51.51,-0.12,0\n")
    assert "service_minutes" not in own.values
    own.send("Save only")
    assert city.lists.latest("pk").places()[0].service_minutes == 0
    day = Caller(client).upload(f"/cities/{city.pk}/lists", rows, service_minutes=6)
    assert [place["service_minutes"] for place in day["places"]] == [6, 6, 9]


@pytest.mark.parametrize(
    ("heading", "yesterday", "today"),
    [("id", "A-1042", "A-1107"), ("id", "7", "12"), ("id", "x7kq2m", "9fzzp1"), ("Order no", "W55", "2026/18")],
)
def test_a_remembered_address_does_not_bring_back_yesterdays_order_number(client, city, heading, yesterday, today):
    first = upload(client, city, f"{heading},address\n{yesterday},Quay Parade 3\n")
    first.press("Use these positions", **{"point-2": "51.51, -0.12"}).send("Save only")
    upload(client, city, f"{heading},address\n{today},Quay Parade 3\n").send("Save only")
    (place,) = city.lists.latest("pk").places()
    assert (place.id, place.lat, place.extra) == (today, 51.51, {})
    assert city.sites.filter(key=place.site_id, address="Quay Parade 3").exists()


def city_picked(client, text, **form):
    arrive(client.post(reverse("upload"), {"city": "file", "file": file(text)} | form))
    return Upload.objects.latest("pk").city


@pytest.fixture
def paris():
    return create_city("Paris", CITIES["paris"].sites(3))


def test_positions_ids_or_addresses_tell_the_city(client, city, tmp_path):
    northam, paris = make_northam(tmp_path, depot=None), create_city("Paris", CITIES["paris"].sites(3))
    assert city_picked(client, IN_LONDON) == city
    assert city_picked(client, "id,lat,lon\nA,2.35,48.86\n") == paris
    assert city_picked(client, "id\nL001\nL002\n") == city
    assert city_picked(client, "id\nP001\nP002\n") == paris
    assert city_picked(client, addresses(EXACT, GUESS)) == northam
    assert city_picked(client, "id,lat,lon\nA,0.05,0.004\n") == northam
    assert city_picked(client, "id,lat,lon\nA,59.9,10.7\n") is None


def test_the_file_overrules_the_last_used_city_but_not_a_chosen_one(client, city, paris):
    assert city_picked(client, IN_LONDON, city=paris.pk, offered=paris.pk) == city
    assert city_picked(client, IN_LONDON, city=paris.pk, offered=city.pk) == paris
    assert city_picked(client, IN_LONDON, city="", offered=city.pk) is None


def test_the_planners_own_city_comes_before_the_demos(client, city):
    demo = create_city("London (demo)", CITIES["london"].sites(0))
    City.objects.filter(pk=demo.pk).update(is_demo=True)
    city.sites.filter(key="depot").update(lat=51.7)
    assert city_picked(client, IN_LONDON) == city
