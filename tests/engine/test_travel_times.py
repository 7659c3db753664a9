import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from routing.engine.errors import InputError
from routing.engine.model.travel_times import TravelTimes

curves = st.dictionaries(st.integers(0, 200), st.floats(0, 120), min_size=1, max_size=8)


def one_pair(points):
    return TravelTimes.from_points(2, {(0, 1): points})


def test_it_joins_points_by_lines_and_is_constant_outside():
    times = one_pair([(60, 10), (120, 40)])
    assert [times.minutes(0, 1, departure) for departure in (0, 60, 80, 120, 999)] == [10, 10, 20, 40, 40]


def test_it_repairs_overtaking_as_if_the_driver_waited():
    times = one_pair([(60, 50), (70, 10)])
    assert times.repaired == [(0, 1)]
    assert [times.minutes(0, 1, departure) for departure in (0, 30, 40, 60, 70)] == [50, 50, 40, 20, 10]


@settings(derandomize=True, deadline=None)
@given(curves)
def test_any_curve_becomes_the_earliest_arrival_over_later_departures(curve):
    departures, minutes = zip(*sorted(curve.items()), strict=True)
    grid = np.arange(-150, 220, 0.5)
    given_arrival = grid + np.interp(grid, departures, minutes)
    arrival = grid + one_pair(list(curve.items())).sample(grid)[0, 1]
    assert (np.diff(arrival) >= -1e-6).all()
    assert arrival == pytest.approx(np.minimum.accumulate(given_arrival[::-1])[::-1], abs=1e-6)


def test_it_summarises_a_span_exactly():
    times = one_pair([(0, 10), (10, 20), (20, 10)])
    assert times.least(5, 15)[0, 1] == 15
    assert times.greatest(5, 15)[0, 1] == 20
    assert times.mean(5, 15)[0, 1] == 17.5
    assert times.horizon == (0, 20)


def test_among_reorders_places_and_keeps_missing_pairs_missing():
    times = one_pair([(0, 7)]).among([1, 0])
    assert times.minutes(1, 0, 0) == 7
    assert times.known.tolist() == [[True, False], [True, True]]


@pytest.mark.parametrize("points", [[(0, -1)], [(0, float("nan"))], [(0, float("inf"))], [(5, 1), (5, 2)]])
def test_it_rejects_impossible_points(points):
    with pytest.raises(InputError):
        one_pair(points)
