"""What Home and a list's page show of a day with several vans."""

import pytest

from routing.services.van_days import open_van_day
from routing.services.vehicles import choose_vans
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
