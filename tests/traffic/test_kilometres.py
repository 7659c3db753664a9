"""Each source's matrix of kilometres agrees with the ways that it draws."""

from itertools import permutations

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.traffic.demo import CITIES
from routing.traffic.estimate import EstimateSource
from routing.traffic.folder_store import FolderStore
from routing.traffic.roads import RoadSource, build_network
from routing.traffic.roads.router import Router
from routing.traffic.source import with_kilometres
from tests.traffic.streets import places, road, write_extract

SITES = CITIES["paris"].sites(4)
STOPS = places((0.2, 0), (1, 0.5), (0.5, 1), (0.2, 0), (0.7, 0))


@pytest.fixture
def roads(tmp_path):
    """A one-way ring, so that the way back is another."""
    ring = [road((0, 0), (1, 0), (1, 1), (0, 1), (0, 0), oneway="yes")]
    return RoadSource(build_network(write_extract(tmp_path / "upload", ring)), store=FolderStore(tmp_path / "kept"))


def check_against_paths(source, stops):
    kilometres = source.kilometres(stops)
    for origin, target in permutations(range(len(stops)), 2):
        drawn = source.metres([stops[origin], stops[target]], [720])[0]
        assert 1000 * kilometres[origin, target] == pytest.approx(drawn, abs=0.01)
    assert kilometres.any() and not kilometres.diagonal().any()


@pytest.mark.parametrize("source", [EstimateSource(), CITIES["paris"].source()])
def test_straight_lines(source):
    check_against_paths(source, SITES)


def test_roads_are_measured_once_and_only_for_a_van_that_needs_it(roads, monkeypatch):
    times = roads.travel(STOPS).times
    check_against_paths(roads, STOPS)
    monkeypatch.delattr(Router, "_search")
    assert with_kilometres(times, roads, STOPS, [Vehicle("v", cost_per_hour=30)]).kilometres is None
    measured = with_kilometres(times, roads, STOPS, [Vehicle("v", max_km=50)]).kilometres
    assert (measured[0, 4], measured[4, 0]) == pytest.approx((0.5, 3.5), rel=0.01)
