import pytest

from routing.maps import Point, points_map
from routing.maps.sites import sites_map
from routing.services.cities.map_tiles import OSM_TILES, shows_outside_tiles, switch_outside_tiles
from tests.pages.reading import drawing_of

pytestmark = pytest.mark.django_db

POINTS = [Point(51.5, -0.1, "A")]


@pytest.fixture(autouse=True)
def _switchable(settings):
    settings.TILE_URL = ""


def test_the_switch_holds_for_the_next_map(client):
    address = drawing_of(points_map(POINTS))["tile_switch"]
    for choice, url in (("off", None), ("on", OSM_TILES)):
        client.post(address, {"tiles": choice})
        assert client.get(address).json() == {"url": url, "can_switch": True}
    assert client.post(address, {"tiles": "maybe"}).status_code == 400


@pytest.mark.parametrize("configured", ["off", "OFF", "/own/{z}/{x}/{y}.png"])
def test_the_environment_overrules_the_switch(client, settings, configured):
    switch_outside_tiles(True)
    settings.TILE_URL = configured
    markup = points_map(POINTS)
    assert "tile_switch" not in drawing_of(markup)
    assert ("L.tileLayer" in markup) == configured.startswith("/own")
    assert "TDTSP_TILE_URL" in client.post("/maps/tiles/", {"tiles": "on"}).text
    assert not shows_outside_tiles()


@pytest.mark.parametrize("on", [True, False])
def test_a_position_can_be_picked_on_an_empty_world_only_with_tiles(on):
    switch_outside_tiles(on)
    assert bool(sites_map([], pick=True)) == on
