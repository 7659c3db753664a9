from itertools import count

import pytest

from routing.engine.bounds import bound_seconds, lower_bound
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS, MAX_WALK_CUSTOMERS
from routing.engine.errors import Cancelled
from routing.engine.route.timing import time_tour
from routing.engine.search import quick_tour
from tests.engine.bounds.awkward import SEEDS, awkward_day, trials
from tests.engine.bounds.known import circle_day
from tests.engine.days import brute_force, random_day, ring_day


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_on_a_small_day_it_is_the_quickest_of_the_tours_at_most_as_late(seed):
    for problem, tour, least in trials(seed):
        bound = lower_bound(problem, tour, seconds=1000)
        assert least - 1e-5 <= bound.minutes <= least + 1e-8
        assert max(bound.parts.values(), default=0) <= least + 1e-8
        assert bound.minutes == pytest.approx(max(bound.parts.values(), default=0))


@pytest.mark.parametrize("customers", [0, 1])
def test_a_day_with_one_tour_is_bounded_by_it(customers):
    problem = awkward_day(9, customers)
    tour = time_tour(problem, range(1, problem.size))
    assert lower_bound(problem, tour).minutes == tour.minutes


def test_with_no_time_it_is_still_valid():
    bound = lower_bound(ring_day(), time_tour(ring_day(), [2, 4, 1, 3]), seconds=0)
    assert 0 <= bound.minutes <= max(bound.parts.values()) <= 50


@pytest.mark.parametrize("customers", [MAX_SET_CUSTOMERS, MAX_SET_CUSTOMERS + 1, MAX_WALK_CUSTOMERS + 1])
def test_a_larger_day_gets_a_valid_bound(customers):
    problem, best = circle_day(customers)
    bound = lower_bound(problem, best, seconds=0.5)
    assert 0 < bound.minutes <= max(bound.parts.values()) <= best.minutes


def test_a_better_tour_that_turns_up_is_offered():
    problem = ring_day()
    bound = lower_bound(problem, time_tour(problem, [2, 4, 1, 3]))
    assert (bound.better_tour.order.tolist(), bound.minutes) == ([4, 3, 2, 1], pytest.approx(50))
    assert lower_bound(problem, bound.better_tour).better_tour is None


def test_a_quicker_tour_that_is_later_is_not_offered():
    problem = ring_day(c1={"window_end": 490})
    punctual = brute_force(problem)
    assert punctual.minutes > 50
    assert lower_bound(problem, punctual).better_tour is None


def test_large_days_get_longer():
    assert [bound_seconds(customers) for customers in (0, 50, 100, 200, 2000)] == [10, 10, 15, 30, 30]


@pytest.mark.parametrize("calls", [0, 20, 200])
def test_it_can_be_cancelled(calls):
    problem, made = random_day(0, 30), count()

    def progress(done, message):
        assert 0 <= done <= 1
        if next(made) >= calls:
            raise Cancelled

    with pytest.raises(Cancelled):
        lower_bound(problem, quick_tour(problem), seconds=1000, progress=progress)
