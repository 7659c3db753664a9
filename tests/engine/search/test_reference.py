"""Quality under iteration limits, which give the same tours on a slow machine as on a quick one."""

from statistics import mean

from benchmarks.growth import demo_day
from benchmarks.reference import cases
from routing.engine.route.timing import time_tour
from routing.engine.search import fixed_matrix_day, search
from tests.shared import shared


def searched(problem, iterations):
    return search(problem, seconds=None, iterations=iterations).tour


def test_days_with_windows_are_on_time_at_their_published_value():
    for case in cases(shared("data"), "windows"):
        tour = searched(case.problem(), 5000)
        assert tour.late_minutes < 0.01 and abs(tour.minutes - case.best_minutes) < 0.01, case.name


def test_days_of_fifty_come_close_to_the_best_known():
    assert mean(case.deviation(searched(case.problem(), 5000)) for case in cases(shared("data"), "n50")) < 0.4


def test_a_large_day_gains_on_the_fixed_matrix():
    problem = demo_day("paris", 300, seed=0)
    ignoring_traffic = time_tour(problem, searched(fixed_matrix_day(problem), 15_000).order)
    assert searched(problem, 15_000).minutes < ignoring_traffic.minutes
