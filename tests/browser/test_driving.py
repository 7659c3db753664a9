"""A driver on a phone, without an account, and the planner who follows and re-plans."""

import datetime
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from routing.engine.model.clock import clock
from routing.engine.model.place import Place
from tests.browser.setup import Api, places_csv
from tests.chromium import guarded_page
from tests.factories import HOSTILE_NAMES
from tests.ops.people import PASSWORD
from tests.stack import Stack, tdtsp

IDS = ["depot", *"abcde"]
HOSTILE = " ".join([*HOSTILE_NAMES, "<img src=x>"])


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """An install with sign-in, in the time zone where it is now just past noon."""
    folder, now = tmp_path_factory.mktemp("office"), datetime.datetime.now(datetime.UTC)
    with Stack(folder, TDTSP_SIGN_IN=1, TDTSP_TIME_ZONE=f"Etc/GMT{now.hour - 12:+d}") as stack:
        tdtsp("account", "add", "ann", "--data-dir", folder, input=PASSWORD)
        token = tdtsp("account", "token", "ann", "--data-dir", folder).stdout.split()[-1]
        stack.api, stack.noon = Api(stack.wait_until_healthy().url, token), now.replace(minute=0, second=0)
        yield stack


def late_day(office):
    """Five shops along a street, 10 minutes apart. From b, the last is in time only if the van skips ahead to it."""
    api, now = office.api, 12 * 60 + (datetime.datetime.now(datetime.UTC) - office.noon).total_seconds() // 60
    places = [
        Place(key, f"Shop {key}", f"{k} High Street", 51.5 + k / 100, -0.1, 5 * (k > 0)) for k, key in enumerate(IDS)
    ]
    places[1] = Place("a", "Shop a", "1 High Street", 51.51, -0.1, 5, extra={"Phone": "020 7946 0000", "Note": HOSTILE})
    places[5] = Place("e", "Shop e", "5 High Street", 51.55, -0.1, 5, window_end=now + 39)
    city = api.post("/cities", name="Street")
    api.upload(f"/cities/{city['id']}/sites", "sites.csv", places_csv(places))
    rows = [f"{a},{b},{10 * abs(i - j)}" for i, a in enumerate(IDS) for j, b in enumerate(IDS) if a != b]
    api.upload(
        f"/cities/{city['id']}/profiles", "times.csv", "\n".join(["from,to,08:00", *rows]).encode(), name="Table"
    )
    day = api.customer_list(city, places[1:], start=clock(now - 60))
    api.solved_run(day, method="manual", order=IDS[1:])
    return f"/lists/{day['id']}"


@contextmanager
def phone_in(browser):
    """Its clock is three hours fast, in another time zone."""
    options = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}
    with browser.new_context(**options, timezone_id="Pacific/Chatham", reduced_motion="reduce") as context:
        context.set_default_timeout(60_000)
        context.clock.set_system_time(datetime.datetime.now() + datetime.timedelta(hours=3))
        phone = guarded_page(context)
        yield phone
    assert phone.outside_requests == []
    assert [error for error in phone.console_errors if "DISCONNECTED" not in error and "401" not in error] == []


def tap(phone, name):
    phone.get_by_role("button", name=name, exact=True).tap()


def test_a_driver_ticks_through_a_day_with_a_gap_in_signal_and_the_planner_replans(office, browser, page):
    day, api = late_day(office), office.api
    page.goto(f"{office.url}{day}/today/")
    page.get_by_label("Username").fill("ann")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="Driver's link").click()
    link = page.locator(".driver-link code").inner_text()
    page.get_by_role("link", name="Back to the day").click()

    with phone_in(browser) as phone:
        requests, stop = [], phone.locator("#label")
        phone.context.on("request", requests.append)
        phone.goto(link)
        tap(phone, "Start the tour")
        expect(stop).to_have_text("Shop a")
        expect(phone.locator("#extras")).to_contain_text(HOSTILE)
        navigate = phone.get_by_role("link", name="Navigate")
        assert "destination=51.510000%2C-0.100000" in navigate.get_attribute("href")
        assert navigate.get_attribute("rel") == "noreferrer"
        boxes = [phone.locator(f"#{name}").bounding_box() for name in ("navigate", "arrived", "failed", "done")]
        assert all(box["height"] >= 64 and box["y"] + box["height"] <= 700 for box in boxes)
        assert phone.evaluate("document.documentElement.scrollWidth") <= 360
        tap(phone, "Arrived")
        phone.get_by_role("button", name="Done", exact=True).dblclick()
        expect(page.locator("#summary")).to_contain_text("1 of 5 stops done")
        expect(stop).to_have_text("Shop b")

        phone.evaluate("navigator.serviceWorker.ready")
        phone.context.set_offline(True)
        tap(phone, "Arrived")
        tap(phone, "Failed")
        phone.get_by_label("A note for the planner").fill("Shutters down")
        tap(phone, "Nobody there")
        tap(phone, "Done")
        expect(stop).to_have_text("Shop d")
        phone.reload()
        expect(stop).to_have_text("Shop d")
        tap(phone, "Undo")
        expect(stop).to_have_text("Shop c")
        expect(phone.locator("#signal")).to_have_text("No signal. 4 taps saved, to be sent.")
        assert api.get(f"{day}/ticks")["count"] == 3

        # The first answer is lost on its way back, so the phone has to send the same taps again.
        phone.route("**/taps", lambda route: (route.fetch(), route.abort("internetdisconnected")), times=1)
        signal_back = datetime.datetime.now(datetime.UTC)
        with phone.expect_event("requestfailed", lambda request: request.url.endswith("/taps")):
            phone.context.set_offline(False)
        phone.reload()
        phone.wait_for_selector("#stops .failed time:not(:empty)")
        expect(phone.locator("#signal")).to_be_hidden()
        ticks = api.get(f"{day}/ticks")["items"][3:]
        assert [(tick["kind"], tick["stop"], tick["undone"]) for tick in ticks] == [
            ("arrived", "b", False),
            ("failed", "b", False),
            ("done", "c", True),
        ]
        made = [datetime.datetime.fromisoformat(tick["at"]) for tick in ticks]
        assert signal_back - datetime.timedelta(minutes=5) < made[0] < signal_back
        assert made[2] - made[0] > datetime.timedelta(seconds=1)

        expect(page.locator("#problems")).to_contain_text("Nobody there. Shutters down")
        expect(page.locator("#summary")).to_contain_text("1 stop will be late")
        page.locator("#problems").get_by_role("link", name="Shop b").click()
        page.get_by_role("button", name="Put it here").click()
        page.get_by_role("button", name="Send to the driver").click()
        page.locator("#planning summary").click()
        page.get_by_role("button", name="Plan the rest afresh").click()
        page.get_by_role("button", name="Send to the driver").click(timeout=240_000)
        expect(page.locator("#proposal")).to_be_hidden()
        expect(page.locator("#summary")).to_contain_text("1 of 5 stops done. No stop ahead will be late.")

        phone.reload()
        expect(phone.locator("#news")).to_contain_text("Try again: Shop b.")
        ahead = [each["name"] for each in api.get(f"{day}/today")["vans"][0]["stops"] if each["state"] == "open"]
        assert sorted(ahead) == ["Shop b", "Shop c", "Shop d", "Shop e"]
        for name in ahead:
            expect(stop).to_have_text(name)
            tap(phone, "Done")
        tap(phone, "Finish")
        expect(phone.locator("#count")).to_have_text("5 / 5")
        expect(page.locator(".day-van")).to_contain_text("Finished at")
        expect(page.locator("#summary")).to_contain_text("5 of 5 stops done")

        page.get_by_role("link", name="Driver's link").click()
        page.get_by_role("button", name="Revoke").click()
        expect(page.get_by_text("Revoked")).to_be_visible()
        phone.reload()
        expect(stop).to_contain_text("This link does not work.")
        assert "Shop" not in phone.content() + phone.evaluate("JSON.stringify(localStorage)")
    secret = link.partition("#")[2]
    assert not [each for each in requests if secret in each.url.partition("#")[0] + each.headers.get("referer", "")]
    assert secret not in office.output
