import pytest

from routing.engine.bounds.opening_times import opening_times_bound
from routing.engine.bounds.scope import scope_of
from tests.engine.bounds.awkward import SEEDS, trials
from tests.engine.days import brute_force, ring_day


def test_it_never_passes_the_optimum():
    for seed in SEEDS:
        for problem, tour, least in trials(seed):
            assert opening_times_bound(problem, scope_of(problem, tour)) <= least + 1e-9


def test_the_way_back_from_a_late_opening_may_pass_other_customers():
    problem = ring_day(c2={"window_start": 600})
    assert opening_times_bound(problem, scope_of(problem, brute_force(problem))) == pytest.approx(120 + 10 + 10)
