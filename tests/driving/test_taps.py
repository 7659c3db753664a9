import datetime

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.models import Tick
from routing.models.driving import minutes_into
from routing.services.lists.details import change_details
from routing.services.plans.chosen import chosen_run
from routing.services.profiles.driven import driven_legs, visits_in
from tests.driving.street import DATE, TWO_TOURS, Phone, minutes, states, street_day, tap_at


def ticked(day):
    return [(tick.kind, tick.stop, tick.minutes) for tick in day.ticks.filter(undone=False)]


def test_taps_sent_later_and_twice_count_once_with_their_own_times(clock):
    day = street_day()
    phone, taps = Phone(day), [tap_at("08:12", "arrived", "a"), tap_at("08:20", "done", "a")]
    clock.set("09:00")
    phone.send(*taps)
    clock.set("09:30")
    answer = phone.send(*taps, clock=clock.now.isoformat())
    assert ticked(day) == [("arrived", "a", minutes("08:12")), ("done", "a", minutes("08:20"))]
    assert [tick["time"] for tick in answer["day"]["ticks"]] == ["08:12", "08:20"]


@pytest.mark.parametrize("off", [datetime.timedelta(hours=3), datetime.timedelta(days=-9000)])
def test_a_wrong_clock_in_another_time_zone_is_corrected(clock, off):
    day = street_day()
    clock.set("09:00")
    reads = (clock.now + off).astimezone(datetime.timezone(datetime.timedelta(hours=-5)))
    tap = tap_at("08:00", "done", "a") | {"at": (reads - datetime.timedelta(minutes=40)).isoformat()}
    Phone(day).send(tap, clock=reads.isoformat())
    assert ticked(day) == [("done", "a", minutes("08:20"))]


@pytest.mark.parametrize(
    ("fast_at_last_contact", "fast_at_the_tap", "fast_when_sent", "stored"),
    [
        (1, 1, 0, "08:20"),
        (-1, -1, 0, "08:20"),
        (-99_000, -99_000, 0, "08:20"),
        (0, 0, 1, "08:20"),
        (0, 5, 5, "08:20"),
        (0, -99_000, -99_000, "08:20"),
        (0, -99_000, 0, "10:00"),
    ],
)
def test_a_clock_that_is_set_while_a_tap_waits_neither_moves_nor_loses_it(
    clock, fast_at_last_contact, fast_at_the_tap, fast_when_sent, stored
):
    day, hour = street_day(), datetime.timedelta(hours=1)
    clock.set("08:20")
    made = {"at": (clock.now + fast_at_the_tap * hour).isoformat(), "clock_behind": -3600 * fast_at_last_contact}
    clock.set("10:00")
    Phone(day).send(tap_at("08:20", "done", "a") | made, clock=(clock.now + fast_when_sent * hour).isoformat())
    assert ticked(day) == [("done", "a", minutes(stored))]


def test_no_tick_lies_in_the_future_or_before_its_day(clock):
    day = street_day()
    early = tap_at("-3:00", "done", "a")
    assert Phone(day).send(early, tap_at("11:00", "left"))["refused"] == {
        early["key"]: "It was made before the day of this tour, 4 March."
    }
    assert ticked(day) == [("left", "depot", minutes("07:00"))]
    clock.set("-3:00")
    assert not Phone(day).day()["begun"]


def test_a_night_tour_goes_on_past_midnight():
    phone = Phone(street_day(start="23:30"))
    phone.tap("24:10", "done", "a")
    assert (phone.day()["ticks"][0]["time"], phone.day()["stops"][1]["time"]) == ("00:10 +1", "00:30 +1")


def test_minutes_follow_the_wall_clock_on_the_day_that_it_changes(settings):
    settings.TIME_ZONE = "Europe/London"
    assert minutes_into(datetime.date(2031, 3, 30), datetime.datetime(2031, 3, 30, 8, tzinfo=datetime.UTC)) == 9 * 60


def test_an_undone_tap_stays_undone_when_it_comes_again(clock):
    day = street_day()
    clock.set("09:00")
    phone, wrong = Phone(day), tap_at("08:20", "failed", "a", note="Oops")
    phone.send(tap_at("08:10", "arrived", "a"), wrong, tap_at("08:21", "undo", undoes=wrong["key"]))
    phone.send(wrong)
    assert states(day)[0] == ("a", "arrived")


def test_a_link_cannot_tick_or_undo_for_another_van():
    day = street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])
    red, blue = Phone(day, "red"), Phone(day, "blue")
    key, seal = blue.tap("08:45", "done", "d"), blue.day()["stops"][1]["seal"]
    answer = red.send(tap_at("08:45", "done", "e", seal=seal), tap_at("08:45", "undo", undoes=key))
    assert list(answer["refused"].values()) == ["That is not a stop of this van."]
    assert ticked(day) == [("done", "d", minutes("08:45"))]


def test_a_bad_tap_does_not_hold_up_the_others():
    day = street_day()
    answer = Phone(day).send(tap_at("06:00", "failed", "a", note="\0"), tap_at("06:10", "done", "b"))
    assert list(answer["refused"].values()) == ["The tap holds a character that is not text."]
    assert Tick.objects.get().stop == "b"


def test_taps_are_kept_while_the_list_has_no_plan():
    day = street_day()
    phone = Phone(day)
    seal = phone.day()["stops"][0]["seal"]
    chosen_run(day).delete()
    phone.tap("08:15", "done", "a", seal=seal)
    assert (phone.stops(), Tick.objects.get().place().name) == ("", "Shop a")


def test_a_list_that_is_moved_to_another_day_starts_afresh():
    day = street_day()
    phone = Phone(day)
    phone.tap("08:15", "done", "a")
    change_details(day, date=DATE + datetime.timedelta(days=7))
    assert states(day)[0] == ("a", "open")
    assert phone.get().status_code == 401


def test_ticks_in_a_row_become_driven_legs_and_service_times():
    day = street_day(b={"window_start": minutes("08:50")})
    phone, profile = Phone(day), chosen_run(day).scenario.traffic.profile
    phone.tap("08:00", "left")
    phone.serve("a", "08:13", "08:20")
    phone.serve("b", "08:31", "08:58")
    phone.tap("09:15", "done", "c")
    phone.tap("09:15", "break")
    phone.tap("10:00", "arrived", "d")
    phone.tap("10:02", "undo", undoes=phone.tap("10:01", "done", "d"))
    legs = [(leg.origin.id, leg.target.id, leg.departure, leg.minutes) for leg in driven_legs(profile)]
    assert sorted(legs) == [("a", "b", minutes("08:20"), 11), ("depot", "a", minutes("08:00"), 13)]
    assert sorted((visit.place.id, visit.minutes) for visit in visits_in(day.city)) == [("a", 7), ("b", 8)]
