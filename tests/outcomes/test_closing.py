import pytest

from routing.engine.model.vehicle import Vehicle
from routing.services.driving.closed import is_closed
from tests.day.planner import Planner, two_vans
from tests.driving.street import Phone, street_day, tap_at
from tests.outcomes.days import day_with_a_failure, orders, results, tick


def test_yesterday_is_closed_in_the_morning_and_forecasts_nothing(clock):
    planner, red, _ = day_with_a_failure(c={"window_end": 600})
    clock.set("23:59")
    assert planner.call("get", "today")["vans"][0]["stops"][2]["late_minutes"] > 0
    clock.set("31:00")
    today = planner.call("get", "today")
    assert (today["closed"], today["now"]) == (True, None)
    assert {(van["state"], van["finish"], van["delay_minutes"]) for van in today["vans"]} == {("closed", None, 0)}
    assert {(stop["expected"], stop["late_minutes"]) for van in today["vans"] for stop in van["stops"]} == {(None, 0)}
    assert results(planner) == {"a": "done", "b": "failed"} | dict.fromkeys("cdef", "not reported")
    phone = red.day()
    assert {stop["time"] for stop in (phone["start"], *phone["stops"], phone["end"])} == {""}


def test_a_night_shift_stays_open_while_its_driver_ticks(clock):
    day = street_day(start="22:00")
    phone = Phone(day)
    phone.tap("22:00", "left")
    phone.tap("27:00", "done", "a")
    clock.set("29:59")
    assert not is_closed(day)
    phone.tap("30:01", "done", "b")
    assert is_closed(day)
    assert results(Planner(day))["b"] == "done"


def test_a_list_that_nobody_drove_can_still_be_planned_later(clock):
    planner, _, _ = two_vans()
    clock.set("99:00")
    planner.change("a>blue")
    assert not planner.call("get", "outcomes")["closed"]


def test_a_closed_day_takes_no_change_until_it_is_reopened():
    planner, red, _ = day_with_a_failure()
    planner.change({"stop": "f", "vehicle": "blue", "before": "e"})
    proposal = planner.propose("b>red")
    assert planner.call("post", "close")["closed"]
    refusals = [
        planner.send(proposal, 409),
        planner.propose("b>red", expect=409),
        planner.call("post", "replan", expect=409),
        planner.call("post", "plan/undo", expect=409),
        planner.call("post", "cancel", {"id": "c"}, 409),
        planner.call("post", "out-of-service", {"vehicle": "red"}, 409),
    ]
    assert all("closed" in each["detail"] for each in refusals)
    assert red.day()["news"] == ["This day is closed. Tick only what you have already done."]
    assert not planner.call("post", "reopen")["closed"]
    assert red.day()["news"][-1] == "This day is open again."
    planner.send(proposal)
    assert results(planner)["b"] == "open"


def test_a_day_cannot_be_closed_before_it_begins_or_reopened_once_its_links_expire(clock):
    planner, red, _ = two_vans()
    clock.set("-2:00")
    assert "has not begun" in planner.call("post", "close", expect=400)["detail"]
    red.tap("08:00", "left")
    clock.set("32:00")
    assert "expired" in planner.call("post", "reopen", expect=409)["detail"]


@pytest.mark.parametrize("sent", ["10:00", "80:00"])
def test_a_tap_that_is_sent_after_the_close_counts_with_its_time(clock, sent):
    planner, red, _ = day_with_a_failure()
    clock.set("09:00")
    planner.call("post", "close")
    clock.set(sent)
    answer = red.send(tap_at("08:45", "done", "c"))
    assert answer["refused"] == {}
    assert bool(answer["day"]["stops"]) == (sent == "10:00")
    assert (results(planner)["c"], orders(planner)["c"]["ended"]) == ("done", "08:45:00")
    assert is_closed(planner.day)


@pytest.mark.parametrize(("made", "sent"), [("32:01", "33:00"), ("08:45", "200:00")])
def test_an_expired_link_takes_no_new_tap_and_none_after_a_week(clock, made, sent):
    planner, red, _ = day_with_a_failure()
    clock.set(sent)
    body = {"taps": [tap_at(made, "done", "c")]}
    assert red.client.post("/api/driver/taps", body, content_type="application/json").status_code == 401
    assert results(planner)["c"] == "not reported"


def test_a_planners_tick_is_marked_is_news_and_can_be_undone():
    planner, red, _ = day_with_a_failure()
    made = tick(planner, "done", "c", note="By telephone")
    assert [orders(planner)["c"][name] for name in ("result", "by_planner", "ended")] == ["done", True, None]
    assert planner.unheard() == {"red": ["Your planner has ticked Shop c as done."]}
    assert (red.day()["ticks"][-1]["stop"], planner.ahead()["red"]) == ("c", [])
    planner.call("delete", f"ticks/{made['id']}")
    assert red.day()["news"][-1] == "No longer ticked: Shop c as done."
    assert planner.ahead()["red"] == ["c"]
    planner.call("delete", f"ticks/{orders(planner)['a']['tick_id']}", expect=400)


def test_ticking_a_forgotten_stop_leaves_the_van_where_it_is(clock):
    planner, _, blue = day_with_a_failure()
    blue.tap("09:00", "arrived", "e")
    clock.set("09:02")
    tick(planner, "done", "d")
    van = planner.call("get", "today")["vans"][1]
    assert (van["state"], [stop["state"] for stop in van["stops"]]) == ("stopped", ["done", "arrived", "open"])


def test_a_planner_completes_a_closed_day_without_opening_it(clock):
    planner, _, _ = day_with_a_failure()
    clock.set("60:00")
    tick(planner, "done", "c", time="08:50")
    tick(planner, "failed", "d")
    tick(planner, "finished", vehicle="red", time="09:30")
    report = planner.call("get", "outcomes")
    assert (report["closed"], report["totals"]["driven_minutes"], orders(planner)["c"]["ended"]) == (
        True,
        90,
        "08:50:00",
    )


def test_the_drivers_late_tap_gives_the_time_of_what_the_planner_ticked(clock):
    planner, red, _ = day_with_a_failure()
    tick(planner, "done", "c")
    red.tap("08:50", "done", "c")
    assert [orders(planner)["c"][name] for name in ("by_planner", "ended")] == [False, "08:50:00"]


@pytest.mark.parametrize(
    ("asked", "status", "message"),
    [
        ({"kind": "failed", "stop": "a"}, 409, "Shop a is ticked as done already."),
        ({"kind": "done", "stop": "x"}, 400, "x is on no van"),
        ({"kind": "done", "stop": "c", "time": "11:00"}, 400, "11:00 is still to come"),
        ({"kind": "done", "stop": "c", "time": "soon"}, 400, "soon"),
        ({"kind": "left", "vehicle": "red"}, 409, "red has left already."),
        ({"kind": "finished", "vehicle": "green"}, 400, "green is not a van"),
    ],
)
def test_a_tick_that_cannot_be_is_refused(asked, status, message):
    planner, _, _ = day_with_a_failure()
    assert message in tick(planner, expect=status, **asked)["detail"]


def test_a_time_after_midnight_belongs_to_the_night_shift(clock):
    planner = Planner(street_day({"red": "ab"}, [Vehicle("red")], start="22:00"))
    clock.set("26:00")
    tick(planner, "done", "a", time="00:30")
    assert planner.day.ticks.get().minutes == 24.5 * 60
