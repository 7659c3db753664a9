import pytest

from routing.engine.model.place import Place
from routing.services.lists.customers import add_customer, remove_customer
from routing.services.lists.details import unusable
from tests.day.planner import two_vans_out
from tests.driving.street import tap_at
from tests.outcomes.days import day_with_a_failure, driven_later, next_list, orders, tick


def offered(planner):
    offers = planner.call("get", "carry-over")["offers"]
    return {each["key"]: "".join(order["id"] for order in each["orders"]) for each in offers}


def take_all(planner, **fields):
    planner.call("post", "carry-over", {"take": list(offered(planner)), **fields})
    planner.day.refresh_from_db()
    return {place.id: place for place in planner.day.places()}


def closed_day(**changes):
    planner, _, _ = day_with_a_failure(**changes)
    planner.call("post", "close")
    return planner


def test_failed_and_unserved_orders_are_offered_once_the_day_is_closed():
    tuesday, _, _ = day_with_a_failure()
    add_customer(tuesday.day, Place("g", site_id="a"))
    wednesday = next_list(tuesday)
    assert (offered(wednesday), wednesday.call("get", "carry-over")["still_on_the_road"]) == ({}, [tuesday.day.pk])
    tuesday.call("post", "close")
    assert list(offered(wednesday).values()) == ["b", "g"]
    tick(tuesday, "failed", "c")
    tick(tuesday, "done", "b")
    assert list(offered(wednesday).values()) == ["c", "g"]


def test_an_order_is_taken_once_and_comes_back_if_that_list_is_deleted():
    tuesday = closed_day()
    wednesday, thursday = next_list(tuesday), next_list(tuesday, days=2)
    keys = list(offered(thursday))
    assert take_all(wednesday)["b"].extra == {"Carried over": "From 4 March, failed: Nobody in"}
    assert offered(wednesday) == offered(thursday) == {}
    for planner in (wednesday, thursday):
        assert "not on offer" in planner.call("post", "carry-over", {"take": keys}, 409)["detail"]
    assert orders(tuesday)["b"]["carried_to"] == wednesday.day.pk
    assert "carried over to Wednesday" in tuesday.call("post", "reopen", expect=409)["detail"]
    wednesday.call("delete", f"/api/lists/{wednesday.day.pk}")
    assert list(offered(thursday)) == keys


def test_an_order_that_was_declined_or_removed_can_be_offered_again():
    tuesday = closed_day()
    wednesday = next_list(tuesday)
    assert wednesday.call("post", "carry-over", {"decline": list(offered(wednesday))})["offers"] == []
    assert orders(tuesday)["b"]["carried_over"] == "declined"
    tuesday.call("post", "offer-again", {"id": "b"})
    assert "b" in take_all(wednesday)
    tuesday.call("post", "offer-again", {"id": "b"}, 409)
    remove_customer(wednesday.day, "b")
    assert orders(tuesday)["b"]["carried_over"] == "removed"
    tuesday.call("post", "offer-again", {"id": "b"})
    assert list(offered(wednesday).values()) == ["b"]


def test_an_order_waits_over_a_holiday_but_not_for_a_list_that_is_past(clock):
    tuesday = closed_day()
    clock.set("99:00")
    assert (len(offered(next_list(tuesday, days=60))), offered(next_list(tuesday))) == (1, {})


def test_a_clashing_id_is_changed_and_keeps_its_travel_times():
    wednesday = next_list(closed_day(b={"vehicle": "red", "ready": 400}), "bc")
    (offer,) = wednesday.call("get", "carry-over")["offers"]
    assert offer["maybe_listed"] and offer["orders"][0]["changes"] == ["The id b is in use, so it becomes b-2."]
    places = take_all(wednesday)
    assert (list(places), places["b-2"].vehicle, places["b-2"].ready) == (["b", "c", "b-2"], "red", None)
    assert unusable(wednesday.day) == []


@pytest.mark.parametrize(
    ("window", "start", "keep", "expected"),
    [
        ((480, 600), 480, True, (480, 600)),
        ((480, 600), 480, False, (None, None)),
        ((480, 600), 720, True, (None, None)),
        ((None, 25 * 60), 22 * 60, True, (None, 25 * 60)),
        ((None, 33 * 60), 480, True, (None, 540)),
    ],
)
def test_a_window_keeps_its_time_of_day_unless_that_is_over(window, start, keep, expected):
    tuesday = closed_day(b={"window_start": window[0], "window_end": window[1]})
    place = take_all(next_list(tuesday, start=start), keep_windows=keep)["b"]
    assert (place.window_start, place.window_end) == expected


def test_a_pair_goes_together_unless_its_goods_were_collected():
    tuesday, red, blue = two_vans_out(b={"pickup_from": "a"}, e={"pickup_from": "d"})
    red.tap("08:10", "failed", "a")
    blue.tap("08:45", "done", "d")
    blue.tap("09:00", "failed", "e")
    tuesday.call("post", "close")
    wednesday = next_list(tuesday, "a")
    assert list(offered(wednesday).values()) == ["ab", "e"]
    assert {key: place.pickup_from for key, place in take_all(wednesday).items()} == {
        "a": "",
        "a-2": "",
        "b": "a-2",
        "e": "",
    }


def test_a_late_tap_shows_that_a_carried_order_was_served_after_all(clock):
    tuesday, red, _ = day_with_a_failure()
    clock.set("31:00")
    wednesday = next_list(tuesday)
    take_all(wednesday)
    red.send(tap_at("09:00", "done", "b"))
    assert wednesday.call("get", "carry-over")["served_after_all"] == ["b"]
    wednesday.call("post", "cancel", {"id": "b"})
    assert wednesday.call("get", "carry-over")["served_after_all"] == []


def test_an_undecided_order_lapses_after_four_weeks_of_driving_and_says_so():
    tuesday = closed_day()
    later = next_list(tuesday, days=40)
    driven_later(tuesday, 28)
    assert (len(offered(later)), orders(tuesday)["b"]["carried_over"]) == (1, "waiting")
    driven_later(tuesday, 29)
    assert (len(offered(later)), orders(tuesday)["b"]["carried_over"]) == (0, "lapsed")
