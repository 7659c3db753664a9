import pytest

from tests.day.planner import Planner, two_vans, two_vans_out
from tests.driving.street import Clock, Phone, street_day, tap_at

pytestmark = pytest.mark.django_db


def test_a_cancellation_and_a_gate_code_reach_the_phone_with_no_new_plan():
    planner, red, _ = two_vans_out()
    planner.call("post", "cancel", {"id": "a"})
    planner.edit("b", extra={"Gate code": "1234"})
    day = red.day()
    assert day["news"] == ["Cancelled: Shop a.", "Shop b: Gate code is now 1234."]
    assert [(stop["id"], stop["extras"]) for stop in day["stops"]] == [("b", [["Gate code", "1234", ""]]), ("c", [])]


def test_the_phone_navigates_to_a_new_position_at_once():
    planner, red, _ = two_vans_out()
    planner.edit("b", lat=51.525, lon=0.002)
    assert "51.525" in red.day()["stops"][1]["navigation_url"]
    assert red.day()["news"] == ["Shop b has moved on the map."]


def test_the_planner_sees_who_has_not_heard_until_the_driver_confirms():
    planner, red, _ = two_vans_out()
    planner.call("post", "cancel", {"id": "a"})
    assert planner.call("get", "news")["unheard"] == [
        {"vehicle": "red", "changes": ["Cancelled: Shop a."], "on_the_phone": False}
    ]
    read = red.day()["edition"]
    assert planner.call("get", "news")["unheard"][0]["on_the_phone"] is True
    planner.call("post", "cancel", {"id": "b"})
    red.day()
    red.tap("08:02", "heard", edition=read)
    assert planner.unheard() == {"red": ["Cancelled: Shop b."]}
    planner.call("post", "news/told", {"vehicle": "red"})
    assert planner.unheard() == {}


def test_a_drivers_own_ticks_are_no_news():
    planner, red, _ = two_vans_out()
    red.tap("08:20", "arrived", "b")
    key = red.tap("08:25", "done", "b")
    red.tap("08:26", "undo", undoes=key)
    red.tap("08:40", "failed", "c")
    assert (red.day()["news"], planner.unheard()) == ([], {})


def test_a_phone_that_never_opened_its_link_is_named():
    planner = Planner(day := street_day("ab"))
    assert planner.call("get", "news")["never_opened"] == ["van"]
    Phone(day).day()
    assert planner.call("get", "news")["never_opened"] == []


def test_the_link_of_a_dropped_van_ticks_nothing_and_can_be_revoked():
    planner, red, blue = two_vans()
    seal = red.day()["stops"][0]["seal"]
    planner.change("a>blue", "b>blue", "c>blue")
    Clock.set("08:10")
    assert list(red.send(tap_at("08:10", "done", "a", seal=seal))["refused"].values()) == [
        "This van has no stops in the plan. Ring your planner."
    ]
    assert "a" in planner.ahead()["blue"]
    assert [link["vehicle"] for link in planner.call("get", "links")] == ["blue", "red"]
    planner.call("post", "links/revoke", {"vehicle": "red"})
    assert (red.get().status_code, blue.get().status_code) == (401, 200)


def test_a_moved_stop_can_be_ticked_only_by_a_phone_that_had_not_heard():
    planner, red, _ = two_vans_out()
    before = red.day()
    seal = before["stops"][2]["seal"]
    planner.change("c>blue", handover="van")
    red.day()
    Clock.set("08:30")
    assert red.send(tap_at("08:30", "done", "c", seal=seal))["refused"]
    assert not red.send(tap_at("08:30", "done", "c", seal=seal, edition=before["edition"]))["refused"]
    assert planner.ahead() == {"red": list("ab"), "blue": list("def")}


def test_a_dropped_van_that_set_out_unawares_loses_no_tap():
    planner, red, _ = two_vans()
    planner.change("a>blue", "b>blue", "c>blue")
    red.tap("08:00", "left", edition=0)
    assert planner.ahead() == {"red": list("abc"), "blue": list("def")}
