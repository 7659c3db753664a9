"""Two days in a row on one phone, with a lasting link, proof taken without signal, and an order carried over."""

import datetime
import sqlite3
from contextlib import closing
from io import BytesIO
from pathlib import Path

import pytest
import requests
from PIL import Image
from playwright.sync_api import expect

from routing.engine.model.place import Place
from tests.browser.setup import Api, places_csv
from tests.browser.test_driving import phone_in, tap
from tests.chromium import guarded_page
from tests.driving import pictures
from tests.stack import Stack, tdtsp, wait_for

DEPOT, *SHOPS = [
    Place(key, f"Shop {key[-1]}", f"{k} High Street", 51.5 + k / 100, -0.1)
    for k, key in enumerate(["depot", "1001a", "1002b", "1003c"])
]


@pytest.fixture
def office(tmp_path):
    """In the time zone where it is now just past noon."""
    (days := tmp_path / "days").write_text("0")
    zone = f"Etc/GMT{datetime.datetime.now(datetime.UTC).hour - 12:+d}"
    later = {"DJANGO_SETTINGS_MODULE": "tests.browser.later_settings", "PYTHONPATH": Path(__file__).parents[2]}
    with Stack(tmp_path / "data", TDTSP_TIME_ZONE=zone, DAYS_AHEAD_FILE=days, **later) as stack:
        stack.api, stack.days = Api(stack.wait_until_healthy().url), days
        yield stack


def sign(phone):
    box = phone.locator("#pad").bounding_box()
    phone.mouse.move(box["x"] + 30, box["y"] + 80)
    phone.mouse.down()
    for x, y in [(70, 30), (90, 90), (140, 40), (260, 70)]:
        phone.mouse.move(box["x"] + x, box["y"] + y)
    phone.mouse.up()
    assert phone.locator("#pad").bounding_box() == box


def take_photo(phone, content):
    with phone.expect_file_chooser() as camera:
        tap(phone, "Take a photo")
    camera.value.set_files({"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": content})


def stored_images(database):
    with closing(sqlite3.connect(database)) as connection:
        return dict(connection.execute("SELECT part, content FROM routing_proofimage"))


def test_two_days_in_a_row(office, browser, page, tmp_path):
    api = office.api
    city = api.post("/cities", name="Street")
    api.upload(f"/cities/{city['id']}/sites", "sites.csv", places_csv([DEPOT]))
    first = api.customer_list(city, SHOPS[:2], name="First day", start="11:30")
    api.solved_run(first, method="manual", order=["1001a", "1002b"])
    page.goto(f"{office.url}/cities/{city['id']}/")
    page.get_by_role("link", name="Drivers' phones").click()
    page.get_by_label("Signature", exact=True).check()
    page.get_by_label("Photo", exact=True).check()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Make a lasting link").click()
    link = page.locator(".driver-link code").inner_text()

    with phone_in(browser) as phone:
        stop, signal, form = phone.locator("#label"), phone.locator("#signal"), phone.locator("#proof")
        phone.goto(link)
        expect(phone.locator("#stops")).to_contain_text("1 High Street · Order 1001a")
        manifest = phone.context.new_cdp_session(phone).send("Page.getAppManifest")
        assert (manifest["errors"], manifest["manifest"]["startUrl"]) == ([], link)
        phone.evaluate("navigator.serviceWorker.ready")
        phone.context.set_offline(True)
        tap(phone, "Start the tour")
        phone.get_by_label("Navigate with").select_option("Waze")
        assert phone.locator("#navigate").get_attribute("href").startswith("https://waze.com/ul?ll=51.51")
        tap(phone, "Done")
        form.get_by_role("button", name="Done").tap()
        expect(form).to_contain_text("This stop still needs a signature and a photo.")
        take_photo(phone, b"no photo")
        expect(form).to_contain_text("could not be read as a photo")
        phone.get_by_label("Received by").fill("Reception")
        sign(phone)
        take_photo(phone, pictures.photo((4032, 3024)))
        expect(phone.get_by_label("Remove photo 1")).to_be_visible()
        form.get_by_role("button", name="Done").tap()
        tap(phone, "Failed")
        tap(phone, "Nobody there")
        expect(signal).to_have_text("No signal. 3 taps and 2 images saved, to be sent.")
        phone.reload()
        expect(signal).to_have_text("No signal. 3 taps and 2 images saved, to be sent.")
        expect(phone.locator("#count")).to_have_text("2 / 2")

        # The phone has no signal until the next day, and then corrects its clock, which was three hours fast.
        office.days.write_text("1")
        phone.clock.set_system_time(datetime.datetime.now() + datetime.timedelta(days=1))
        phone.reload()
        expect(stop).to_have_text("Your stops will show when there is signal.")
        assert "Shop" not in phone.content()
        phone.context.set_offline(False)
        expect(stop).to_have_text("There are no stops for you at present.")
        expect(signal).to_be_hidden()
        ticks = api.get(f"/lists/{first['id']}/ticks")["items"]
        assert [tick["kind"] for tick in ticks] == ["left", "done", "failed"]
        age = datetime.datetime.now(datetime.UTC) - datetime.datetime.fromisoformat(ticks[1]["at"])
        assert abs(age) < datetime.timedelta(minutes=10)
        assert tdtsp("backup", tmp_path / "backup", "--data-dir", office.data_dir).returncode == 0
        images = {part: Image.open(BytesIO(content)) for part, content in stored_images(tmp_path / "backup").items()}
        assert (images["photo-1"].size, images["signature"].getextrema()) == ((960, 1280), (0, 255))
        assert "Reception" in requests.get(f"{office.url}/api/lists/{first['id']}/outcomes/csv", timeout=60).text

        second = api.customer_list(city, SHOPS[2:], name="Second day", start="11:30")
        carry_over = f"/lists/{second['id']}/carry-over"
        api.post(carry_over, take=[offer["key"] for offer in api.get(carry_over)["offers"]])
        api.solved_run(second, method="manual", order=["1002b", "1003c"])
        api.call("PATCH", f"/cities/{city['id']}/proof", b'{"required": []}')
        phone.goto(link.partition("#")[0])
        tap(phone, "Start the tour")
        expect(stop).to_have_text("Shop b")
        assert "Shop a" not in phone.content()
        tap(phone, "Done")
        phone.wait_for_selector("#stops .done time:not(:empty)")

        # The van gets a new link, and the old one is then opened in another tab.
        renewed = guarded_page(phone.context)
        renewed.goto(api.post(f"/cities/{city['id']}/links/renew")["url"])
        expect(renewed.locator("#label")).to_have_text("Shop c")
        phone.goto(link)
        expect(stop).to_contain_text("This link does not work.")
        phone.context.set_offline(True)
        renewed.reload()
        tap(renewed, "Done with proof…")
        renewed.get_by_label("Note", exact=True).fill("In the porch")
        renewed.locator("#proof-done").tap()
        tap(renewed, "Finish")
        phone.context.set_offline(False)
        expect(renewed.locator("#last-text")).to_contain_text("Finished · ")
        notes = [tick["note"] for tick in api.get(f"/lists/{second['id']}/ticks")["items"]]
        assert notes == ["", "", "In the porch", ""]

    assert stored_images(office.data_dir / "tdtsp.sqlite3")
    office.days.write_text("91")
    wait_for(lambda: not stored_images(office.data_dir / "tdtsp.sqlite3"), what="a worker to delete the images")
