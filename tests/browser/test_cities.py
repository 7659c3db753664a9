"""Cities, their profiles, changing a list, experiments, renaming and deleting."""

import csv
import re

from playwright.sync_api import expect

from tests.browser.setup import Api
from tests.browser.steps import click_map, csv_file, expect_to_fit_a_phone, expect_tour, follow, press


def test_a_city_is_created_with_a_clicked_depot_given_a_site_renamed_and_deleted(stack, page):
    page.goto(f"{stack.url}/cities/new/")
    page.get_by_label("Name").fill("Clicked")
    page.get_by_label("Sites file").set_input_files(csv_file("id,lat,lon\nA,53.95,-1.07\nB,53.97,-1.10\n"))
    press(page, "Create the city")
    click_map(page)
    expect(page.get_by_role("textbox", name="The depot")).not_to_be_empty()
    press(page, "Save the sites")
    expect(page.locator(".map .pin.depot")).to_have_count(1)

    follow(page, "Add a site")
    page.get_by_label("Id", exact=True).fill("S1")
    page.get_by_label("Name").fill("${6*7} {{ 6*7 }} </script>")
    click_map(page, 300, 200)
    expect(page.get_by_label("Latitude")).not_to_be_empty()
    press(page, "Save the site")
    expect(page.locator(".map .point")).to_have_count(3)
    page.locator(".map .point").last.dispatch_event("click")
    expect(page.locator(".leaflet-popup a").first).to_have_text("${6*7} {{ 6*7 }} </script>")
    expect_to_fit_a_phone(page)

    follow(page, "Edit")
    page.get_by_label("Name").fill("Renamed by keyboard")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Renamed by keyboard")
    follow(page, "Delete")
    expect(page.locator("main li")).to_have_text(["4 sites", "1 profile"])
    press(page, "Delete the city")
    expect(page.get_by_text("The city Renamed by keyboard is deleted.")).to_be_visible()


def test_an_estimate_takes_new_speeds_and_an_area_and_shows_any_pairs_curve(stack, page):
    city = Api(stack.url).city("Estimated")
    page.goto(f"{stack.url}/cities/{city['id']}/")
    follow(page, "Estimate")
    follow(page, "Edit the speeds")
    page.get_by_label("13:00").fill("5")
    expect_to_fit_a_phone(page)
    press(page, "Save")
    expect(page.locator("#congestion")).to_contain_text(re.compile(r"Slowest around 1[23]:"))

    follow(page, "Add an area")
    page.get_by_label("Name").fill("Centre")
    click_map(page)
    expect(page.locator(".map path.area")).to_have_count(1)
    press(page, "Save")
    expect(page.get_by_role("link", name="Centre")).to_be_visible()
    expect(page.locator(".map path.area")).to_have_count(1)

    page.get_by_label("To", exact=True).fill("nowhere")
    press(page, "Show")
    expect(page.locator("#pair")).to_have_text("There is no site with the id nowhere.")
    page.get_by_label("To", exact=True).fill("L007")
    press(page, "Show")
    expect(page.locator("#pair polyline")).to_have_count(2)


def test_a_broken_extract_fails_with_its_reason(stack, page):
    city = Api(stack.url).city("Broken roads", sites=0)
    page.goto(f"{stack.url}/cities/{city['id']}/profiles/new/?kind=roads")
    page.get_by_label("OpenStreetMap extract").set_input_files(csv_file("not a map", "town.osm.pbf"))
    press(page, "Create the profile")
    expect(page.locator(".job[data-state=failed]")).to_contain_text("town.osm.pbf")
    expect(page.get_by_role("link", name="upload another extract")).to_be_visible()


def test_a_customer_is_added_and_another_removed_and_the_day_is_planned_again(stack, page):
    api = Api(stack.url)
    customers = f"{stack.url}/lists/{api.customer_list(api.city('Changing'), customers=3)['id']}/customers"
    page.goto(f"{customers}/new/")
    page.get_by_label("Id", exact=True).fill("New")
    click_map(page)
    press(page, "Save and plan again")
    expect_tour(page, 4)
    first_run = page.url

    page.goto(f"{customers}/0/")
    page.get_by_text("Remove from the list").click()
    press(page, "Remove and plan again")
    expect_tour(page, 3)
    page.goto(first_run)
    expect_tour(page, 4)


def test_an_experiment_gives_its_tables_chart_and_csv(stack, page):
    api = Api(stack.url)
    city = api.city("Trials")
    api.customer_list(city)
    page.goto(f"{stack.url}/cities/{city['id']}/")
    follow(page, "New experiment")
    press(page, "Tick or clear all lists")
    page.get_by_label("Unseen days to generate").fill("2")
    page.get_by_label("Customers in a generated day").fill("5")
    page.get_by_text("Start, time limits and seed").click()
    page.get_by_label("Time limit of a search").fill("0.05")
    press(page, "Start the experiment")
    expect(page.locator("#by-method tbody th")).to_have_text(["Search", "HTSP"], timeout=240_000)
    expect(page.locator("#by-day tbody th")).to_contain_text(["Monday", "Generated 1", "Generated 2"])
    expect(page.locator(".chart-plot circle")).to_have_count(6)
    expect_to_fit_a_phone(page)
    with page.expect_download() as download:
        follow(page, "Download CSV")
    assert len(list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))) == 6

    follow(page, "Rename")
    page.get_by_label("Name").fill("First trial")
    press(page, "Rename")
    page.get_by_role("navigation", name="Main").get_by_role("link", name="Experiments").click()
    expect(page.get_by_role("link", name="First trial")).to_be_visible()
