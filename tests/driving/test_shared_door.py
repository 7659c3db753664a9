from dataclasses import replace

from routing.engine.settings import Settings
from routing.services.day.gate import choose
from routing.services.plans.runs import start_runs
from tests.driving.street import Phone, arrivals, minutes, progress, set_customers, shop, street_day
from tests.fleets import solved


def test_a_second_order_at_one_door_needs_no_set_up_on_the_road_either():
    day = street_day("ab")
    first = shop("a", setup_minutes=10)
    second = replace(first, id="a2", site_id="a", window_end=minutes("08:30"))
    set_customers(day, [first, second, shop("b")])
    choose(solved(start_runs(day, [Settings("manual")], initial=["a", "a2", "b"])[0]))
    assert arrivals(day) == {"a": "08:10", "a2": "08:25", "b": "08:40"}
    phone = Phone(day)
    phone.serve("a", "08:10", "08:25")
    phone.tap("08:25", "arrived", "a2")
    assert arrivals(day)["b"] == "08:40"
    assert [visit.late for visit in progress(day).visits] == [0, 0, 0]
