from math import nan

import pytest

from routing.traffic.roads.tags import limit_kmh
from tests.traffic.streets import block, road


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({}, (1, 1)),
        ({"oneway": "yes"}, (1, 3)),
        ({"oneway": "-1"}, (3, 1)),
        ({"oneway": "reversible"}, (3, 3)),
        ({"oneway:vehicle": "yes"}, (1, 3)),
        ({"oneway": "yes", "oneway:goods": "no"}, (1, 1)),
        ({"oneway:hgv": "yes"}, (1, 1)),
        ({"smoothness": "impassable"}, (3, 3)),
        ({"smoothness": "very_horrible"}, (3, 3)),
        ({"smoothness": "bad"}, (1, 1)),
        ({"maxspeed:goods": "30", "maxspeed:forward": "60"}, (2, 2)),
        ({"maxspeed:motor_vehicle:backward": "30"}, (1, 2)),
        ({"maxspeed:hgv": "30"}, (1, 1)),
        ({"junction": "roundabout"}, (1, 3)),
        ({"highway": "motorway"}, (1, 3)),
        ({"highway": "motorway_link", "oneway": "no"}, (1, 1)),
        ({"highway": "footway"}, (3, 3)),
        ({"highway": "pedestrian", "access": "yes"}, (3, 3)),
        ({"highway": "pedestrian", "motor_vehicle": "delivery"}, (1, 1)),
        ({"access": "private"}, (3, 3)),
        ({"access": "no", "motorcar": "yes"}, (1, 1)),
        ({"access": "yes", "motor_vehicle": "agricultural;forestry"}, (3, 3)),
        ({"motor_vehicle:forward": "no"}, (3, 1)),
        ({"maxspeed": "20 mph"}, (1.86, 1.86)),
        ({"maxspeed:backward": "30"}, (1, 2)),
        ({"maxspeed": None}, (2, 2)),
        ({"maxspeed": "signals", "maxspeed:type": "DE:urban"}, (1.2, 1.2)),
    ],
)
def test_tags_decide_whether_and_how_fast_the_short_way_is_driven(there_and_back, tags, minutes):
    assert there_and_back(block(**tags)) == minutes


@pytest.mark.parametrize(
    ("text", "kmh"),
    {
        **{"50 km/h": 50, "30mph": 48.28, "70;50": 50, "none": 130, "walk": 7, "DE:zone:30": 30, "FR:zone30": 30},
        **{"DE:rural": 100, "BE-VLG:urban": 50, "GB:nsl_single": 96.56, "UK:zone20": 32.19, "0": nan, "fast": nan},
    }.items(),
)
def test_speed_limits_are_read_in_their_many_spellings(text, kmh):
    assert limit_kmh(text) == pytest.approx(kmh, abs=0.01, nan_ok=True)


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        *(({"barrier": kind}, 3) for kind in ("bollard", "yes", "ditch", "hedge", "guard_rail", "rope", "gate;block")),
        *(({"barrier": kind}, 1) for kind in ("gate", "lift_gate", "toll_booth", "cattle_grid", "kerb", "no")),
        ({"barrier": "gate", "access": "private"}, 3),
        ({"barrier": "gate", "locked": "yes"}, 3),
        ({"barrier": "lift_gate", "locked": "yes", "access": "yes"}, 3),
        ({"barrier": "gate", "locked": "no"}, 1),
        ({"barrier": "yes", "motor_vehicle": "yes"}, 1),
        ({"barrier": "bollard", "motor_vehicle": "destination"}, 3),
        ({"barrier": "kerb", "kerb": "raised"}, 3),
        ({"barrier": "kerb", "kerb": "raised", "highway": "crossing"}, 1),
    ],
)
def test_a_barrier_closes_the_street_it_stands_in(there_and_back, tags, minutes):
    roads = [road((0, 0), (0.5, 0), (1, 0)), block()[1]]
    assert there_and_back(roads, node_tags={(0.5, 0): tags}) == (minutes, minutes)


def test_a_barrier_for_local_traffic_opens_for_what_lies_behind_it_but_is_no_short_cut(there_and_back):
    roads = [road((-1, 0), (0, 0)), road((0, 0), (0.2, 0), (0.8, 0), (1, 0)), block()[1], road((1, 0), (2, 0))]
    gates = {point: {"barrier": "bollard", "motor_vehicle": "destination"} for point in ((0.2, 0), (0.8, 0))}
    assert there_and_back(roads, (-1, 0), (0.5, 0), node_tags=gates) == (1.5, 1.5)
    assert there_and_back(roads, (-1, 0), (2, 0), node_tags=gates) == (5, 5)


def test_a_road_for_local_traffic_is_driven_to_its_customers_but_is_no_short_cut(there_and_back):
    roads = [*block(access="destination"), road((-1, 0), (0, 0)), road((1, 0), (2, 0))]
    assert there_and_back(roads, (-1, 0), (2, 0)) == (5, 5)
    assert there_and_back(roads, (-1, 0), (0.5, 0)) == (1.5, 1.5)


def test_an_open_street_behind_a_local_one_is_reached(there_and_back):
    roads = [*block(), road((1, 0), (2, 0), access="destination"), road((2, 0), (3, 0))]
    assert there_and_back(roads, (0, 0), (2.5, 0)) == (2.5, 2.5)
