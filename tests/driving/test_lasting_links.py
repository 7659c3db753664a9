import datetime

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Tick
from routing.services.driving.lasting_links import renew_lasting_link
from routing.services.driving.proofs import proofs_of
from routing.services.lists.details import change_details, create_list
from routing.services.plans.runs import start_runs
from tests.driving import pictures
from tests.driving.street import DATE, TWO_TOURS, Phone, minutes, shop, street_day, tap_at
from tests.fleets import solved
from tests.ops.people import person
from tests.pages.reading import text_of, url

TOMORROW = DATE + datetime.timedelta(days=1)


def lasting_phone(day, van="van"):
    return Phone(day, link=renew_lasting_link(day.city, van))


def another_list(day, orders, date, start="08:00"):
    customer_list = create_list(day.city, "Next", [shop(key) for key in orders], date)
    change_details(customer_list, start=minutes(start))
    solved(start_runs(customer_list, [Settings("manual")], initial=list(orders))[0])
    return customer_list


def test_it_opens_each_days_work_and_no_other_days(clock):
    day = street_day("ab")
    phone, tomorrow = lasting_phone(day), another_list(day, "cd", TOMORROW)
    tours = [Phone(each).link.tour for each in (day, tomorrow)]
    for time, stops in {"-1:00": "", "00:00": "ab", "23:59": "ab", "24:00": "cd", "48:00": ""}.items():
        clock.set(time)
        for tour in ["", *tours]:
            shown = phone.client.get("/api/driver/day", {"tour": tour}).json()
            assert "".join(stop["id"] for stop in shown["stops"]) == stops, time


def test_a_night_tour_stays_past_midnight(clock):
    day = street_day("ab", start="23:30")
    phone = lasting_phone(day)
    another_list(day, "cd", TOMORROW, "23:30")
    phone.tap("24:10", "done", "a", tour=phone.day()["tour"])
    assert phone.stops() == "ab"
    clock.set("30:00")
    assert phone.stops() == "cd"


def test_of_two_tours_in_a_day_the_second_follows_the_first_and_either_can_be_opened():
    day = street_day("ab")
    phone, later = lasting_phone(day), another_list(day, "c", DATE, "14:00")
    first, second = Phone(day).link.tour, Phone(later).link.tour
    assert (phone.stops(), phone.day()["other_tours"]) == ("ab", [[second, "Next, 14:00"]])
    assert phone.client.get("/api/driver/day", {"tour": second}).json()["tour"] == second
    for kind, stop in [("done", "a"), ("done", "b"), ("finished", "")]:
        phone.tap("09:00", kind, stop, tour=first)
    assert phone.stops() == "c"


def test_yesterdays_taps_and_photos_count_for_yesterday(clock):
    day = street_day("ab")
    phone, tomorrow = lasting_phone(day), another_list(day, "ac", TOMORROW)
    late = tap_at("08:15", "done", "a", tour=phone.day()["tour"], photos=1)
    clock.set("33:00")
    assert Phone(day).get().status_code == 401
    answer = phone.send(late, tap_at("32:00", "left", tour=phone.day()["tour"]))
    assert (answer["refused"], [tick["kind"] for tick in answer["day"]["ticks"]]) == ({}, ["left"])
    assert phone.put(pictures.photo(), late["key"], tour=late["tour"]).status_code == 204
    tick = day.ticks.get()
    assert (tick.minutes, len(proofs_of(day)[tick.pk].photo_urls)) == (minutes("08:15"), 1)
    assert tomorrow.ticks.get().kind == "left"


def test_a_tap_from_before_its_list_was_moved_on_keeps_its_own_date(clock):
    day = street_day("ab")
    phone = lasting_phone(day)
    shown = phone.day()
    late = tap_at("08:15", "done", "a", tour=shown["tour"], seal=shown["stops"][0]["seal"], clock_behind=0)
    change_details(day, date=TOMORROW)
    clock.set("31:00")
    assert list(Phone(day).send(late)["refused"].values()) == ["It was made on another day's tour."]
    answer = phone.send(late)
    assert (answer["refused"], answer["day"]["ticks"], Tick.objects.get().date) == ({}, [], DATE)


def test_it_ticks_only_recent_tours_that_its_van_was_given(clock):
    day = street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])
    phone, elsewhere = lasting_phone(day, "red"), street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])
    own = phone.day()["tour"]
    others = ["", "x", Phone(day, "blue").link.tour, Phone(elsewhere, "red").link.tour]
    others += [own.replace("03-04", date) for date in ("03-03", "13-04")]
    assert len(phone.send(*(tap_at("06:00", "left", tour=tour) for tour in others))["refused"]) == len(others)
    clock.now += datetime.timedelta(days=9)
    refused = phone.send(tap_at("06:00", "left", tour=own))["refused"]
    assert (list(refused.values()), Tick.objects.count()) == (["Its tour was more than 7 days ago."], 0)


def test_no_altered_secret_opens_it(client):
    day = street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])
    red, blue = (lasting_phone(day, van).link.secret.split(".") for van in ("red", "blue"))
    for_a_day, other_city = Phone(day, "red").link.secret.split("."), lasting_phone(street_day()).link.secret.split(".")
    mixed = [[*blue[:2], red[2]], [*red[:2], for_a_day[2]], [*for_a_day[:2], red[2]], [other_city[0], *red[1:]], ["c"]]
    for secret in map(".".join, mixed):
        assert client.get("/api/driver/day", headers={"Authorization": f"Driver {secret}"}).status_code == 401


def test_it_is_made_and_revoked_on_the_citys_page_and_by_the_api(client):
    day = street_day()
    change, links = url("lasting-link", day.city), f"/api/cities/{day.city_id}/links"
    assert client.get(links).json() == [{"vehicle": "van", "url": None}]
    page = client.post(change, {"vehicle": "van", "action": "renew"}, follow=True)
    assert client.get(links).json()[0]["url"] in page.text
    assert "still opens this day" in text_of(
        client.post(url("driver-links", day), {"vehicle": "van", "action": "revoke"}, follow=True)
    )
    first = lasting_phone(day)
    client.post(change, {"vehicle": "van", "action": "revoke"})
    assert first.get().status_code == 401
    second = lasting_phone(day)
    assert (first.get().status_code, second.stops()) == (401, "abcd")
    assert client.post(f"{links}/renew", {}, content_type="application/json").json()["url"]
    assert second.client.post("/api/driver/taps", {"taps": []}, content_type="application/json").status_code == 401
    assert client.post(f"{links}/revoke", {}, content_type="application/json").json()["url"] is None
    assert client.post(f"{links}/renew", {"vehicle": "red"}, content_type="application/json").status_code == 400


@pytest.mark.parametrize(("role", "sees_it"), [("read-only", False), ("planner", True)])
def test_a_read_only_account_gets_no_lasting_link(client, settings, role, sees_it):
    settings.SIGN_IN = True
    day = street_day()
    secret = lasting_phone(day).link.secret
    client.force_login(person("someone", role))
    page, listed = client.get(url("city-phones", day.city)), client.get(f"/api/cities/{day.city_id}/links")
    assert (page.status_code, secret in page.text, secret in listed.text) == (200, sees_it, sees_it)
