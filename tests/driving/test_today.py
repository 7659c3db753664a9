from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.formats.results.arrival_ranges import range_text
from routing.jobs import run_pending
from routing.models import CachedTimes, Choice
from routing.services.cities.saving import create_city
from routing.services.plans.chosen import chosen_run, status_of
from routing.services.plans.runs import start_runs
from routing.services.profiles.driven import record_driven
from routing.services.profiles.learning import accept_correction, start_learning
from routing.services.profiles.versions import create_roads_profile
from tests.driven import drives
from tests.driving.street import (
    DATE,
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
from tests.factories import HOSTILE_NAMES, make_list, make_run
from tests.fleets import solved
from tests.pages.reading import text_of, url
from tests.traffic.streets import block, places, write_extract

LUNCH = {"break_minutes": 30, "break_start": minutes("08:30"), "break_end": minutes("09:00")}


def test_before_any_tick_the_times_are_the_plans():
    assert arrivals(street_day()) == {"a": "08:10", "b": "08:25", "c": "08:40", "d": "08:55"}


def test_arrivals_are_timed_from_the_last_tick_in_the_traffic_of_that_hour(client):
    day = street_day(c={"window_end": minutes("12:30")}, d={"window_end": minutes("14:00")})
    Phone(day).serve("a", "11:50", "12:00")
    assert arrivals(day) == {"b": "12:20", "c": "12:45", "d": "13:10"}
    page = text_of(client.get(url("today", day)))
    assert "1 of 4 stops done. 1 stop will be late." in page
    assert "3 h 55 min behind" in page
    (van,) = client.get(f"/api/lists/{day.pk}/today").json()["vans"]
    assert [(stop["state"], stop["arrived"], stop["expected"], stop["late_minutes"]) for stop in van["stops"][:3]] == [
        ("done", "11:50:00", None, 0),
        ("open", None, "12:20:00", 0),
        ("open", None, "12:45:00", 15),
    ]


def test_a_van_at_a_stop_first_waits_for_the_window_and_serves_it(clock):
    day = street_day(a={"window_start": minutes("08:30")})
    Phone(day).tap("08:12", "arrived", "a")
    assert arrivals(day)["b"] == "08:45"
    clock.set("09:00")
    assert arrivals(day)["b"] == "09:10"


def test_a_van_that_is_overdue_does_not_arrive_in_the_past(clock):
    day = street_day()
    Phone(day).tap("08:00", "left")
    clock.set("09:00")
    assert arrivals(day) == {"a": "09:00", "b": "09:15", "c": "09:30", "d": "09:45"}


def test_a_stop_out_of_turn_leaves_the_others_to_do():
    day = street_day()
    phone = Phone(day)
    phone.tap("08:10", "arrived", "a")
    phone.serve("c", "08:30", "08:35")
    assert states(day) == [("c", "done"), ("a", "open"), ("b", "open"), ("d", "open")]
    assert arrivals(day)["a"] == "08:55"


def test_a_break_is_counted_once_whether_it_is_due_or_taken():
    day = street_day({"red": "abcd"}, [Vehicle("red", shift_end=minutes("10:20"), **LUNCH)])
    phone = Phone(day, "red")
    phone.tap("08:00", "left")
    phone.tap("08:35", "done", "a")
    assert (progress(day, "red").finish, progress(day, "red").overtime) == (minutes("10:30"), 10)
    phone.tap("08:35", "break")
    assert (progress(day, "red").state, progress(day, "red").finish) == ("resting", minutes("10:30"))
    assert arrivals(day, "red")["b"] == "09:15"


def test_a_failed_stop_is_named_with_its_note_as_text(client):
    day = street_day()
    Phone(day).tap("08:12", "failed", "a", note=" ".join(HOSTILE_NAMES))
    assert f"Shop a failed at 08:12: {' '.join(HOSTILE_NAMES)}" in text_of(client.get(url("today", day)))
    assert client.get(f"/api/lists/{day.pk}/ticks").json()["items"][0]["note"] == " ".join(HOSTILE_NAMES)


def test_once_a_van_is_out_no_plan_takes_over_unasked(client):
    day = street_day()
    first = chosen_run(day)
    Choice.objects.update(by_hand=False)
    Phone(day).tap("08:00", "left")
    set_customers(day, [shop(key) for key in "abcde"])
    whole = solved(start_runs(day, [Settings("file-order")])[0])
    assert chosen_run(day) == first
    assert "It cannot go to the drivers." in text_of(client.get(url("run-detail", whole)))


def test_a_list_without_a_plan_and_a_day_that_is_over_say_so(client, clock):
    assert "Plan this day" in text_of(client.get(url("today", make_list())))
    day = street_day()
    Phone(day).tap("08:15", "done", "a")
    clock.set("60:00")
    assert "This day is over." in text_of(client.get(url("today", day)))
    assert {visit.expected for visit in progress(day).ahead} == {None}


def test_learned_travel_times_reach_the_rest_of_the_day_with_ranges(client):
    day = make_list(day=DATE)
    profile = make_run(day, "file-order").scenario.traffic.profile
    Phone(day).tap("08:30", "done", "L001")
    assert [visit.likely for visit in progress(day).ahead] == [None] * 4
    record_driven(profile, "before", drives(40))
    lesson = start_learning(profile)
    run_pending()
    accept_correction(profile, lesson.pk)
    assert not status_of(replanned(day)).outdated
    first = progress(day).ahead[0]
    assert first.likely[0] < first.expected < first.likely[1]
    assert range_text(first.likely) in text_of(client.get(url("today", day)))
    assert len(client.get(f"/api/lists/{day.pk}/today").json()["vans"][0]["stops"][1]["likely"]) == 2


def test_on_roads_following_the_day_stores_nothing_and_it_can_be_replanned(client, tmp_path):
    depot, *customers = places((0, 0), (1, 0), (1, 1), (0, 1))
    city = create_city("Block", [depot])
    create_roads_profile(city, "Roads", write_extract(tmp_path / "block.osm", block()).read_bytes(), "block.osm")
    run_pending()
    day = make_list(city, places=customers, day=DATE)
    make_run(day, "file-order")
    CachedTimes.objects.all().delete()
    assert "Leaving at 08:00" in text_of(client.get(url("today", day)))
    assert not CachedTimes.objects.exists()
    Phone(day).tap("08:10", "done", "c1")
    run = replanned(day)
    assert (run.order(), run.scenario.traffic.kind) == (["c2", "c3"], "roads")
