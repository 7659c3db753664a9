from playwright.sync_api import expect

from tests.browser.setup import Api
from tests.browser.steps import csv_file, expect_to_fit_a_phone, follow, press
from tests.driven import drives, legs_csv


def test_a_worker_learns_from_uploaded_legs_and_the_planner_accepts(stack, page):
    api = Api(stack.url)
    (profile,) = api.get(f"/cities/{api.city('Learning')['id']}/profiles")
    page.goto(f"{stack.url}/profiles/{profile['id']}/")
    follow(page, "Upload driven legs")
    page.get_by_label("Driven legs").set_input_files(csv_file(legs_csv(drives(50)), "trips.csv"))
    press(page, "Upload")
    expect(page.locator("#driven-chart .chart-plot circle")).to_have_count(50)
    press(page, "Learn")
    expect(page.get_by_text("lowers the error on held-out legs")).to_be_visible()
    expect_to_fit_a_phone(page)
    press(page, "Use the correction")
    expect(page.locator("[data-traffic]").first).to_contain_text("corrected by")


def test_a_known_trip_scales_the_times(stack, page):
    api = Api(stack.url)
    (profile,) = api.get(f"/cities/{api.city('Known trips')['id']}/profiles")
    page.goto(f"{stack.url}/profiles/{profile['id']}/")
    follow(page, "Give a few trips that you know")
    trip = page.get_by_role("group", name="Trip 1")
    for label, text in {"From": "51.50, -0.10", "To": "51.52, -0.14", "Leaving at": "8:00", "Minutes": "25"}.items():
        trip.get_by_label(label).fill(text)
    press(page, "Compare")
    expect(page.locator("#comparison")).to_contain_text("25.0 min")
    expect_to_fit_a_phone(page)
    press(page, "Scale the times")
    expect(page.locator("[data-traffic]").first).to_contain_text("scaled to 1 known trip")
    press(page, "Stop scaling")
    expect(page.locator("#unchecked")).to_be_visible()
