"""What Home and a list's page show of a day with several vans."""

from dataclasses import replace

import pytest

from routing.engine.model.clock import clock
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.services.cities.vehicles import choose_vans, save_vehicles
from routing.services.plans.runs import start_runs
from routing.services.plans.van_days import open_van_day
from tests.factories import make_city, make_list
from tests.fleets import make_fleet_run, solved
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def test_a_vans_tour_opened_as_a_day_leaves_the_plan_on_home(client):
    run = make_fleet_run()
    name = solved(open_van_day(run, "red")).customer_list.name
    home = client.get(url("home"))
    assert (home.context["best"], name in text_of(home)) == (run, False)
    assert name in text_of(client.get(url("lists")))


def test_several_vans_have_one_button_to_plan_them(client):
    day = make_list(make_city())
    assert "Plan with these vans" in text_of(client.get(url("list-detail", day)))
    choose_vans(day, 3)
    text = text_of(client.get(url("list-detail", day)))
    assert "Plan with these vans" not in text
    assert text.index("Number of vans") < text.index("Plan the tours")


def test_a_list_says_when_its_first_van_leaves(client):
    day = make_list(make_city())
    assert f"Starts at {clock(day.start)}" in text_of(client.get(url("list-detail", day)))
    save_vehicles(day.city, [Vehicle("early", shift_start=330), Vehicle("usual")])
    assert "First shift at 05:30" in text_of(client.get(url("list-detail", day)))
    solved(start_runs(day, [Settings(iterations=10)])[0])
    assert "2 vans from 05:30" in text_of(client.get(url("compare", day)))


def test_loads_in_a_city_without_vans_are_said_to_limit_nothing(client):
    day, hint = make_list(make_city()), "nothing limits what a van takes"
    assert hint not in text_of(client.get(url("list-detail", day)))
    day.set_places([replace(place, loads={"kg": 20}) for place in day.places()])
    day.save()
    assert hint in text_of(client.get(url("list-detail", day)))
    save_vehicles(day.city, [Vehicle("van", {"kg": 900})])
    assert hint not in text_of(client.get(url("list-detail", day)))
