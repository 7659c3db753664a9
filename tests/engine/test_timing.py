import pytest

from routing.engine.errors import InputError
from routing.engine.model.clock import clock_with_day, clock_with_seconds
from routing.engine.route.timing import time_tour
from tests.engine.days import ring_day


def test_a_leg_takes_the_time_of_the_hour_it_is_driven():
    assert time_tour(ring_day(), [1, 2, 3, 4]).minutes == 80
    assert time_tour(ring_day(), [4, 3, 2, 1]).minutes == 50


def test_the_van_waits_serves_and_is_late_by_when_service_begins():
    day = ring_day(c4={"window_start": 500, "window_end": 500, "service_minutes": 5}, c3={"window_end": 512})
    tour = time_tour(day, [4, 3, 2, 1])
    assert tour.wait.tolist() == [0, 10, 0, 0, 0, 0]
    assert tour.late.tolist() == [0, 0, 3, 0, 0, 0]
    assert tour.rank == (3, 65)


def test_a_day_without_customers_takes_no_time():
    assert time_tour(ring_day().among([]), []).minutes == 0


@pytest.mark.parametrize("order", [[1, 2, 3], [1, 2, 3, 3], [0, 1, 2, 3]])
def test_it_rejects_an_order_that_is_no_tour(order):
    with pytest.raises(InputError):
        time_tour(ring_day(), order)


def test_clock_times_pass_midnight():
    assert clock_with_seconds(1590.499) == "26:30:30"
    assert clock_with_day(1590) == "02:30 +1"
