"""A whole day on its one page, with two drivers' phones."""

import datetime

import pytest
from playwright.sync_api import expect

from routing.engine.model.clock import clock
from routing.engine.model.place import Place
from tests.browser.setup import Api, places_csv
from tests.browser.steps import expect_to_fit_a_phone, follow, press
from tests.browser.test_driving import phone_in, tap
from tests.northam import EXACT, extract_in
from tests.stack import Stack
from tests.traffic.streets import KM


@pytest.fixture
def day(tmp_path):
    """The API and the path of a list that starts now, in the time zone where it is just past noon."""
    now = datetime.datetime.now(datetime.UTC)
    with Stack(tmp_path / "install", TDTSP_TIME_ZONE=f"Etc/GMT{now.hour - 12:+d}") as stack:
        api = Api(stack.wait_until_healthy().url)
        city = f"/cities/{api.post('/cities', name='Northam')['id']}"
        roads = api.upload(
            f"{city}/profiles", "town.osm", extract_in(tmp_path).read_bytes(), name="Roads", kind="roads"
        )
        api.wait(f"/jobs/{roads['job']['id']}")
        api.upload(f"{city}/sites", "sites.csv", places_csv([Place("depot", "Depot", lat=6 * KM, lon=KM)]))
        spots = [*((x / 10, 6) for x in (1, 4, 6, 8)), *((1, y / 10) for y in (61, 62, 63, 64))]
        shops = [
            Place(key, f"Shop {key}", "", y * KM, x * KM, 10) for key, (x, y) in zip("abcdefgh", spots, strict=True)
        ]
        fields = {"name": "Today", "start": clock(12 * 60 + now.minute), "profile_id": roads["id"]}
        yield api, f"/lists/{api.upload(f'{city}/lists', 'list.csv', places_csv(shops), **fields)['id']}"


def van(page, number):
    return page.locator(f'[data-vehicle="van-{number}"]')


def ahead(page, number):
    return van(page, number).locator("[draggable]").evaluate_all("rows => rows.map(row => row.dataset.stop)")


def row(page, key):
    return page.locator(f'[data-stop="{key}"]')


def change(page, button):
    page.get_by_role("button", name=button, exact=True).first.click()
    expect(page.locator("#day")).not_to_have_attribute("aria-busy", "true")


def look_again(page):
    """A planner's page and a phone both ask anew when they come back into view."""
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")


def expect_one_screen(page):
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [1366, 768]
    box = page.locator(".map").bounding_box()
    assert box["width"] > 800 and box["height"] > 330
    for number in (1, 2):
        expect(van(page, number).locator("summary")).to_be_in_viewport(ratio=1)


def test_a_day_is_planned_changed_driven_and_rescued_on_one_page(day, browser, page):
    api, path = day
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"{api.url}{path}/")
    page.get_by_text("Several vans").click()
    page.get_by_label("Number of vans").fill("2")
    press(page, "Plan with these vans")
    expect(page.locator(".map .pin.stop")).to_have_count(8, timeout=240_000)
    expect_one_screen(page)
    expect_to_fit_a_phone(page)

    page.get_by_role("link", name="Add an order").click()
    page.get_by_label("Address", exact=True).fill(EXACT)
    page.locator(".candidates button").first.click()
    page.get_by_label("Name", exact=True).fill("Late shop")
    change(page, "Add it and find a place")
    expect(page.locator(".places li")).to_have_count(2)
    change(page, "Put it here")
    expect(page.locator("#who-gets-what")).to_contain_text("New: Late shop.")

    van(page, 1).locator("summary").click()
    cancelled, moved = [key for key in ahead(page, 1) if len(key) == 1][:2]
    row(page, cancelled).click()
    change(page, "Cancel the order")
    row(page, moved).drag_to(van(page, 2).locator("summary"))
    expect(page.locator("#who-gets-what")).to_contain_text(f"Now with van-2: Shop {moved}.")
    expect(page.locator(".map .pin.moved")).to_have_count(2)
    expect_one_screen(page)
    change(page, "Send to the drivers")
    sent = ahead(page, 1), ahead(page, 2)

    page.get_by_role("button", name="Select several").click()
    frame = page.locator(".map").bounding_box()
    page.mouse.move(frame["x"] + frame["width"] - 5, frame["y"] + 5)
    page.mouse.down()
    page.mouse.move(frame["x"], frame["y"] + frame["height"], steps=2)
    page.mouse.up()
    expect(page.locator("#card h2")).to_have_text("8 stops")
    page.get_by_label("Move to").select_option("van-2")
    change(page, "Move")
    change(page, "Send to the drivers")
    assert ahead(page, 1) == []
    change(page, "Undo")
    assert (ahead(page, 1), ahead(page, 2)) == sent
    page.get_by_role("button", name="Select several").click()

    links = [link["url"] for link in api.get(f"{path}/links")]
    with phone_in(browser) as first, phone_in(browser) as second:
        for phone, link in zip((first, second), links, strict=True):
            phone.goto(link)
            tap(phone, "Start the tour")
        row(page, sent[0][-1]).click()
        page.get_by_role("button", name="Zoom in").click()
        tap(first, "Done")
        expect(page.locator("#summary")).to_contain_text("1 of 8 stops done")
        expect(page.locator(".map .pin.done")).to_have_count(1)
        view = page.evaluate("document.querySelector('.map').leaflet.getBounds().toBBoxString()")
        tap(second, "Done")
        expect(second.locator("#count")).to_contain_text("1 /")
        look_again(page)
        expect(page.locator(".map .pin.done")).to_have_count(2)
        assert page.evaluate("document.querySelector('.map').leaflet.getBounds().toBBoxString()") == view
        expect(row(page, sent[0][-1])).to_have_attribute("aria-current", "true")

        follow(page, "Edit")
        page.get_by_label("Notes").fill("Gate code 4711")
        page.locator('button[name="action"][value="save"]').click()
        expect(page.locator("#unheard")).to_contain_text("Gate code 4711")
        look_again(first)
        first.get_by_role("alert").filter(has_text="Gate code 4711").tap()
        with first.expect_response("**/api/driver/**"):
            look_again(first)
        look_again(page)
        expect(page.locator("#unheard")).to_be_hidden()

        van(page, 1).locator("summary").click()
        change(page, "Take out of service")
        change(page, "Hand over")
        expect(page.locator("#who-gets-what")).to_contain_text("Take over goods from van-1")
        expect_one_screen(page)
        change(page, "Send to the drivers")
        look_again(second)
        expect(second.locator("#stops")).to_contain_text("Take over goods from van-1")
        assert set(ahead(page, 2)) == {*sent[0][1:], *sent[1][1:]}
