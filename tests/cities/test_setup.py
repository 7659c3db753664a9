"""Set up my city, and telling a list's city from the list."""

import pytest
from django.urls import reverse

from routing.jobs import run_pending
from routing.models import City, Upload
from routing.services.cities.saving import create_city
from routing.traffic.demo import CITIES
from tests.northam import EXACT, GUESS, QUESTION, addresses, extract_in, make_northam, point
from tests.pages.forms import arrive, file, visit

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
    assert "A day’s customers" in question.press(next(label for label in question.buttons if "Southam" in label)).text
    assert (city.depot().lat, city.depot().lon) == point(0.5, 0.01)
    again = visit(client, "setup-city", city.pk, step="depot")
    assert "placed by a guess" in again.press("Use this depot", **{"point-depot": GUESS}).text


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
