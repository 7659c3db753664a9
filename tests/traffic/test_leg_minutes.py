from math import nan

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.traffic.estimate import EstimateSource
from routing.traffic.roads import RoadSource, build_network
from tests.traffic.streets import block, places, road, write_extract


@pytest.fixture
def roads(tmp_path):
    apart = road((5, 0), (8, 0))
    return RoadSource(build_network(write_extract(tmp_path / "a.osm", [*block(oneway="yes"), apart])))


@pytest.fixture(params=["roads", "estimate"])
def source(request, roads):
    return roads if request.param == "roads" else EstimateSource()


def test_legs_take_what_the_days_times_say(source):
    stops = places((0.2, 0), (0.7, 0), (1, 1))
    legs = [(0, 1, 510), (1, 0, 1050), (2, 0, 1440 + 510), (0, 1, 180), (2, 2, 600)]
    origins, targets, departures = zip(*legs, strict=True)
    minutes = source.leg_minutes([stops[k] for k in origins], [stops[k] for k in targets], departures)
    times = source.travel(stops).times
    assert minutes == pytest.approx([times.minutes(*leg) for leg in legs], rel=1e-5)


def test_a_leg_without_a_position_or_a_departure_has_no_time(source):
    here, there = places((0, 0), (1, 0))
    minutes = source.leg_minutes([here, Place("lost"), here], [there] * 3, [480, 480, nan])
    assert np.isnan(minutes).tolist() == [False, True, True]
    assert source.leg_minutes([], [], []).shape == (0,)


def test_on_roads_only_the_ends_of_one_leg_must_connect(roads):
    a, b, c, d, far = places((0, 0), (1, 0), (5, 0), (6, 0), (50, 50))
    assert np.isnan(roads.leg_minutes([a, c, a, a], [b, d, c, far], [480] * 4)).tolist() == [False, False, True, True]
