from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.traffic.source import UnusableError
from routing.traffic.table import TableSource, table_warnings
from tests.traffic.test_estimate import KM, north

KILOMETRES = (0, 1, 3, 7)
SITES = north(*KILOMETRES)
BARE = [Place(site.id) for site in SITES]
NEW = Place("new", lat=5 * KM, lon=0.0)


def table(without=(), rush=4):
    """2 minutes a kilometre at 07:00 and 09:00, and `rush` at 08:00."""
    points = {
        (i, j): [(time, pace * abs(KILOMETRES[i] - KILOMETRES[j])) for time, pace in ((420, 2), (480, rush), (540, 2))]
        for i, j in permutations(range(4), 2)
        if (i, j) not in without
    }
    return TravelTable(tuple(site.id for site in SITES), TravelTimes.from_points(4, points))


def test_times_come_in_the_order_of_the_list():
    travel = TableSource(table()).travel([BARE[0], BARE[3], BARE[1]])
    assert travel.times.minutes(1, 2, 480) == 24
    assert not travel.estimated.any()
    assert travel.warnings == []


def test_an_unknown_customer_is_named_with_the_way_to_estimate_it():
    with pytest.raises(UnusableError, match=r"new is not in the travel-time table.*--estimate-missing"):
        TableSource(table()).travel([*SITES, NEW])


def test_missing_pairs_are_named_and_cost_few_customers_and_never_the_depot():
    (unusable,) = TableSource(table(without=[(0, 2), (2, 1), (3, 2)])).unusable(SITES)
    assert unusable.id == "c2"
    assert "c2 to c1, depot to c2, c3 to c2" in unusable.reason
    assert [place.id for place in TableSource(table(without=[(0, 1), (0, 2)])).unusable(SITES)] == ["c1", "c2"]


@pytest.mark.parametrize(("listed", "sites"), [(SITES, ()), (BARE, SITES)])
def test_filled_legs_follow_the_table_by_hour_and_measured_legs_are_untouched(listed, sites):
    gappy = table(without=[(1, 3)])
    travel = TableSource(gappy, fill=True, sites=sites).travel([*listed, NEW])
    assert [travel.times.minutes(0, 4, time) for time in (420, 480, 600)] == pytest.approx([10, 20, 10])
    assert travel.times.minutes(1, 3, 480) == pytest.approx(24)
    assert {*map(tuple, np.argwhere(travel.estimated))} == {(1, 3)} | {p for k in range(4) for p in ((k, 4), (4, k))}
    for pair in set(permutations(range(4), 2)) - {(1, 3)}:
        assert np.array_equal(travel.times.points(*pair), gappy.times.points(*pair))


def test_a_far_customer_needs_no_repair():
    assert TableSource(table(), fill=True).travel([*SITES, replace(NEW, lat=2.0)]).times.repaired == []


def test_without_coordinates_a_gap_takes_the_way_back_or_a_third_site():
    times = TableSource(table(without=[(0, 1), (1, 3), (3, 1)]), fill=True).travel(BARE).times
    assert times.minutes(0, 1, 480) == 4
    assert times.minutes(1, 3, 540) == 12


def test_an_unknown_customer_without_coordinates_cannot_be_filled():
    (unusable,) = TableSource(table(), fill=True).unusable([*SITES, Place("new")])
    assert "once it has lat and lon" in unusable.reason


def test_it_says_when_there_is_nothing_to_calibrate_on():
    travel = TableSource(table(), fill=True).travel([SITES[0], NEW])
    assert travel.times.minutes(0, 1, 480) == pytest.approx(2 * travel.times.minutes(0, 1, 420))
    assert "default speed" in travel.warnings[-1]


def test_a_table_without_traffic_or_with_gaps_gets_a_warning():
    assert table_warnings(table()) == []
    assert "holds no traffic" in table_warnings(table(rush=2))[0]
    assert "holds no traffic" in TableSource(table(rush=2)).travel(SITES).warnings[0]
    assert "c1 to c3" in table_warnings(table(without=[(1, 3)]))[0]


def test_the_fingerprint_follows_the_times_alone():
    whole, gappy = table(), table(without=[(1, 3)])
    reordered = TravelTable(whole.ids[::-1], whole.times.among([3, 2, 1, 0]))
    same = [TableSource(whole), TableSource(reordered), TableSource(whole, True, SITES)]
    different = [TableSource(whole), TableSource(table(rush=5)), TableSource(gappy), TableSource(gappy, True, SITES)]
    assert len({source.fingerprint for source in same}) == 1
    assert len({source.fingerprint for source in different}) == 4


def test_paths_are_straight_and_have_no_distance():
    first, second = TableSource(table(), sites=SITES[:2]).paths(BARE[:3], [480, 490])
    assert (first.points, first.metres, second.points) == ([(0, 0), (KM, 0)], None, [])
