import numpy as np

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.search import fixed_matrix_day, fixed_matrix_tour, quick_tour
from tests.engine.days import ring_day


def test_the_matrix_is_the_mean_over_the_tours_span():
    # The road takes 25 on average for the first 30 of the tour's 50 minutes, and 40 after.
    assert fixed_matrix_day(ring_day()).times.minutes(4, 0, 0) == 31


def test_the_tour_is_chosen_on_the_matrix_and_timed_in_traffic():
    minutes = np.full((3, 3, 2), 10.0)
    minutes[0, 1] = 5, 20
    problem = Problem([Place("depot"), Place("a"), Place("b")], TravelTimes.on_grid([0, 5], minutes), 0)
    assert quick_tour(problem).minutes == 25
    tour = fixed_matrix_tour(problem, seconds=0.5)
    assert (list(tour.order), tour.minutes) == ([2, 1], 30)


def test_windows_are_kept():
    assert fixed_matrix_tour(ring_day(c1={"window_end": 490}), seconds=0.5).late_minutes == 0
