"""The upload box and the preview."""

import re

from playwright.sync_api import expect

from tests.browser.setup import Api, places_csv
from tests.browser.steps import click_map, csv_file, expect_to_fit_a_phone, expect_tour, press, upload_list
from tests.factories import HOSTILE_NAMES, hostile_places

OSLO = "id,lat,lon\ndepot,59.911,10.750\nA,59.920,10.730\nB,59.930,10.770\n"
DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "Tuesday.csv"));
  const drop = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
  document.querySelector(".dropzone").dispatchEvent(drop);
}"""
SEND_TWICE = """() => {
  const form = document.querySelector("main form"), sent = [];
  window.addEventListener("submit", (event) => sent.push(!event.defaultPrevented));
  form.requestSubmit();
  form.sentAt -= 60000;
  form.requestSubmit();
  return [form.querySelector("[role=status]").innerText, sent];
}"""


def test_a_list_dropped_on_home_for_another_place_is_on_the_map_in_two_clicks(stack, page):
    Api(stack.url).city("Not Oslo")
    page.goto(stack.url)
    page.locator("#upload-city").select_option(label="Not Oslo")
    page.evaluate(DROP, OSLO)
    press(page, "Plan it in a new city")
    page.get_by_label("Name of the new city").fill("Oslo")
    page.get_by_role("button", name="Save and plan").dblclick()
    expect_tour(page, 2)
    page.goto(f"{stack.url}/lists/?q=Oslo")
    expect(page.get_by_role("link", name="Tuesday")).to_have_count(1)
    page.goto(stack.url)
    expect(page.locator("#upload-city option:checked")).to_have_text("Oslo")


def test_unknown_addresses_are_placed_by_a_click_or_by_typing_and_are_known_the_next_day(stack, page):
    city = Api(stack.url).city("Placing")
    file = csv_file("name,address\nBakery,1 Mill Lane\nFlorist,2 Rose Walk\n")
    upload_list(page, stack, city, file)
    expect(page.get_by_role("button", name="Save and plan")).to_have_count(0)
    click_map(page)
    expect(page.get_by_role("textbox", name="Row 2: Bakery")).to_have_value(re.compile(r"^51\.\d+, -?0\.\d+$"))
    expect(page.locator(".map .pin.placed")).to_have_text("2")
    expect_to_fit_a_phone(page)
    page.get_by_label("Row 3: Florist").fill("51.52, -0.11")
    page.keyboard.press("Enter")
    press(page, "Save only")
    expect(page.get_by_text("The list list is saved.")).to_be_visible()

    upload_list(page, stack, city, file)
    expect(page.get_by_text("No problems found")).to_be_visible()
    expect(page.get_by_text("51.52000, -0.11000")).to_be_visible()


def test_pasted_rows_are_mended_with_the_swap_button_and_a_corrected_column(stack, page):
    city = Api(stack.url).city("Pasting")
    page.goto(f"{stack.url}/uploads/?city={city['id']}")
    page.get_by_text("Or paste rows").click()
    page.get_by_label("Rows from a spreadsheet").fill("id\tlat\tlon\tXq\nA\t-0.12\t51.5\t7\nB\t-0.1\t51.52\t9\n")
    press(page, "Check the rows")
    press(page, "Swap latitude and longitude in every row")
    expect(page.get_by_text("51.52000, -0.10000")).to_be_visible()
    page.get_by_label("Xq").select_option(label="Service time (minutes)")
    press(page, "Apply the columns")
    expect(page.get_by_role("cell", name="9 min")).to_be_visible()
    expect(page.get_by_role("button", name="Save and plan")).to_be_visible()


def test_hostile_names_stay_text_on_the_preview_and_its_map(stack, page):
    upload_list(page, stack, Api(stack.url).city("Hostile preview", sites=0), csv_file(places_csv(hostile_places())))
    expect(page.locator("#columns label")).to_contain_text(HOSTILE_NAMES)
    expect(page.locator("tbody tr")).to_contain_text(HOSTILE_NAMES)
    for point, name in zip(page.locator(".map .point").all(), HOSTILE_NAMES, strict=True):
        point.dispatch_event("click")
        expect(page.locator(".leaflet-popup strong").last).to_have_text(name)


def test_a_file_that_is_being_read_shows_that_and_is_not_sent_twice(stack, page):
    page.goto(f"{stack.url}/cities/{Api(stack.url).city('Slow table', sites=0)['id']}/profiles/new/")
    page.get_by_label("Travel-time table").set_input_files(csv_file("from,to,08:00\ndepot,A,1\nA,depot,1\n", "big.csv"))
    # Playwright cannot look at a page while it is being left, so the page reports on itself.
    busy, sent = page.evaluate(SEND_TWICE)
    assert "Reading big.csv" in busy
    assert sent == [True, False]
    expect(page.get_by_text("big.csv is imported.")).to_be_visible()


def test_the_api_docs_need_no_internet(stack, page):
    page.goto(f"{stack.url}/api/docs")
    expect(page.get_by_role("button", name="Authorize", exact=True)).to_be_visible()
    expect(page.get_by_text("Copy Profile")).to_be_visible()
