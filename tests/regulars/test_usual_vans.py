from dataclasses import replace

import pytest

from routing.engine.model.place import Place
from routing.engine.settings import Settings
from routing.jobs import wait_for
from routing.models import Job, Run, Site
from routing.services.lists.details import create_list
from routing.services.plans.chosen import status_of
from routing.services.plans.runs import start_from, start_runs
from routing.services.regulars.planning import given_to
from routing.services.regulars.recognising import Recogniser
from tests.day.planner import VANS, Planner
from tests.driving.street import Phone, shop, street_day, tap_at
from tests.factories import HOSTILE_NAMES
from tests.fleets import solved
from tests.pages.reading import text_of, url
from tests.regulars.days import drive, next_morning, planned, regulars_of, usual

pytestmark = pytest.mark.django_db


@pytest.fixture
def city():
    """Yesterday, red served a and blue served b."""
    day = street_day({"red": "a", "blue": "b"}, VANS)
    drive(day, {"red": "a", "blue": "b"})
    return day.city


def another_day(city, *places, days=1):
    return create_list(city, "Next", places or [shop("a"), shop("b")], next_morning(days))


def driven_as(city, days=1, **orders):
    day = another_day(city, *map(shop, "".join(orders.values())), days=days)
    solved(start_runs(day, [Settings("manual")], initial={van: list(keys) for van, keys in orders.items()})[0])
    return day, drive(day, orders)


def test_one_day_with_a_stand_in_changes_nothing_and_two_do(city):
    driven_as(city, red="a")
    driven_as(city, blue="a")
    assert usual(city) == {"Shop a": "red", "Shop b": "blue"}
    driven_as(city, blue="a")
    assert usual(city)["Shop a"] == "blue"


def test_a_plan_that_was_not_driven_or_a_tick_that_was_undone_teaches_nothing(city):
    planned(another_day(city, shop("c")))
    day, taps = driven_as(city, red="de")
    Phone(day, "red").send(tap_at("00:00", "undo", undoes=taps["d"]))
    assert usual(city).keys() == {"Shop a", "Shop b", "Shop e"}


def test_a_place_is_forgotten_after_eight_weeks_of_driving_elsewhere(city):
    driven_as(city, days=56, red="a")
    assert usual(city) == {"Shop a": "red"}


def test_a_day_with_one_unnamed_van_teaches_nothing():
    day = street_day("ab")
    drive(day, {"van": "ab"})
    assert usual(day.city) == {}


def test_an_order_is_recognised_by_its_site_or_address_and_not_by_its_number(city):
    key_of = Recogniser(city).key_of
    assert key_of(Place("17", site_id="a", lat=1, lon=1)) == key_of(Place("a")) == key_of(replace(shop("a"), id="9"))
    assert key_of(replace(shop("b"), id="a")) == key_of(shop("b")) != key_of(shop("a"))
    here, again = Place("1", "", "12 High Street", 51.0, 0.0), Place("2", "", "12 high st", 51.0001, 0.0)
    assert key_of(here) == key_of(again)
    assert key_of(here) != key_of(replace(again, address="14 High Street"))
    assert key_of(replace(here, address="High Street")) != key_of(replace(again, address="High Street"))


def test_the_lists_own_van_wins_and_a_van_that_stays_in_is_nobodys(city):
    assert given_to(planned(another_day(city))) == {"a": "red", "b": "blue"}
    run = planned(another_day(city, shop("a", usual_vehicle="blue"), shop("b")))
    assert given_to(run) == {"b": "blue"} and run.orders().keys() == {"blue"}
    assert given_to(planned(another_day(city), vehicles=["red"])) == {}


def test_learning_changes_no_run_and_outdates_no_plan(city):
    run = planned(tomorrow := another_day(city))
    driven_as(city, red="b", blue="a")
    assert usual(city) == {"Shop a": "blue", "Shop b": "red"}
    assert not status_of(run).outdated
    assert given_to(run) == given_to(start_from(run, Settings(iterations=10))) == {"a": "red", "b": "blue"}
    again = planned(tomorrow)
    assert again.scenario == run.scenario and given_to(again) == {"a": "blue", "b": "red"}


@pytest.mark.parametrize("van", ["red", "blue"])
def test_a_planner_sets_a_van_and_the_next_plan_takes_it(city, client, van):
    key = regulars_of(city)[0]["key"]
    client.post(url("city-regulars", city), {"key": key, "vehicle": van})
    driven_as(city, **{"blue" if van == "red" else "red": "a"})
    assert planned(another_day(city, shop("a"))).orders() == {van: ["a"]}
    assert "Set by a planner" in text_of(client.get(url("city-regulars", city)))


def test_a_place_can_have_no_usual_van_and_can_learn_again(city, client):
    planner, key = Planner(another_day(city)), regulars_of(city)[0]["key"]
    path = f"/api/cities/{city.pk}/regulars/van"
    planner.call("put", path, {"key": key, "vehicle": ""})
    assert given_to(planned(planner.day)) == {"b": "blue"}
    client.post(url("city-regulars", city), {"key": key, "vehicle": "blue", "learn": ""})
    assert usual(city)["Shop a"] == "red"
    assert "green is not a van" in planner.call("put", path, {"key": key, "vehicle": "green"}, 400)["detail"]
    assert "has been to that place" in planner.call("put", path, {"key": "x", "vehicle": "red"}, 400)["detail"]
    Site.objects.filter(key="a").update(details={"usual_vehicle": "blue"})
    assert usual(city)["Shop a"] == "blue"
    assert "Change it there" in planner.call("put", path, {"key": key, "vehicle": "red"}, 400)["detail"]


def test_switched_off_it_still_learns_and_plans_afresh(city, client):
    client.post(url("city-regulars", city), {"switch": "off"})
    driven_as(city, red="c")
    run = planned(day := another_day(city))
    assert given_to(run) == {} and usual(city)["Shop c"] == "red"
    assert "usual van" not in text_of(client.get(url("run-detail", run)))
    assert client.get(f"/api/runs/{run.pk}/regulars").status_code == 404
    assert Planner(day).call("patch", f"/api/cities/{city.pk}/regulars", {"on": True})["on"]
    assert given_to(planned(day))


def test_planning_afresh_gives_the_plan_that_the_cost_was_measured_against(city, client):
    run = planned(another_day(city))
    wait_for(run.regulars.afresh_job)
    keeping = client.get(f"/api/runs/{run.pk}/regulars").json()
    client.post(url("run-afresh", run))
    afresh = solved(Run.objects.first())
    assert (afresh.name, given_to(afresh), afresh.scenario) == ("Without usual vans", {}, run.scenario)
    assert keeping["afresh"]["minutes"] == afresh.minutes == 50
    assert keeping["more_minutes"] == run.minutes - 50
    assert status_of(run).chosen
    assert f"{keeping['plan']['kept']} of 2 on their usual van" in text_of(
        client.get(url("list-detail", run.customer_list))
    )
    run.delete()
    assert not Job.objects.filter(kind="afresh").exists()


def test_names_stay_text(city, client):
    Site.objects.filter(key="a").update(name=" ".join(HOSTILE_NAMES))
    response = client.get(url("city-regulars", city), {"q": "6*7"})
    assert " ".join(HOSTILE_NAMES) in text_of(response) and "Shop b" not in text_of(response)
