from dataclasses import replace

import pytest

from routing.engine.errors import InputError
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Replan, Run, Tick
from routing.services.cities.vehicles import choose_vans
from routing.services.day.gate import choose
from routing.services.day.replan import replan
from routing.services.driving.progress import today_of
from routing.services.plans.chosen import chosen_run, status_of
from routing.services.plans.runs import start_from
from tests.driving.street import (
    TWO_TOURS,
    Phone,
    arrivals,
    minutes,
    progress,
    replanned,
    set_customers,
    shop,
    states,
    street_day,
)
from tests.fleets import solved
from tests.pages.reading import text_of, url

VANS = [Vehicle("red"), Vehicle("blue")]
LUNCH = {"break_minutes": 30, "break_start": minutes("08:30"), "break_end": minutes("09:00")}


def vans_of(run):
    return {van.id: van for van in run.scenario.fleet().vehicles}


def unserved(day):
    return {place.id: reason for place, reason in today_of(day).unserved}


def test_one_van_goes_on_from_its_stop_and_saves_a_window(client):
    day = street_day(d={"window_end": minutes("09:30")})
    phone, first = Phone(day), chosen_run(day)
    stored = Run.objects.filter(pk=first.pk).values().get()
    phone.serve("a", "08:50", "09:00")
    assert [visit.place.id for visit in progress(day).late] == ["d"]
    run = replanned(day, chosen=False)
    assert (chosen_run(day), phone.stops()) == (first, "abcd")
    both = "1 h 25 min → 1 h 25 min All done at 10:25 → 10:25 Late stops 1 → 0 Late by, in all 10 min → 0 min"
    assert both in text_of(client.get(url("today", day)))
    client.post(url("run-choose", run))
    assert (phone.stops()[:2], arrivals(day)["d"], progress(day).late) == ("ad", "09:30", [])
    assert not status_of(run).outdated
    assert "Shop a Done" in text_of(client.get(url("run-sheet", run)))
    assert Run.objects.filter(pk=first.pk).values().get() == stored
    for page in (
        url("home"),
        url("list-detail", day),
        url("compare", day),
        url("run-detail", run),
        url("run-adjust", run),
    ):
        assert "Out of date" not in text_of(client.get(page))
    assert client.get(f"/api/runs/{run.pk}").json()["status"]["outdated"] is False


def test_a_van_on_its_way_keeps_that_stop_as_its_next(clock, client):
    day = street_day()
    phone = Phone(day)
    phone.tap("08:15", "done", "a")
    clock.set("08:20")
    run = replanned(day)
    van = vans_of(run)["van"]
    assert (van.start, van.shift_start, sorted(run.order())) == ("b", minutes("08:30"), ["c", "d"])
    assert (states(day)[:2], arrivals(day)["b"]) == ([("a", "done"), ("b", "open")], "08:25")
    assert "Still to do" in text_of(client.get(url("run-sheet", run)))


def test_a_replan_can_be_adjusted_and_replanned_and_loses_no_stop(client):
    day = street_day("abcde")
    phone = Phone(day)
    phone.tap("08:15", "done", "a")
    adjusted = solved(start_from(replanned(day), Settings("manual"), {"van": list("cbde")}))
    assert (chosen_run(day), phone.stops(), status_of(adjusted).outdated) == (adjusted, "acbde", False)
    wrong = phone.tap("08:40", "done", "c")
    second = replanned(day)
    assert (phone.stops()[:2], sorted(second.order()), status_of(second).outdated) == ("ac", list("bde"), False)
    phone.tap("08:41", "undo", undoes=wrong)
    assert (states(day)[:2], unserved(day)) == ([("a", "done"), ("c", "open")], {})
    set_customers(day, [shop(key) for key in "abcdef"])
    assert [change.text for change in status_of(second).changes] == ["Not in this plan: Shop f."]


@pytest.mark.parametrize(
    ("stop", "share", "taker"),
    [
        ({"loads": {"kg": 1}}, True, "red"),
        ({}, False, "red"),
        ({}, True, "blue"),
        ({"pickups": {"kg": 1}}, False, "blue"),
    ],
)
def test_only_a_stop_that_needs_no_goods_changes_van(stop, share, taker):
    day = street_day(TWO_TOURS, VANS, c=stop | {"window_end": minutes("09:15")})
    Phone(day, "red").tap("09:00", "done", "a")
    Phone(day, "blue").tap("09:00", "done", "d")
    assert "c" in replanned(day, share_unloaded=share).orders()[taker]


def test_a_tap_made_before_hearing_of_the_replan_still_counts():
    day = street_day(TWO_TOURS, VANS, c={"pickups": {"kg": 1}, "window_end": minutes("09:15")})
    red, blue = Phone(day, "red"), Phone(day, "blue")
    red.tap("09:00", "done", "a")
    blue.tap("09:00", "done", "d")
    seal = red.day()["stops"][2]["seal"]
    replanned(day)
    assert "c" in blue.stops()
    red.tap("09:05", "done", "c", seal=seal)
    assert (red.stops(), sorted(blue.stops())) == ("acb", list("def"))


def test_pickups_and_the_goods_of_failed_and_cancelled_stops_take_up_room():
    loads = {"a": {"pickups": {"kg": 10}}, "b": {"loads": {"kg": 20}}, "c": {"loads": {"kg": 30}}}
    day = street_day({"red": "abcd"}, [Vehicle("red", {"t": 0.1})], **loads)
    phone = Phone(day, "red")
    phone.tap("08:15", "done", "a")
    phone.tap("08:30", "failed", "b")
    set_customers(day, [*day.places()[:2], shop("d"), shop("e", pickups={"kg": 41}), shop("f", pickups={"kg": 39})])
    for _ in range(2):
        run = replanned(day)
        assert vans_of(run)["red"].capacities == {"t": pytest.approx(0.04)}
        assert list(unserved(day)) == ["e"]


def test_new_goods_go_only_on_a_van_that_has_not_left():
    day = street_day({"red": "abc"}, VANS)
    Phone(day, "red").tap("08:15", "done", "a")
    set_customers(day, [*day.places(), shop("d", loads={"kg": 5})])
    run = replanned(day, chosen=False)
    assert (run.orders()["blue"], vans_of(run)["blue"].shift_start) == (["d"], minutes("08:15"))
    choose_vans(day, ["red"])
    replanned(day)
    assert "still at the depot" in unserved(day)["d"]


def test_a_one_van_day_that_gets_a_second_van_keeps_its_first():
    day = street_day()
    phone = Phone(day)
    phone.tap("08:15", "done", "a")
    choose_vans(day, 2)
    set_customers(day, [*day.places(), shop("e", loads={"kg": 5})])
    run = replanned(day)
    assert (sorted(phone.stops()), Phone(day, "van-2").stops(), status_of(run).outdated) == (list("abcd"), "e", False)


def test_a_failed_stop_stays_in_sight_until_it_is_tried_again(client):
    day = street_day()
    phone = Phone(day)
    phone.tap("08:12", "failed", "a", note="Shut")
    run = replanned(day)
    assert "a" not in run.order()
    assert "Shop a failed at 08:12: Shut" in text_of(client.get(url("today", day)))
    assert "Failed: Shut" in text_of(client.get(url("run-sheet", run)))
    assert "a" in replanned(day, retry=["a"]).order()
    assert (sorted(phone.stops()), phone.day()["ticks"], today_of(day).failed) == (list("abcd"), [], [])
    assert "a" in replanned(day).order()
    phone.tap("08:20", "done", "a")
    assert states(day)[:2] == [("a", "failed"), ("a", "done")]


def test_working_time_counts_from_when_the_van_left_and_goods_stay_on_it():
    day = street_day(TWO_TOURS, [Vehicle("red", max_minutes=100), Vehicle("blue")])
    red = Phone(day, "red")
    red.tap("08:05", "left")
    red.tap("09:00", "done", "a")
    Phone(day, "blue").tap("09:00", "done", "d")
    for _ in range(2):
        assert vans_of(replanned(day))["red"].shift_end == minutes("09:45")
        assert list(unserved(day)) == ["c"]


@pytest.mark.parametrize(
    ("done", "rests", "leaves", "break_begins"),
    [("08:40", False, "08:40", True), ("08:40", True, "09:10", False), ("08:55", False, "09:25", False)],
    ids=["still due", "taken", "cannot wait for the next stop"],
)
def test_a_van_gets_its_break_exactly_once(done, rests, leaves, break_begins):
    day = street_day({"red": "abcd"}, [Vehicle("red", **LUNCH)])
    phone = Phone(day, "red")
    phone.tap("08:00", "left")
    phone.tap(done, "done", "a")
    if rests:
        phone.tap(done, "break")
    run = replanned(day)
    stops = run.tours[0]["stops"]
    assert ("cannot wait" in str(status_of(run).replan.notes)) == (not rests and not break_begins)
    assert (len(stops), stops[0]["departure_minutes"]) == (5, minutes(leaves))
    assert any("driver_break" in stop for stop in stops) == break_begins


def test_a_van_with_nothing_left_keeps_its_sheet_and_its_way_home(client):
    day = street_day({"red": "a", "blue": "def"}, VANS)
    red = Phone(day, "red")
    red.tap("08:15", "done", "a")
    run = replanned(day)
    assert (red.stops(), red.day()["end"]["time"]) == ("a", "08:25")
    assert "No more stops" in text_of(client.get(url("run-sheet", run) + "?vehicle=red"))
    assert "blue has sent no tick" in status_of(run).replan.notes[0]


def test_after_midnight_windows_and_the_tours_end_stay_where_they_were():
    day = street_day({"red": "abc"}, [Vehicle("red", end="f")], start="23:30", c={"window_end": minutes("01:00")})
    Phone(day, "red").tap("24:20", "done", "a")
    run = replanned(day)
    assert (run.order(), run.late_minutes, run.tours[0]["stops"][-1]["id"]) == (["c", "b"], 0, "f")
    Phone(day, "red").serve("c", "24:40", "24:45")
    assert [visit.late for visit in progress(day, "red").visits] == [0, 0, 0]


def test_what_cannot_be_replanned_says_why(client, clock):
    day = street_day({"red": "ab"}, [replace(VANS[0], shift_end=minutes("10:00"))])
    assert "No van has set out yet" in text_of(client.post(url("replan", day), follow=True))
    phone = Phone(day, "red")
    phone.tap("10:30", "done", "a")
    refused = client.post(f"/api/lists/{day.pk}/replan", {"retry": ["b"]}, content_type="application/json")
    assert "b is not a failed stop" in refused.json()["detail"]
    with pytest.raises(InputError, match="working time is over"):
        replan(day)
    phone.tap("10:45", "done", "b")
    with pytest.raises(InputError, match="No stop is left"):
        replan(day)


def test_a_replan_is_refused_once_its_van_has_finished():
    day = street_day({"red": "a"}, VANS[:1])
    phone = Phone(day, "red")
    phone.tap("08:15", "done", "a")
    set_customers(day, [shop("a"), shop("b")])
    run = replanned(day, chosen=False)
    phone.tap("08:25", "finished")
    assert progress(day, "red").state == "finished"
    with pytest.raises(InputError, match="red has finished"):
        choose(run)


def test_a_city_can_be_deleted_with_its_ticks_and_replans(client):
    day = street_day()
    Phone(day).tap("08:15", "done", "a")
    replanned(day)
    client.post(url("delete", "city", day.city))
    assert not Tick.objects.exists() and not Replan.objects.exists()
