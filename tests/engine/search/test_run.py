from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from routing.engine.errors import Cancelled, InputError
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour
from routing.engine.search import budget, quick_tour, search
from tests.engine.days import brute_force, random_day, ring_day


def searched(problem, iterations=500, **options):
    return search(problem, seconds=None, iterations=iterations, **options)


def on_a_line(kilometres, **windows):
    """Customers c1, c2, ... along one road from the depot, at a minute a kilometre."""
    along = np.array([0, *kilometres], float)
    places = [Place("depot"), *(Place(f"c{k}", **windows.get(f"c{k}", {})) for k in range(1, len(along)))]
    return Problem(places, TravelTimes.constant(abs(along - along[:, None])), 0)


def test_it_drives_the_road_that_jams_before_it_does():
    tour = searched(ring_day(), initial=[1, 2, 3, 4]).tour
    assert (list(tour.order), tour.minutes) == ([4, 3, 2, 1], 50)


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_optimum_of_small_days(seed, windows):
    problem = random_day(seed, 1 + seed % 6, windows)
    assert searched(problem).tour.rank == pytest.approx(brute_force(problem).rank)


def test_with_nobody_to_visit_the_van_stays():
    assert list(searched(random_day(0, 0)).tour.stops) == [0, 0]


@pytest.mark.parametrize("service", [0, 2])
def test_customers_may_all_be_at_the_depot(service):
    problem = on_a_line([0] * 80, **{f"c{k}": {"service_minutes": service} for k in range(1, 81)})
    assert searched(problem).tour.minutes == 80 * service


def test_a_moment_less_late_is_worth_any_detour():
    problem = on_a_line([100, 1, -100], c1={"window_end": 100}, c2={"service_minutes": 0.01, "window_end": 200})
    assert searched(problem, initial=[2, 1, 3]).tour.late_minutes == 0


def test_impossible_windows_give_the_least_late_tour():
    tour = searched(on_a_line([10, -30], c1={"window_end": 0}, c2={"window_end": 0}), initial=[2, 1]).tour
    assert (list(tour.order), list(tour.late)) == ([1, 2], [0, 10, 50, 0])


@pytest.mark.parametrize("seed", range(4))
def test_the_depots_window_and_service_count_on_the_return(seed):
    day = random_day(seed, 5, windows=True)
    depot = replace(day.places[0], window_end=500, service_minutes=7)
    problem = Problem([depot, *day.places[1:]], day.times, day.start)
    result = searched(problem)
    assert result.tour.rank == pytest.approx(brute_force(problem).rank)
    assert result.improvements[-1][1:] == pytest.approx((result.tour.minutes, result.tour.late_minutes))


def test_of_tours_that_return_together_it_takes_the_one_that_drives_least():
    problem = on_a_line(range(1, 21), c20={"window_start": 1000})
    tour = searched(problem, initial=np.random.default_rng(0).permutation(20) + 1).tour
    assert (tour.minutes, tour.minutes - tour.wait.sum()) == (1020, 40)


def test_an_iteration_limit_repeats_exactly_for_a_seed_whatever_the_time_limit():
    problem = random_day(1, 40, windows=True)
    once, other = searched(problem, 2001, seed=1), searched(problem, 2001, seed=2)
    again = search(problem, seconds=600, iterations=2001, seed=1)
    history = [[step[1:] for step in result.improvements] for result in (once, again, other)]
    assert list(once.tour.order) == list(again.tour.order)
    assert history[0] == history[1] != history[2]
    assert once.details == {"iterations": 2001}


@pytest.mark.parametrize("iterations", [0, 1, 50])
def test_it_is_never_worse_than_the_tour_it_starts_from(iterations):
    problem = random_day(2, 30)
    good = searched(problem, 3000).tour
    before = list(good.order)
    assert searched(problem, iterations, initial=good.order).tour.rank <= good.rank
    assert list(good.order) == before


@pytest.mark.parametrize("windows", [False, True])
def test_improvements_lead_from_the_first_tour_to_the_one_returned(windows):
    problem = random_day(3, 30, windows)
    result = searched(problem, 2000, initial=range(1, 31))
    first = time_tour(problem, range(1, 31))
    assert result.improvements[0][1:] == (first.minutes, first.late_minutes)
    assert result.improvements[-1][1:] == pytest.approx((result.tour.minutes, result.tour.late_minutes))
    for (then, minutes, late), (now, next_minutes, next_late) in pairwise(result.improvements):
        assert then <= now and (round(next_late, 6), next_minutes) < (round(late, 6), minutes)


@pytest.mark.parametrize("iterations", [None, 10**12])
def test_it_stops_when_the_clock_reaches_the_limit(monkeypatch, iterations):
    shares = []
    monkeypatch.setattr(budget, "perf_counter", lambda: len(shares) / 1000)
    result = search(random_day(4, 20), seconds=0.1, iterations=iterations, progress=lambda done, _: shares.append(done))
    assert 100 <= len(shares) <= 103
    assert shares == sorted(shares) and 0.9 < shares[-1] <= 1
    assert result.details["iterations"] > 0


def test_it_can_be_cancelled():
    def cancel(done, message):
        if done > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        search(ring_day(), seconds=3600, progress=cancel)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seconds": None}, "time limit or an iteration limit"),
        ({"seconds": float("nan")}, "time limit"),
        ({"seconds": None, "iterations": -1}, "iteration limit"),
        ({"seconds": 1, "initial": [1, 2, 3, 9]}, "every customer exactly once"),
    ],
)
def test_it_refuses_what_it_cannot_run(options, message):
    with pytest.raises(InputError, match=message):
        search(ring_day(), **options)


def test_a_quick_tour_is_near_a_searched_one_and_always_the_same():
    problem = random_day(5, 30)
    assert list(quick_tour(problem).order) == list(quick_tour(problem).order)
    assert quick_tour(problem).minutes < 1.1 * searched(problem, 5000).tour.minutes
