import numpy as np
import pytest

from routing.engine.bounds.path_ranking import least_lengths, path_ranking_bound
from routing.engine.bounds.scope import scope_of
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from tests.engine.bounds.awkward import SEEDS, awkward_day, patient, trials
from tests.engine.days import brute_force, random_day


@pytest.mark.parametrize("seed", SEEDS[1::3])
def test_it_never_passes_the_optimum(seed):
    for problem, tour, least in trials(seed):
        assert path_ranking_bound(problem, tour, scope_of(problem, tour), patient()) <= least


@pytest.mark.parametrize("seed", range(8, 16))
def test_a_length_is_the_least_over_continuous_time(seed):
    problem, clock = awkward_day(seed, 4), np.linspace(480, 580, 8)
    odometer = np.append(0, np.cumsum(np.random.default_rng(seed).uniform(5, 25, 7)))
    lengths = least_lengths(problem.times.curves, np.arange(25), problem.service, clock, odometer)
    departures = np.linspace(480, 580, 20_001)
    done = departures + problem.times.sample(departures) + problem.service[:, None]
    covered = np.interp(done, clock, odometer) - np.interp(departures, clock, odometer)
    sampled = np.where(done <= 580, covered, odometer[-1]).min(axis=2).ravel()
    assert (lengths <= sampled + 1e-9).all()
    assert lengths == pytest.approx(sampled, abs=0.1)


def test_it_is_nearly_tight_when_all_roads_slow_down_alike():
    day = random_day(1, 6, service=False)
    slowing = TravelTimes.on_grid([480, 780], day.times.least(480, 780)[:, :, None] * [1, 4])
    problem = Problem(day.places, slowing, 480)
    best = brute_force(problem)
    assert path_ranking_bound(problem, best, scope_of(problem, best), patient()) > 0.99 * best.minutes
