"""A planner's morning: plan, look, compare, choose a start, adjust and hand over."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from routing.engine.model.place import Place
from tests.browser.setup import Api
from tests.browser.steps import expect_to_fit_a_phone, expect_tour, follow, press
from tests.factories import HOSTILE_NAMES, hostile_places
from tests.traffic.streets import block, places, write_extract


@pytest.fixture(scope="module")
def api(stack):
    return Api(stack.url)


@pytest.fixture(scope="module")
def city(api):
    return api.city("Planning town")


@pytest.fixture(scope="module")
def run(api, city):
    """Six stops in the file's order."""
    return api.solved_run(api.customer_list(city, name="As listed"), method="file-order")


def stop_ids(page):
    return page.locator("tr[data-stop]").evaluate_all("rows => rows.slice(1, -1).map(row => row.dataset.stop)")


def handle(page, stop):
    return page.locator(f'tr[data-stop="{stop}"] .handle')


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_one_click_plans_and_the_headline_fills_in_by_itself(stack, api, city, page):
    api.customer_list(city, name="One click")
    page.goto(f"{stack.url}/lists/")
    page.get_by_label("Filter by name").fill("one click")
    press(page, "Filter")
    follow(page, "One click")
    expect(page.locator(".map .point")).to_have_count(6)
    expect_to_fit_a_phone(page)
    press(page, "Plan the tour")
    expect_tour(page, 6)
    expect(page.locator(".headline")).to_contain_text(re.compile("Back at .*ignoring traffic.*best possible"))
    expect(page.locator(".map .arrow").first).to_be_visible()
    expect_to_fit_a_phone(page)


def test_home_shows_a_tour_as_soon_as_it_is_planned(stack, api, city, page):
    day = api.customer_list(city, name="Watched from home")
    blocker = api.post(f"/lists/{api.customer_list(city)['id']}/runs", time_limit=600)
    api.post(f"/lists/{day['id']}/runs")
    page.goto(stack.url)
    expect(page.get_by_role("row", name="Watched from home")).to_contain_text("Being planned")
    api.post(f"/runs/{blocker['id']}/cancel")
    expect(page.get_by_role("row", name="Watched from home")).to_contain_text("Back at")
    expect_to_fit_a_phone(page)


def test_a_run_is_watched_cancelled_and_retried(stack, api, city, page):
    page.goto(f"{stack.url}/lists/{api.customer_list(city, customers=12)['id']}/")
    page.get_by_text("More options").click()
    page.get_by_label("Time limit (seconds)").fill("600")
    press(page, "Start these methods")
    for next_step in ("Retry", None):
        expect(page.locator(".job")).to_contain_text("%")
        press(page, "Cancel")
        expect(page.get_by_role("heading", name="This run was cancelled")).to_be_visible()
        if next_step:
            press(page, next_step)


def test_a_stop_picked_in_the_timetable_or_on_the_map_shows_in_the_other(stack, run, page):
    page.goto(f"{stack.url}/runs/{run['id']}/")
    page.locator('tr[data-stop="L003"] button').press("Enter")
    expect(page.locator(".map .pin.picked")).to_have_text("3")
    page.locator(".leaflet-popup-close-button").click()
    page.locator(".map .pin.stop", has_text="5").click()
    expect(page.locator("tr[aria-current]")).to_have_attribute("data-stop", "L005")


def test_all_methods_are_compared_in_one_click(stack, api, city, page):
    page.goto(f"{stack.url}/lists/{api.customer_list(city)['id']}/")
    press(page, "Compare all methods")
    expect(page.locator("[data-layer]")).to_have_count(5, timeout=240_000)
    expect(page.get_by_role("row", name="Exact").first).to_contain_text("Proven optimal")
    expect(page.locator("path.layer")).to_have_count(2)
    page.locator("[data-layer]:not(:checked)").last.click()
    expect(page.locator("path.layer")).to_have_count(3)
    expect_to_fit_a_phone(page)


def test_one_click_plans_for_a_charted_start(stack, api, city, page):
    page.goto(f"{stack.url}/lists/{api.customer_list(city)['id']}/when-to-leave/")
    page.get_by_label("Latest start").fill("07:00")
    press(page, "Find the best start")
    expect(page.locator(".chart circle")).to_have_count(3)
    expect_to_fit_a_phone(page)
    press(page, "Plan to leave at 06:30")
    expect_tour(page, 6)
    expect(page.locator(".meta")).to_contain_text("6 stops from 06:30")


def test_stops_are_reordered_by_keyboard_and_mouse_and_saved(stack, run, page):
    page.goto(f"{stack.url}/runs/{run['id']}/adjust/")
    handle(page, "L001").press("ArrowDown")
    page.keyboard.press("End")
    press(page, "Undo")
    expect(page.locator('tr[data-stop="L001"] .pin')).to_have_text("2")

    handle(page, "L006").hover()
    x, y = centre(handle(page, "L002"))
    page.mouse.down()
    page.mouse.move(x, y - 8, steps=4)
    page.mouse.up()
    expect(page.locator('tr[data-stop="L006"] .pin')).to_have_text("1")
    expect(page.locator("#change")).not_to_contain_text("as planned")
    back_at = page.locator("#change strong").inner_text()

    press(page, "Save as a run")
    expect(page.get_by_role("region", name="The result")).to_contain_text(back_at)
    assert stop_ids(page) == ["L006", "L002", "L001", "L003", "L004", "L005"]


def test_a_stop_is_dragged_by_touch_and_the_tour_improved_from_there(stack, api, run, page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{stack.url}/runs/{run['id']}/adjust/")
    handle(page, "L004").scroll_into_view_if_needed()
    (x, first), (_, last) = centre(handle(page, "L001")), centre(handle(page, "L003"))
    screen = page.context.new_cdp_session(page)
    for kind, heights in (("Start", [first]), ("Move", [first + 20]), ("Move", [last + 8]), ("End", [])):
        fingers = [{"x": x, "y": y} for y in heights]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    expect(page.locator('tr[data-stop="L001"] .pin')).to_have_text("3")
    press(page, "Improve from here")
    expect(page.get_by_role("heading", name="How the search went")).to_be_visible()
    assert api.get(page.url.removeprefix(stack.url).rstrip("/"))["minutes"] < run["minutes"]


def test_the_tour_is_handed_over(stack, run, page):
    page.goto(f"{stack.url}/runs/{run['id']}/")
    follow(page, "Sheets")
    expect(page.get_by_role("link", name="Navigate to")).to_have_count(8)
    expect_to_fit_a_phone(page)
    for kind in ("CSV", "XLSX", "GPX", "GeoJSON"):
        with page.expect_download() as download:
            follow(page, kind)
        assert download.value.suggested_filename.endswith(f".{kind.lower()}")
    page.emulate_media(media="print")
    expect(page.get_by_role("navigation")).to_have_count(0)
    expect(page.locator(".sheet .tick").first).to_be_visible()


def test_a_customer_off_the_roads_is_left_out_and_the_rest_drawn_on_them(stack, api, page, tmp_path):
    town = api.post("/cities", name="Block")
    extract = write_extract(tmp_path / "block.osm", block()).read_bytes()
    profile = api.upload(f"/cities/{town['id']}/profiles", "block.osm", extract, name="Roads", kind="roads")
    api.wait(f"/jobs/{profile['job']['id']}")
    day = api.customer_list(town, [*places((0.2, 0), (0.5, 1), (1, 0.5)), Place("far", "Lighthouse", lat=0.2, lon=0.2)])
    page.goto(f"{stack.url}/lists/{day['id']}/")
    expect(page.locator("#problems")).to_contain_text("Lighthouse")
    press(page, "Leave out 1 customer")
    press(page, "Plan the tour")
    expect_tour(page, 2)
    expect(page.locator("#left-out")).to_contain_text("Lighthouse")
    expect(page.locator(".map")).to_have_attribute("data-roads", re.compile("[1-9]"))
    expect(page.locator(".map")).to_contain_text("OpenStreetMap")


def test_hostile_names_stay_text_on_maps_and_pages(stack, api, city, page):
    title = " ".join([*HOSTILE_NAMES, "Long" * 25])
    day = api.customer_list(city, [replace(place, id=place.name) for place in hostile_places()], name=title)
    run = api.solved_run(day, method="file-order")
    page.goto(f"{stack.url}/runs/{run['id']}/")
    for number, name in enumerate(HOSTILE_NAMES, 1):
        page.locator("tr[data-stop] button").nth(number).click()
        expect(page.locator(".leaflet-popup strong").last).to_have_text(f"{number}. {name}")
    of_the_run = [f"runs/{run['id']}/{rest}" for rest in ("", "adjust/", "sheet/")]
    for path in (*of_the_run, f"lists/{day['id']}/customers/"):
        page.goto(f"{stack.url}/{path}")
        for name in HOSTILE_NAMES:
            expect(page.locator("tbody, ol")).to_contain_text(name)
    for path in ("", "lists/", "runs/", f"lists/{day['id']}/", f"lists/{day['id']}/compare/"):
        page.goto(f"{stack.url}/{path}")
        expect(page.get_by_role("main")).to_contain_text(title)
        expect_to_fit_a_phone(page)


def test_an_open_page_says_so_when_its_list_is_deleted_elsewhere(stack, api, city, page):
    day = api.customer_list(city)
    api.post(f"/lists/{day['id']}/runs", time_limit=600)
    page.goto(f"{stack.url}/lists/{day['id']}/compare/")
    api.call("DELETE", f"/lists/{day['id']}")
    expect(page.get_by_role("heading", name="There is no such page")).to_be_visible()
    assert all("404" in error for error in page.console_errors)
    page.wait_for_load_state()
    page.console_errors.clear()
