"""From nothing to a tour on the map, through the browser alone."""

import json
import re

from playwright.sync_api import expect

from tests.browser.setup import Api
from tests.browser.steps import csv_file, expect_to_fit_a_phone, expect_tour, follow, press
from tests.shared import shared

PORTO_ALEGRE = """id,name,lat,lon,service_minutes
depot,Armazém,-30.0290,-51.2200,0
P1,Padaria,-30.0345,-51.2290,5
P2,Livraria,-30.0410,-51.2215,5
P3,Florista,-30.0335,-51.2090,5
P4,Mercado,-30.0265,-51.2050,5
P5,Farmácia,-30.0440,-51.2080,5
"""


def test_lyon_is_uploaded_trained_on_and_solved_by_mlpl_htsp(stack, page):
    lyon = shared("data/lyon-1")
    page.goto(f"{stack.url}/cities/")
    follow(page, "New city")
    page.get_by_label("Name").fill("Lyon")
    page.get_by_label("Sites file").set_input_files(lyon / "sites.csv")
    press(page, "Create the city")
    expect(page.locator(".map .point")).to_have_count(60)
    press(page, "Save the sites")

    follow(page, "Add a profile")
    page.get_by_label("Travel-time table").set_input_files(lyon / "travel_times.csv")
    press(page, "Create the profile")
    expect(page.locator("#congestion")).to_contain_text("Slowest around")
    expect_to_fit_a_phone(page)

    follow(page, "Upload a list")
    page.get_by_label("Choose a file").set_input_files(lyon / "days/n15-01.csv")
    expect(page.get_by_text("No problems found")).to_be_visible()
    press(page, "Save only")
    expect(page.get_by_role("heading", name="n15-01")).to_be_visible()
    list_page = page.url

    page.get_by_role("navigation", name="Main").get_by_role("link", name="Cities").click()
    follow(page, "Lyon")
    follow(page, "Train a model")
    page.get_by_label("Customers a day").fill("15")
    page.get_by_label("Training days").fill("20")
    press(page, "Start training")
    expect(page.locator("#verdict")).to_contain_text("each zone's mean", timeout=240_000)
    expect(page.locator(".map .pin.zone")).to_have_count(page.locator("#zones tbody tr").count())
    with page.expect_download() as download:
        follow(page, "Download the model file")
    stored = json.loads(download.value.path().read_text())
    assert (stored["past_days"], stored["drawn_days"]) == (1, 19)
    expect_to_fit_a_phone(page)

    page.goto(list_page)
    page.get_by_text("More options").click()
    page.locator('input[name="methods"][value="search"]').uncheck()
    page.locator('input[name="methods"][value="mlpl-htsp"]').check()
    press(page, "Start these methods")
    expect_tour(page, 15)
    run = Api(stack.url).get(re.search(r"/runs/\d+", page.url)[0])
    assert run["method"] == "mlpl-htsp"
    # The optimum on the table is 77.2608 minutes.
    assert 77.26 <= run["minutes"] < 90


def test_an_extract_and_new_coordinates_give_a_tour_along_the_streets(stack, page):
    extract = shared("data/roads/porto-alegre.osm.pbf")
    page.goto(f"{stack.url}/cities/new/")
    page.get_by_label("Name").fill("Porto Alegre")
    press(page, "Create the city")
    follow(page, "Add a profile")
    follow(page, "From roads")
    page.get_by_label("OpenStreetMap extract").set_input_files(extract)
    press(page, "Create the profile")
    expect(page.get_by_text("Roads with modelled traffic")).to_be_visible(timeout=240_000)

    follow(page, "Upload a list")
    page.get_by_label("Choose a file").set_input_files(csv_file(PORTO_ALEGRE))
    press(page, "Save and plan")
    expect_tour(page, 5)
    expect(page.locator(".map")).to_have_attribute("data-roads", re.compile(r"\d{3,}"))
    corners = page.locator(".map path.leg").evaluate_all(
        "legs => legs.map(leg => leg.getAttribute('d').split('L').length)"
    )
    assert min(corners) > 2
