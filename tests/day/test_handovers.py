import pytest

from tests.day.planner import two_vans, two_vans_out
from tests.driving.street import Clock, replanned

pytestmark = pytest.mark.django_db
TAKE, GIVE = "handover-1-take", "handover-1-give"


def broken_down():
    planner, red, blue = two_vans_out()
    red.serve("a", "08:10", "08:15")
    Clock.set("08:20")
    planner.call("post", "out-of-service", {"vehicle": "red"})
    return planner, red, blue


def test_goods_change_vans_only_with_a_handover():
    planner, _, _ = two_vans_out()
    assert "The goods for Shop c are on red" in planner.propose("c>blue", expect=400)["detail"]


def test_the_stops_of_a_van_that_broke_down_are_handed_over_where_it_stands():
    planner, red, blue = broken_down()
    assert planner.on_no_van() == dict.fromkeys("bc", "its goods are on red, which is out of service")
    planner.change("b", "c", handover="van")
    ahead = planner.ahead()
    assert ahead["red"] == [GIVE]
    assert ahead["blue"][:2] == ["d", TAKE]
    assert sorted(ahead["blue"][2:]) == list("bcef")
    take = blue.day()["stops"][1]
    assert (take["label"], take["address"], take["time"]) == ("Take over goods from red", "Shop a", "09:15")
    assert take["extras"] == [["Goods for", "Shop b\nShop c", ""]]
    assert red.day()["stops"][-1]["window"] == "from 09:15"
    blue.serve("d", "08:40", "08:45")
    blue.serve(TAKE, "09:15", "09:20")
    assert sorted(planner.ahead()["blue"]) == list("bcef")
    assert planner.ahead()["red"] == []


def test_a_search_keeps_a_handover_before_its_stops():
    planner, _, _ = broken_down()
    planner.change("b", "c", handover="van")
    replanned(planner.day)
    assert planner.ahead()["blue"][:2] == ["d", TAKE]
    assert planner.ahead()["red"] == [GIVE]
    assert planner.on_no_van() == {}


def test_a_handover_that_fails_leaves_the_stops_with_their_goods():
    planner, _, blue = two_vans_out()
    planner.change("c>blue", handover="van")
    blue.tap("08:05", "failed", TAKE)
    assert planner.ahead() == {"red": list("abc"), "blue": list("def")}


def test_goods_that_were_handed_over_cannot_be_sent_back_by_undo():
    planner, red, _ = two_vans_out()
    planner.change("c>blue", handover="van")
    red.tap("08:05", "done", GIVE)
    assert planner.ahead()["blue"][0] == TAKE
    assert "the goods are on blue" in planner.call("post", "plan/undo", expect=409)["detail"]


def test_by_way_of_the_depot_the_receiver_comes_after_the_giver():
    planner, red, blue = two_vans_out()
    red.serve("a", "08:10", "08:15")
    planner.change("c>blue", handover="depot")
    assert planner.ahead()["red"] == [GIVE, "b"]
    order = planner.ahead()["blue"]
    assert order.index(TAKE) < order.index("c")
    assert next(stop for stop in blue.day()["stops"] if stop["id"] == TAKE)["window"] == "from 08:30"


def test_goods_for_a_late_order_are_fetched_at_the_depot():
    planner, red, _ = two_vans_out({"red": "ab", "blue": "ef"})
    red.serve("a", "08:10", "08:15")
    planner.call("post", "customers", {"id": "c", "loads": {"kg": 5}})
    assert planner.call("get", "placements", {"id": "c"})[0]["goods_from"] == ""
    planner.change("c>red")
    assert planner.ahead()["red"][0] == TAKE
    assert red.day()["stops"][1]["label"] == "Fetch goods at the depot"


def test_cancelling_its_only_order_calls_a_handover_off():
    planner, red, blue = two_vans_out()
    planner.change("c>blue", handover="van")
    red.day(), blue.day()
    planner.call("post", "cancel", {"id": "c"})
    assert planner.ahead() == {"red": list("ab"), "blue": list("def")}
    assert "No longer needed: Hand goods over to blue." in red.day()["news"]


def test_the_goods_of_an_order_that_the_morning_left_on_no_van_are_at_the_depot():
    planner, red, _ = two_vans()
    planner.call("post", "out-of-service", {"vehicle": "blue"})
    planner.change()
    red.tap("08:00", "left")
    assert planner.call("get", "placements", {"id": "d"})[0]["goods_from"] == ""
