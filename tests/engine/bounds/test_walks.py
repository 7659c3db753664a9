import numpy as np
import pytest

from routing.engine.bounds.memory import Memory
from routing.engine.bounds.prizes import Prizes
from routing.engine.bounds.programme import run_programme
from routing.engine.bounds.scope import scope_of
from routing.engine.bounds.walks import Walks
from routing.engine.exact import exact
from tests.engine.bounds.awkward import SEEDS, patient, trials
from tests.engine.days import random_day


@pytest.mark.parametrize("seed", SEEDS)
def test_walks_never_pass_the_optimum_and_never_mislead_the_programme(seed):
    for (problem, tour, least), buckets in zip(trials(seed), (60, 25, 9), strict=False):
        scope = scope_of(problem, tour)
        walks = Walks(problem, scope)
        floor = walks.tune(scope, 0.0, 4, buckets, 16, patient())
        assert floor <= least + 1e-9
        for fine in (1, 7, 300):
            bound, guide = walks.refine(scope, floor, fine, patient())
            assert bound <= least + 1e-9
            outcome = run_programme(problem, tour, scope, guide, 10_000, patient(), lateness_first=False)
            assert outcome.tour.minutes == pytest.approx(least, abs=1e-8)


@pytest.mark.parametrize("seed", SEEDS)
def test_any_prizes_and_tolls_give_a_valid_bound(seed):
    random = np.random.default_rng(seed)
    for problem, tour, least in trials(seed):
        scope = scope_of(problem, tour)
        walks = Walks(problem, scope)
        walks.tune(scope, 0.0, 1, 20, 16, patient())
        groups = random.random((3, problem.size)) < 0.5
        groups[:, 0], groups[:, 1] = False, True
        walks.prizes = Prizes(groups, np.append(random.uniform(-3, 15, problem.size), random.uniform(0, 4, 3)))
        bound, guide = walks.refine(scope, 0.0, int(random.integers(2, 200)), patient())
        assert bound <= least + 1e-9
        outcome = run_programme(problem, tour, scope, guide, 10_000, patient(), lateness_first=False)
        assert outcome.tour.minutes == pytest.approx(least, abs=1e-8)


def test_walks_come_close_to_the_optimum():
    problem = random_day(3, 13)
    best = exact(problem, seconds=1000).tour
    scope = scope_of(problem, best)
    walks = Walks(problem, scope)
    floor = walks.tune(scope, 0.0, 20, 150, 64, patient())
    assert 0.98 * best.minutes < walks.refine(scope, floor, 1500, patient())[0] <= best.minutes


def test_a_loop_that_walks_keep_making_is_forbidden():
    memory = Memory(np.abs(np.subtract.outer(np.arange(9.0), np.arange(9.0))))

    def allows(walk):
        states, state = memory.states(), 0
        for place in walk:
            state = states.after[place, state]
        return state != states.first[-1]

    assert not allows([1, 2, 1])
    assert allows([1, 8, 4, 1])
    memory.forbid([[1, 8, 4, 1]] * 2, most_states=1000)
    assert not allows([1, 8, 4, 1])
    assert allows([1, 8, 4, 2])


def test_a_subtour_becomes_a_group():
    flow = np.zeros((6, 6))
    flow[[0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3]] = 1
    prizes = Prizes(np.zeros((0, 6), bool), np.zeros(6)).regrouped(flow, 5)
    assert [np.flatnonzero(group).tolist() for group in prizes.groups] == [[3, 4, 5]]
    assert prizes.slope(flow).tolist() == [0, 0, 0, 0, 0, 0, 1]
