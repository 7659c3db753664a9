"""Windows are read for the first van's shift, whatever the list's start."""

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.services.cities.vehicles import save_vehicles
from routing.services.driving.day import chosen_day
from routing.services.plans.chosen import chosen_run
from tests.driving.street import Phone, minutes, replanned, street_day
from tests.factories import make_city
from tests.pages.forms import upload

pytestmark = pytest.mark.django_db

NIGHT = [Vehicle("red", shift_start=minutes("22:00"))]


def test_a_window_at_one_is_tonights_for_a_shift_from_ten():
    day = street_day({"red": "ab"}, NIGHT, b={"window_start": 60, "window_end": 120})
    stop = chosen_run(day).tours[0]["stops"][2]
    assert (stop["departure_minutes"], stop["late_minutes"]) == (minutes("25:05"), 0)
    assert chosen_day(day).places["b"].window_start == minutes("25:00")


@pytest.mark.parametrize(("vans", "warned"), [(NIGHT, False), ([], True)])
def test_the_preview_reads_windows_for_the_citys_vans(client, vans, warned):
    city = make_city()
    save_vehicles(city, vans)
    preview = upload(client, city, "id,window_start,window_end\nL001,01:00,02:00\n")
    assert ("before the start" in preview.text) == warned


def test_a_missed_window_is_not_moved_to_tomorrow_by_a_late_replan():
    day = street_day({"red": "ab"}, [Vehicle("red")], b={"window_end": minutes("09:00")})
    Phone(day, "red").serve("a", "21:30", "21:35")
    assert replanned(day).tours[0]["stops"][1]["late_minutes"] > 12 * 60
