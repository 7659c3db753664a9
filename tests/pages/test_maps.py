import re

import pytest

from routing.jobs import run_pending
from routing.maps import Point, points_map
from routing.services.cities.saving import create_city
from routing.services.profiles.versions import create_roads_profile
from tests.factories import HOSTILE_NAMES
from tests.pages.reading import drawing_of, url
from tests.traffic.streets import block, write_extract

pytestmark = pytest.mark.django_db

POINTS = [Point(51.5, -0.1, name) for name in HOSTILE_NAMES]


@pytest.fixture
def roads(tmp_path):
    extract = write_extract(tmp_path / "block.osm", block()).read_bytes()
    profile = create_roads_profile(create_city("Block"), "Roads", extract, "block.osm")
    run_pending()
    profile.refresh_from_db()
    return profile.traffic


def test_names_reach_the_map_unchanged():
    assert [point["label"] for point in drawing_of(points_map(POINTS))["points"]] == HOSTILE_NAMES


def test_a_map_names_no_other_host():
    assert not re.search(r"https?://", points_map(POINTS))


def test_tiles_are_asked_for_with_a_referrer_once_configured(settings):
    settings.TILE_URL = "https://tiles.example/{z}/{x}/{y}.png"
    markup = points_map(POINTS)
    assert settings.TILE_URL in markup
    assert '"referrerPolicy": "origin"' in markup


def test_the_roads_in_view_are_the_background(client, roads):
    address = drawing_of(points_map(POINTS, roads))["roads"]
    assert client.get(address, {"box": "-1,-1,1,1"}).json()["residential"]
    assert client.get(address, {"box": "10,10,11,11"}).json() == {}


@pytest.mark.parametrize("box", ["", "1,2,3", "a,b,c,d", "nan,0,1,1"])
def test_a_bad_box_is_refused(client, roads, box):
    assert client.get(url("map-roads", roads), {"box": box}).status_code == 400
