"""The forms and questions of a travel-time table, through the upload page."""

import json

import pytest

from routing.engine.model.place import Place
from routing.services.cities.saving import create_city
from routing.services.profiles.sources import source_for
from tests.pages.forms import file
from tests.profiles.test_pages import create, newest

pytestmark = pytest.mark.django_db

SITES = [Place("depot", "Yard", lat=48.85, lon=2.35), Place("z", "Mill", lat=48.86, lon=2.35), Place("a", "Quay")]


def minutes_to_the_mill():
    return source_for(newest().traffic).travel(SITES[:2]).times.minutes(0, 1, 480)


def test_the_day_is_chosen_by_a_button_and_names_are_matched_to_sites(client):
    rows = "Yard,Mill,Mon,9\nMill,Yard,Mon,9\nYard,Mill,Sat,4\nMill,Yard,Sat,4\n"
    page = create(client, create_city("Paris", SITES), "table", file=file("from,to,weekday,minutes\n" + rows))
    page.press("Read Sat")
    assert minutes_to_the_mill() == 4


def test_a_routers_json_is_read_in_the_order_of_the_citys_sites(client):
    answer = json.dumps({"code": "Ok", "durations": [[0, 180, 600], [190, 0, 500], [610, 510, 0]]})
    page = create(client, create_city("Paris", SITES), "table", file=file(answer, "table.json"))
    assert "order: depot, z and a" in page.text
    assert minutes_to_the_mill() == 3
