"""The first five minutes, each on an install of its own."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.steps import csv_file, expect_to_fit_a_phone, expect_tour, follow, press
from tests.northam import EXACT, GUESS, QUESTION, UNKNOWN, addresses, extract_in
from tests.stack import Stack

EXAMPLE = Path(__file__).parents[2] / "examples/customers.csv"


def drag(page, pin, right):
    box = pin.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y, steps=4)
    page.mouse.up()


def test_an_empty_install_an_extract_and_addresses_give_a_tour_along_streets(page, tmp_path):
    with Stack(tmp_path / "install") as stack:
        page.goto(stack.wait_until_healthy().url)
        follow(page, "Set up my city")
        expect(page.get_by_role("link", name="Geofabrik")).to_have_attribute("href", "https://download.geofabrik.de/")
        page.get_by_label("Name of the city").fill("Northam")
        page.get_by_label("OpenStreetMap extract").set_input_files(extract_in(tmp_path))
        press(page, "Import the streets")
        page.get_by_role("textbox", name="The depot").fill("20 Fleet St")
        expect(page.get_by_role("button", name="Fleet Street").first).to_be_visible()
        expect_to_fit_a_phone(page)
        page.keyboard.press("Enter")
        press(page, "Use these vans")
        expect(page.get_by_text("Tours start at 20 Fleet St")).to_be_visible()

        page.get_by_label("Choose a file").set_input_files(
            csv_file(addresses(EXACT, GUESS, QUESTION, UNKNOWN, "Mill Lane 3 Northam"))
        )
        line = page.locator(".placing.chosen")
        expect(line).to_contain_text("could be in several places")
        expect(page.locator(".map .pin.candidate")).to_have_count(2)
        line.get_by_role("button", name="Southam").click()
        expect(line).to_contain_text("was not found on the map")
        line.get_by_role("textbox").fill("abacus")
        line.get_by_role("button", name="Abacus House").click()
        expect(line).to_contain_text("Row 3")
        page.locator(".map").scroll_into_view_if_needed()
        drag(page, page.locator(".map .pin.current"), 30)
        expect(line.get_by_role("textbox")).to_have_value(re.compile(r"^0\.05\d+, 0\.002\d+$"))
        expect_to_fit_a_phone(page)
        press(page, "Use these positions")
        press(page, "Save and plan")

        expect_tour(page, 5)
        expect(page.locator(".map")).to_have_attribute("data-roads", re.compile(r"[1-9]"))
        # Southam is reached by 6 km of road and a corner, never in a straight line.
        corners = page.locator(".map path.leg").evaluate_all("legs => legs.map(l => l.getAttribute('d').split('L'))")
        assert max(map(len, corners)) > 3
        page.goto(f"{stack.url}/lists/1/")
        expect(page.locator("#problems")).to_contain_text("its position is a guess")
        page.goto(f"{stack.url}/lists/1/customers/new/")
        page.get_by_label("Address").fill("abacus")
        page.get_by_role("button", name="Abacus House").click()
        expect(page.get_by_label("Latitude")).not_to_have_value("")
        page.get_by_label("Address").fill(EXACT)
        expect(page.get_by_label("Latitude")).to_have_value("")
        press(page, "Save only")
        expect(page.get_by_text("was found on the map")).to_be_visible()
        page.goto("about:blank")


def test_the_readmes_first_step_is_clean(page, tmp_path):
    with Stack(tmp_path, demo=True) as stack:
        page.goto(stack.wait_until_healthy().url)
        expect(page.locator("#upload-city")).to_contain_text("Paris (demo)")
        page.get_by_label("Choose a file").set_input_files(EXAMPLE)
        expect(page.get_by_text("No problems found")).to_be_visible()
        expect(page.locator("#id_city option:checked")).to_have_text("London (demo)")
        expect(page.locator("main .notice")).to_have_count(0)
        press(page, "Save and plan")
        expect_tour(page, 20)
        expect(page.locator("main .notice.warning")).to_have_count(0)
        page.goto("about:blank")


def test_many_findings_can_be_scrolled_by_keyboard(stack, page):
    headings = [f"Window {word}" for word in "abcdefghijklmn"]
    text = f"id,lat,lon,{','.join(headings)}\ndepot,51.5,-0.1\nA,51.51,-0.1,{','.join(['09:00'] * len(headings))}\n"
    page.goto(f"{stack.url}/uploads/")
    page.get_by_label("Choose a file").set_input_files(csv_file(text))
    findings = page.get_by_role("list", name="Findings")
    expect(findings).to_have_attribute("tabindex", "0")
    findings.press("End")
    page.wait_for_function("document.querySelector('.findings').scrollTop > 0")
