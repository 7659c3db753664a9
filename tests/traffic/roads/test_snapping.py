from dataclasses import replace

import pytest

from routing.engine.model.place import Place
from routing.traffic.source import UnusableError
from tests.traffic.streets import block, places, road

TOWN = [*block(), road((1, 1), (9, 1), (9, 5))]


def test_a_customer_is_served_from_the_nearest_point_of_the_street(there_and_back):
    assert there_and_back(block(), there=(0.37, 0.05)) == (0.37, 0.37)


@pytest.mark.parametrize(("oneway", "minutes"), [("no", (0.2, 0.2)), ("yes", (0.2, 3.8)), ("-1", (3.8, 0.2))])
def test_two_customers_on_one_segment(there_and_back, oneway, minutes):
    assert there_and_back(block(oneway=oneway), (0.1, 0), (0.3, 0)) == minutes


def test_two_customers_at_one_door_of_a_one_way_street_are_no_time_apart(there_and_back):
    assert there_and_back(block(oneway="yes"), (0.3, 0), (0.3, 0)) == (0, 0)


@pytest.mark.parametrize(
    "nearer",
    [
        road((0, 0), (0.5, 0.1), (1, 0), highway="motorway"),
        road((0, 0), (0.5, 0.1), (1, 0), tunnel="yes"),
        road((0.4, 0.1), (0.6, 0.1)),
        road((0, 0), (0.5, 0.1), oneway="yes"),
    ],
)
def test_nobody_is_put_on_a_motorway_in_a_tunnel_on_an_island_or_in_a_trap(there_and_back, nearer):
    assert there_and_back([*block(), nearer], there=(0.5, 0.1)) == (0.5, 0.5)


def test_each_unusable_customer_is_named_with_its_reason(source_of):
    source = source_of([*TOWN, road((5, 3), (5.5, 3))])
    listed = [*places((0, 0), (1, 0), (3, 4), (30, 0), (5.2, 3)), Place("c5")]
    reasons = {place.id: place.reason for place in source.unusable(listed)}
    assert list(reasons) == ["c2", "c3", "c4", "c5"]
    assert reasons["c2"].startswith("c2 is 3.0 km from any road")
    assert reasons["c3"].startswith("c3 is outside the extract")
    assert reasons["c4"].startswith("c4 cannot be reached")
    assert reasons["c5"].startswith("c5 has no coordinates")
    with pytest.raises(UnusableError):
        source.travel(listed)
    assert source.travel(listed[:2]).times.size == 2


def test_a_depot_off_the_roads_is_named_alone(source_of):
    (unusable,) = source_of(TOWN).unusable(places((-50, 0), (1, 0)))
    assert unusable.reason.startswith("The depot is outside the extract")


def test_a_list_that_lies_on_the_roads_only_when_swapped_is_told_so(source_of):
    swapped = [replace(place, lat=place.lon, lon=place.lat) for place in places((7, 1), (8, 1))]
    assert ["swapped" in unusable.reason for unusable in source_of(TOWN).unusable(swapped)] == [True, True]


def test_either_of_two_towns_can_be_planned_but_not_both(source_of):
    source = source_of([*TOWN, road((0, 5), (6, 5))])
    assert [place.id for place in source.unusable(places((0, 5), (2, 5), (1, 0)))] == ["c2"]
    assert [place.id for place in source.unusable(places((0, 5), (0, 0), (1, 0)))] == ["depot"]
    assert source.travel(places((0, 5), (2, 5))).times.minutes(0, 1, 0) == pytest.approx(2, abs=1e-3)


def test_a_long_walk_from_the_road_gets_a_warning(source_of):
    assert "c1 (300 m)" in source_of(block()).travel(places((0, 0), (0.5, 0.3))).warnings[0]
