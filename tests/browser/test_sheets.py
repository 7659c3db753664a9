"""Sheets on paper and on a phone."""

import subprocess
from dataclasses import replace

import pytest

from routing.traffic.demo import CITIES
from tests.browser.setup import Api


@pytest.fixture(scope="module")
def run(stack):
    api = Api(stack.url)
    note = {"Note": "Ring twice\nand wait\nat the gate"}
    places = [replace(place, extra=note) for place in CITIES["london"].sites(44)[1:]]
    day = api.customer_list(api.city("Paper"), places, name="Long day")
    return api.solved_run(day, vans=2, iterations=20)


def test_every_printed_page_is_headed_with_its_one_van(stack, run, page, tmp_path):
    page.goto(f"{stack.url}/runs/{run['id']}/sheet/")
    page.emulate_media(media="print")
    page.pdf(path=tmp_path / "sheets.pdf", format="A4")
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "sheets.pdf", "-"], capture_output=True, text=True).stdout
    pages = text.split("\f")[:-1]
    vans = [[van for van in ("van-1", "van-2") if f"{van} · Long day" in each] for each in pages]
    assert len(pages) > 2
    assert all(len(named) == 1 for named in vans), pages
    assert vans == sorted(vans)
    assert text.count("Ring twice") == 44


@pytest.mark.parametrize("width", [320, 390])
def test_on_a_phone_the_stops_come_first_and_no_navigation_is_clipped(stack, run, page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(f"{stack.url}/runs/{run['id']}/sheet/?vehicle=van-1")
    assert page.locator(".sheet").bounding_box()["y"] < 130
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    page.goto(f"{stack.url}/runs/{run['id']}/")
    edges = page.locator("nav a").evaluate_all("links => links.map(link => link.getBoundingClientRect().right)")
    assert 0 < max(edges) <= width
