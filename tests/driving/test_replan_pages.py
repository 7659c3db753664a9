import pytest

from routing.engine.model.vehicle import Vehicle
from routing.maps.tours import plan_map
from routing.views.plans.timetable import rows_of
from tests.driving.street import Phone, replanned, street_day
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


def test_the_stop_that_a_van_goes_on_from_is_not_marked_as_a_depot():
    day = street_day()
    Phone(day).serve("a", "08:10", "08:15")
    run = replanned(day)
    pins = drawing_of(plan_map(run))["tour"]["stops"]
    assert {pin["id"]: pin["letter"] for pin in pins if not pin["number"]} == {"a": "S", "depot": "D"}
    assert [row.mark for row in rows_of(run.tours[0])] == list("S123D")


def test_the_load_of_that_stop_is_not_warned_of_and_home_links_to_today_once(client):
    day = street_day({"red": "ab"}, [Vehicle("red", {"kg": 40})], a={"loads": {"kg": 10}}, b={"loads": {"kg": 10}})
    Phone(day, "red").serve("a", "08:10", "08:15")
    assert "not carried" not in text_of(client.get(url("run-detail", replanned(day))))
    home = text_of(client.get(url("home")))
    assert ("Follow today" in home, "Follow the whole day" in home) == (True, False)
