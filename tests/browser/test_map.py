"""No tile here comes from OpenStreetMap: the browser is given an answer, or a failure, in its place."""

import re
import sqlite3
from base64 import b64decode
from contextlib import closing

import pytest
import requests
from playwright.sync_api import expect

from tests.browser.setup import Api
from tests.factories import HOSTILE_NAMES
from tests.ops.stored import unpack
from tests.stack import Stack
from tests.traffic.streets import places, road, write_extract

TILES = "https://tile.openstreetmap.org/**"
PIXEL = b64decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==")
STREET = " ".join(["<b>", *HOSTILE_NAMES[:3]])


@pytest.fixture(scope="module")
def list_page(tmp_path_factory):
    """On a new install that leaves the tiles to its switch."""
    folder = tmp_path_factory.mktemp("new")
    pond = (((0.2, 0.1), (0.4, 0.1), (0.4, 0.3), (0.2, 0.1)), {"natural": "water"})
    ways = [road((0, 0), (1, 0), name=STREET), road((0, 0), (0, 0.5), (1, 0.5), (1, 0)), pond]
    with Stack(folder / "data", TDTSP_TILE_URL="") as stack:
        api = Api(stack.url)
        town = api.post("/cities", name="Town")
        extract = write_extract(folder / "town.osm", ways).read_bytes()
        profile = api.upload(f"/cities/{town['id']}/profiles", "town.osm", extract, name="Roads", kind="roads")
        api.wait(f"/jobs/{profile['job']['id']}")
        yield f"{stack.url}/lists/{api.customer_list(town, places((0, 0.1), (1, 0.5)))['id']}/"


@pytest.fixture
def tiles(page):
    """The requests for tiles, each answered with a pixel."""
    asked = []

    def answer(route):
        asked.append(route.request.headers)
        route.fulfill(body=PIXEL, content_type="image/png")

    page.route(TILES, answer)
    yield asked
    page.goto("about:blank")
    page.unroute(TILES)


def test_a_new_install_shows_credited_tiles_until_they_are_switched_off(list_page, page, tiles):
    page.goto(list_page)
    switch, shown = page.get_by_label("from outside"), page.locator(".street-tiles .leaflet-tile-loaded")
    expect(switch).to_be_checked()
    expect(shown.first).to_be_visible()
    expect(page.locator(".leaflet-control-attribution")).to_have_text("© OpenStreetMap contributors")
    assert {headers["referer"] for headers in tiles} == {list_page.partition("lists")[0]}

    switch.click()
    expect(page.locator(".street-tiles")).to_have_count(0)
    page.goto("about:blank")
    tiles.clear()
    page.goto(list_page)
    expect(switch).not_to_be_checked()
    expect(page.locator(".street-name")).to_have_count(1)
    assert tiles == []
    switch.click()
    expect(shown.first).to_be_visible()


def test_when_tiles_fail_the_extract_shows_with_its_names_and_water(list_page, page, tiles):
    page.route(TILES, lambda route: route.abort())
    with page.expect_event("requestfailed"):
        page.goto(list_page)
    expect(page.locator(".street-name")).to_have_text(STREET)
    expect(page.locator(".map")).to_have_attribute("data-scenery", "1")
    expect(page.locator(".map")).to_have_attribute("data-roads", re.compile("[1-9]"))
    expect(page.locator(".street-tiles img:visible")).to_have_count(0)
    expect(page.get_by_role("alert")).to_have_count(0)
    page.goto("about:blank")
    page.console_errors[:] = [error for error in page.console_errors if "tile.openstreetmap.org" not in error]


def test_an_install_from_before_the_switch_stays_off_even_without_cities(tmp_path):
    data = unpack("0.1.0", tmp_path)
    with closing(sqlite3.connect(next(data.glob("*.sqlite3")))) as database, database:
        for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall():
            if table.startswith("routing_"):
                database.execute(f"DELETE FROM {table}")
    with Stack(data, TDTSP_TILE_URL="") as stack:
        assert requests.get(f"{stack.url}/maps/tiles/", timeout=60).json()["url"] is None
