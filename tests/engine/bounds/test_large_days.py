"""The walks as large days use them, on days small enough to know every tour."""

from itertools import permutations

import numpy as np
import pytest

from routing.engine.bounds import limits
from routing.engine.bounds import walks as walks_module
from routing.engine.bounds.odometer import Odometer, fit_odometer, least_distance
from routing.engine.bounds.scope import scope_of
from routing.engine.bounds.timed_tolls import Cuts, TimedTolls
from routing.engine.bounds.walks import Walks
from routing.engine.exact import exact
from routing.engine.route.timing import time_tour
from tests.engine.bounds.awkward import SEEDS, patient, trials
from tests.engine.days import random_day


def any_odometer(random, start, end):
    return Odometer(np.linspace(start, end, 8), np.append(0, np.cumsum(random.uniform(0.3, 2, 7))) * (end - start) / 7)


def any_tolls(random, periods, size, count=6):
    members, anchor = random.random((count, size)) < 0.6, random.integers(1, size, count)
    members[:, 0], members[np.arange(count), anchor] = False, True
    first, last = np.sort(random.integers(0, periods, (2, count)), axis=0)
    return TimedTolls(periods, Cuts(members, anchor, first, last), random.uniform(0, 4, count))


@pytest.mark.parametrize("seed", SEEDS)
def test_any_speed_and_timed_tolls_give_a_valid_bound(seed):
    random = np.random.default_rng(seed)
    for problem, tour, least in trials(seed):
        scope = scope_of(problem, tour)
        walks = Walks(problem, scope, any_odometer(random, scope.start, scope.end))
        assert walks.tune(scope, 0.0, 3, 20, 16, patient()) == 0, "a sampled grid proves nothing"
        for buckets in (3, 300):
            assert walks.refine(scope, 0.0, buckets, patient())[0] <= least + 1e-9
        walks.timed = any_tolls(random, walks.timed.periods, problem.size)
        assert walks.refine(scope, 0.0, 100, patient())[0] <= least + 1e-9


def test_they_come_close_to_the_optimum():
    problem = random_day(3, 13)
    best = exact(problem, seconds=1000).tour
    scope = scope_of(problem, best)
    walks = Walks(problem, scope, fit_odometer(problem, best, scope, steps=0))
    walks.tune(scope, 0.0, 25, 150, 64, patient())
    rough = walks.refine(scope, 0.0, 150, patient())[0]
    assert 0.97 * best.minutes < walks.refine(scope, rough, 1500, patient())[0] <= best.minutes


@pytest.mark.parametrize("seed", range(5))
def test_a_distance_is_the_least_over_continuous_time(seed):
    random = np.random.default_rng(seed)
    odometer = any_odometer(random, 480, 580)
    for begin, span, minutes in random.uniform((480, 0, 0), (520, 30, 30), (20, 3)):
        departures = np.linspace(begin, begin + span, 5000)
        sampled = (np.interp(departures + minutes, *odometer) - np.interp(departures, *odometer)).min()
        assert sampled - 0.02 <= least_distance(odometer, begin, begin + span, minutes) <= sampled + 1e-9


@pytest.mark.parametrize("seed", range(5))
def test_no_tour_breaks_a_timed_cut_and_the_tuner_sees_the_tolls_that_walks_pay(seed):
    random = np.random.default_rng(seed)
    tolls = any_tolls(random, 4, 6, count=30)
    excess = tolls.excess(np.arange(4 * 36)).toarray()
    assert tolls.amounts @ excess == pytest.approx(tolls.by_arc.ravel())
    for order in permutations(range(1, 6)):
        arcs = np.ravel_multi_index((np.sort(random.integers(0, 4, 6)), (0, *order), (*order, 0)), (4, 6, 6))
        assert excess[:, arcs].sum(axis=1).max() <= 0


def test_circling_early_is_cut_though_the_group_is_entered_later():
    flow = np.zeros((2, 4, 4))
    flow[0, [0, 1, 2, 2], [1, 2, 1, 3]] = 0.2, 0.8, 0.6, 0.2
    flow[1, [0, 1, 2], [1, 2, 3]] = 0.8
    arcs = np.flatnonzero(flow)
    tolls = TimedTolls.none(2, 4).recut(arcs, flow.flat[arcs], np.zeros(0), 1)
    assert np.flatnonzero(tolls.cuts.members[0]).tolist() == [1, 2]
    assert tolls.excess(arcs) @ flow.flat[arcs] == pytest.approx([0.6])


def test_the_tables_shrink_with_the_memory_cap(monkeypatch):
    problem, swept, sweep = random_day(0, 20), [], walks_module.sweep

    def measuring(legs, first, states, prizes, values, lowest):
        swept.append(values.nbytes + sum((table if table.base is None else table.base).nbytes for table in legs))
        sweep(legs, first, states, prizes, values, lowest)

    monkeypatch.setattr(walks_module, "sweep", measuring)
    monkeypatch.setattr(limits, "MAX_MEGABYTES", 3)
    scope = scope_of(problem, time_tour(problem, range(1, 21)))
    walks = Walks(problem, scope)
    walks.tune(scope, 0.0, 1, 5000, 16, patient())
    walks.refine(scope, 0.0, 16_000, patient())
    assert 0.3e6 < max(swept) < 3e6
