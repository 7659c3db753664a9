"""A morning with several vans."""

import pytest
from playwright.sync_api import expect

from routing.traffic.demo import CITIES
from tests.browser.setup import Api
from tests.browser.steps import csv_file, expect_to_fit_a_phone, follow, press, upload_list


@pytest.fixture(scope="module")
def api(stack):
    return Api(stack.url)


@pytest.fixture(scope="module")
def small_day(api):
    return api.customer_list(api.city("Two-van town"), name="Two vans")


@pytest.fixture(scope="module")
def small_run(api, small_day):
    orders = {"van-1": ["L001", "L002", "L003"], "van-2": ["L004", "L005", "L006"]}
    return api.solved_run(small_day, method="manual", vans=2, orders=orders)


def column(page, van):
    return page.get_by_role("region", name=van, exact=True)


def stop_ids(van):
    return van.locator("li").evaluate_all("rows => rows.map(row => row.dataset.stop)")


def settled(page):
    expect(page.locator(".board")).not_to_have_attribute("aria-busy", "true")


def test_five_vans_are_uploaded_and_a_dragged_stop_reaches_both_sheets(stack, api, page):
    city = api.city("Five-van town", sites=1)
    page.goto(f"{stack.url}/cities/{city['id']}/")
    follow(page, "Add vans")
    page.get_by_label("Choose a file").set_input_files(csv_file("id;count;capacity_kg\nvan;5;900\n", "vans.csv"))
    press(page, "Save the vans")
    expect(page.get_by_role("row", name="900 kg")).to_have_count(5)
    sites = CITIES["london"].sites(151)[2:]
    rows = "".join(f"c{k},Shop {k:03},{site.lat},{site.lon},5,20\n" for k, site in enumerate(sites))
    upload_list(page, stack, city, csv_file(f"id,name,lat,lon,service_minutes,load_kg\n{rows}"))
    press(page, "Save only")
    page.get_by_label("Share the work evenly").first.check()
    page.get_by_text("More options").click()
    page.get_by_label("Time limit (seconds)").fill("1")
    press(page, "Plan the tours")
    expect(page.locator(".map .pin.stop")).to_have_count(150, timeout=240_000)
    expect_to_fit_a_phone(page)
    follow(page, "Search")
    expect(page.locator("details.van")).to_have_count(5)
    expect_to_fit_a_phone(page)
    list_id = api.get(page.url.removeprefix(stack.url).rstrip("/"))["list_id"]
    first_plan = page.url

    follow(page, "Adjust")
    giver, taker = column(page, "van-1"), column(page, "van-2")
    name = giver.locator(".board-name").first.get_attribute("title")
    giver.locator(".handle").first.hover()
    target = taker.locator("li").nth(1).bounding_box()
    page.mouse.down()
    page.mouse.move(target["x"] + 30, target["y"] + 4, steps=4)
    page.mouse.up()
    expect(taker.locator("li", has_text=name).locator(".pin")).to_have_text("2")
    expect(page.locator("#change")).to_contain_text("than planned")
    expect_to_fit_a_phone(page)
    press(page, "Save as a run")
    expect(page.locator("#chosen")).to_be_visible()
    adjusted = page.url

    # Saving an adjustment of the chosen plan has chosen it already, so choose the first one and then this again.
    for plan in (first_plan, adjusted):
        page.goto(plan)
        press(page, "Use this plan")
        expect(page.locator("#chosen")).to_be_visible()
    chosen = api.get(f"/lists/{list_id}/plan")["run_id"]
    assert adjusted.endswith(f"/runs/{chosen}/")
    for van, times in (("van-1", 0), ("van-2", 1)):
        page.goto(adjusted)
        page.locator("details.van summary", has_text=van).click()
        follow(page, "Driver sheet")
        expect(page.get_by_role("main")).to_contain_text(van)
        expect(page.locator("ol > li", has_text=name)).to_have_count(times)


def test_stops_change_van_by_keyboard_and_menu_and_locks_hold(stack, api, small_run, page):
    page.goto(f"{stack.url}/runs/{small_run['id']}/adjust/")
    first, second = column(page, "van-1"), column(page, "van-2")
    first.locator(".handle").first.press("ArrowRight")
    expect(second).to_contain_text("4 stops")
    page.keyboard.press("Home")
    expect(second.locator('[data-stop="L001"] .pin')).to_have_text("1")
    page.locator('[data-stop="L002"] .board-name').click()
    page.get_by_label("Move the picked stop to").select_option(label="No van")
    expect(page.locator("#change")).to_contain_text("1 unserved")
    expect(page.locator(".map .pin.unserved")).to_have_count(1)
    press(page, "Undo")
    expect(page.locator(".map .pin.stop")).to_have_count(6)
    settled(page)
    kept = stop_ids(second)
    page.get_by_label("Lock van-2").check()
    press(page, "Improve from here")
    improved = api.wait(page.url.removeprefix(stack.url).rstrip("/"))
    assert [stop["id"] for stop in improved["tours"][1]["stops"][1:-1]] == kept


def test_reloads_and_the_cost_follow_a_move(stack, api, page):
    city = api.city("Reloading town", sites=1)
    vans = b"id,count,capacity_kg,reload_minutes,cost_per_km,fixed_cost\nvan,2,20,15,0.5,40\n"
    api.upload(f"/cities/{city['id']}/vehicles", "vans.csv", vans)
    rows = "id,lat,lon,load_kg,ready\nA,51.51,-0.12,10,\nB,51.52,-0.10,10,\nC,51.53,-0.14,10,09:30\n"
    day = api.upload(f"/cities/{city['id']}/lists", "list.csv", rows.encode())
    run = api.solved_run(day, method="manual", orders={"van-1": ["A", "B", "depot", "C"]})
    page.goto(f"{stack.url}/runs/{run['id']}/adjust/")
    first, reload = column(page, "van-1"), page.locator(".reload:visible")
    expect(first.locator("li", has=reload)).to_contain_text("Goods ready at 09:30")
    expect(page.locator("#change")).to_contain_text(f"costs {run['cost']:.2f}.")
    expect_to_fit_a_phone(page)

    first.locator('[data-stop="C"] .handle').press("ArrowRight")
    expect(column(page, "van-2")).to_contain_text("costs")
    expect(reload).to_have_count(0)
    expect(page.locator("#change")).to_contain_text(f"costs {run['cost'] + 40:.2f} +40.00")
    press(page, "Undo")
    expect(first.locator('[data-stop="C"] .reload')).to_contain_text("Load 10 kg")
    expect(reload).to_have_count(1)


def test_a_van_picked_on_the_map_opens_its_card_and_stands_out(stack, small_run, page):
    page.goto(f"{stack.url}/runs/{small_run['id']}/")
    page.locator(".map .pin.stop").last.click()
    expect(page.locator("details.van[open] [aria-current]")).to_have_attribute("data-stop", "L006")
    expect(page.locator(".map .pin.dimmed")).to_have_count(3)


@pytest.mark.parametrize("vans", [1, 2])
def test_leaving_with_unsaved_moves_asks_first(stack, api, small_day, page, vans):
    run = api.solved_run(small_day, vans=vans, iterations=50)
    page.goto(f"{stack.url}/runs/{run['id']}/adjust/")
    page.locator(".handle").first.press("ArrowDown")
    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    page.get_by_role("link", name="Sheets").click(no_wait_after=True)
    press(page, "Undo")
    assert (asked, page.url.endswith("/adjust/")) == (["beforeunload"], True)
    follow(page, "Sheets")
    assert page.url.endswith("/sheet/")
