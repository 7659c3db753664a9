import pytest

from routing.engine.bounds.guide import plain_guide
from routing.engine.bounds.programme import run_programme
from routing.engine.bounds.scope import scope_of
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import quiet
from routing.engine.route.timing import time_tour
from tests.engine.bounds.awkward import SEEDS, patient, ranked_tours, trials
from tests.engine.days import random_day


def run(problem, tour, width, lateness_first, watch=None):
    scope = scope_of(problem, tour)
    guide = plain_guide(problem, scope)
    return run_programme(problem, tour, scope, guide, width, watch or patient(), lateness_first=lateness_first)


@pytest.mark.parametrize("seed", SEEDS)
def test_it_finds_the_least_late_then_quickest_tour_from_any_tour(seed):
    for problem, tour, _ in trials(seed):
        outcome = run(problem, tour, 10_000, lateness_first=True)
        assert outcome.complete
        assert outcome.tour.rank == pytest.approx(ranked_tours(seed)[1][0].rank, abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("lateness_first", [False, True])
def test_a_narrow_run_claims_no_more_than_it_has_shown(seed, lateness_first):
    tours = ranked_tours(seed)[1]
    for problem, tour, least in trials(seed):
        for width in (1, 3, 10):
            outcome = run(problem, tour, width, lateness_first)
            if lateness_first:
                least = min(rival.minutes for rival in tours if rival.rank[0] <= outcome.tour.rank[0])
                assert not outcome.complete or outcome.tour.rank == pytest.approx(tours[0].rank, abs=1e-8)
            assert outcome.bound <= least + 1e-8


def test_a_run_that_has_no_time_proves_nothing():
    problem = random_day(0, 8)
    outcome = run(problem, time_tour(problem, range(1, 9)), 10_000, True, Watch(0, quiet, ""))
    assert (outcome.complete, outcome.bound) == (False, 0)


def test_labels_dropped_from_a_full_buffer_count_towards_the_bound():
    problem = random_day(5, 13)
    poor = time_tour(problem, range(1, 14))
    best, narrow = run(problem, poor, 100_000, True), run(problem, poor, 300, True)
    assert best.complete
    assert not narrow.complete
    assert 0 < narrow.bound <= best.tour.minutes <= narrow.tour.minutes
