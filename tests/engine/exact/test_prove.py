import json
from dataclasses import replace

import pytest

from benchmarks.reference import cases
from routing.engine.bounds.limits import MAX_SET_CUSTOMERS
from routing.engine.errors import Cancelled
from routing.engine.exact import exact
from routing.engine.model.problem import Problem
from tests.engine.bounds.awkward import SEEDS, awkward_day, ranked_tours
from tests.engine.bounds.known import circle_day
from tests.engine.days import random_day, ring_day
from tests.shared import shared


def test_it_drives_the_ring_the_way_that_misses_the_jam():
    result = exact(ring_day(), seconds=1000)
    assert (result.tour.order.tolist(), result.lower_bound, result.optimal) == ([4, 3, 2, 1], 50, True)


def test_being_on_time_comes_before_being_back_early():
    result = exact(ring_day(c1={"window_end": 490}), seconds=1000)
    assert (result.tour.order[0], result.tour.late_minutes, result.optimal) == (1, 0, True)
    assert result.lower_bound == result.tour.minutes > 50


@pytest.mark.parametrize("seed", SEEDS)
def test_it_agrees_with_brute_force(seed):
    problem, tours = ranked_tours(seed)
    result = exact(problem, seconds=1000, seed=seed)
    assert result.optimal
    assert result.tour.rank == pytest.approx(tours[0].rank, abs=1e-8)
    assert result.lower_bound == result.tour.minutes


@pytest.mark.parametrize("customers", [0, 1])
def test_the_only_tour_is_optimal(customers):
    result = exact(awkward_day(11, customers), seconds=1000)
    assert result.optimal
    assert result.lower_bound == result.tour.minutes


def test_it_proves_twenty_customers():
    result = exact(random_day(2, 20), seconds=1000)
    assert result.optimal
    assert result.improvements[-1][1] == pytest.approx(result.tour.minutes)
    assert json.loads(json.dumps(result.details))["bounds"]["programme"] == result.tour.minutes


def test_a_day_spent_waiting_is_proven_though_countless_tours_tie():
    day = random_day(4, 30)
    places = [*day.places[:-1], replace(day.places[-1], window_start=2000.0)]
    assert exact(Problem(places, day.times, day.start), seconds=1000).optimal


def test_without_time_for_a_proof_it_claims_none():
    result = exact(random_day(0, 25), seconds=0)
    assert not result.optimal
    assert result.lower_bound < result.tour.minutes


def test_past_the_reach_of_the_programme_it_gives_a_tour_and_a_bound():
    problem, best = circle_day(MAX_SET_CUSTOMERS + 1)
    result = exact(problem, seconds=0.5)
    assert result.lower_bound <= best.minutes <= result.tour.minutes
    assert not result.optimal


def test_it_can_be_cancelled():
    def progress(done, message):
        raise Cancelled

    with pytest.raises(Cancelled):
        exact(random_day(0, 12), seconds=1000, progress=progress)


@pytest.mark.parametrize("match", ["n15", "london", "windows/20", "windows/30"])
def test_it_proves_the_small_reference_days(match):
    for case in cases(shared("data"), match):
        result = exact(case.problem(), seconds=1000)
        assert result.optimal
        assert result.tour.rank == pytest.approx((0, case.best_minutes), abs=0.001)
