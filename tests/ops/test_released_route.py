import numpy as np
from numba import njit

from tests.engine.days import ring_day


def test_hours_of_has_a_row_for_each_place_and_one_for_an_open_end():
    from routing.engine.schedule import begin_of, hours_of

    hours = hours_of(ring_day(c4={"window_start": 500}))
    assert [begin_of(row, 490.0) for row in hours] == [490, 490, 490, 490, 500, 490]


def test_serve_sooner_takes_doors():
    from routing.engine.sooner import Doors, serve_sooner
    from routing.engine.travel_times import TravelTimes

    street = np.arange(4.0)
    never, stops = np.full(4, np.inf), np.array([0, 3, 2, 1, 0])
    curves = TravelTimes.constant(abs(street - street[:, None])).curves
    serve_sooner(curves, Doors(np.ones(4), -never, never, never, -never), stops, 0.0, 10.0)
    assert stops.tolist() == [0, 1, 2, 3, 0]


def test_the_annealing_schedule_has_a_climate():
    from routing.engine.search.day import prepare
    from routing.engine.search.schedule import Schedule

    problem = ring_day()
    schedule = Schedule(problem, prepare(problem, problem.times.mean(480, 540)), 60, 1000)
    assert schedule.climate(0.0, 0).temperature > schedule.climate(1.0, 0).temperature


def test_random_numbers_take_dice():
    from routing.engine.random_numbers import below, uniform

    @njit
    def draw(dice):
        return uniform(dice=dice), below(dice=dice, count=6)

    share, face = draw(np.ones(1, np.uint64))
    assert 0 < share < 1 and face in range(6)
