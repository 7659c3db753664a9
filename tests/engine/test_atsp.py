from itertools import permutations

import numpy as np
import pytest

from routing.engine.atsp import solve_atsp
from routing.engine.atsp.circuit import best_circuit
from routing.engine.atsp.relaxation import relax
from routing.engine.errors import Cancelled
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import quiet


def cost_of(costs, order):
    stops = [0, *order, 0]
    return costs[stops[:-1], stops[1:]].sum()


def cheapest(costs):
    stops = np.array([(0, *order, 0) for order in permutations(range(1, len(costs)))])
    return costs[stops[:, :-1], stops[:, 1:]].sum(axis=1).min()


def town(seed, size):
    """Nearly symmetric, which is hard for the LP alone."""
    random = np.random.default_rng(seed)
    points = random.random((size, 2))
    return np.linalg.norm(points[:, None] - points, axis=2) * random.uniform(1, 1.1, (size, size))


def everything(size):
    return ~np.eye(size, dtype=bool)


@pytest.mark.parametrize("seed", range(6))
def test_the_lp_is_close_under_the_optimum(seed):
    # `solve_atsp` cuts its bound down to its tour's cost, which would hide a wrong one.
    costs = town(seed, 7)
    assert 0.9 * cheapest(costs) < relax(costs, np.arange(7), Watch(60, quiet, "")).bound <= cheapest(costs) + 1e-9


@pytest.mark.parametrize("kind", ["town", "ties", "negative", "tiny", "barred"])
def test_it_proves_the_brute_force_optimum(kind):
    for seed in range(12):
        size = 3 + seed % 6
        random, costs = np.random.default_rng(seed), town(seed, size)
        costs = {
            "town": costs,
            "ties": np.round(2 * costs),
            "negative": costs - 0.7,
            "tiny": costs * 1e-9,
            "barred": np.where(random.random(costs.shape) < 0.3, 1e9, costs),
        }[kind]
        result, best = solve_atsp(costs, seconds=60), cheapest(costs)
        assert result.proven
        assert result.bound <= best
        assert result.cost == pytest.approx(cost_of(costs, result.order), rel=1e-7, abs=0)
        assert result.cost == pytest.approx(best, rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(3))
def test_ruling_out_arcs_keeps_the_optimum(seed):
    costs = town(seed, 24)
    cycle, _ = best_circuit(costs, everything(24), np.arange(24), Watch(60, quiet, ""))
    assert solve_atsp(costs, seconds=60).cost == pytest.approx(cost_of(costs, cycle[1:]))


@pytest.mark.parametrize(("costs", "order", "cost"), [([[7]], [], 0), ([[7, 1], [2, 7]], [1], 3)])
def test_it_takes_one_and_two_places(costs, order, cost):
    result = solve_atsp(np.array(costs), seconds=1)
    assert (list(result.order), result.cost, result.proven) == (order, cost, True)


def test_without_time_it_gives_a_tour_and_a_valid_bound_but_no_proof():
    costs = town(0, 24)
    rushed = solve_atsp(costs, seconds=0)
    assert sorted(rushed.order) == list(range(1, 24))
    assert not rushed.proven
    assert 0 < rushed.bound <= solve_atsp(costs, seconds=60).cost <= rushed.cost


def test_a_cancellation_stops_cp_sat():
    calls = []

    def cancel(done, message):
        calls.append(done)
        if len(calls) > 15:
            raise Cancelled

    with pytest.raises(Cancelled):
        best_circuit(town(0, 150), everything(150), np.arange(150), Watch(3600, cancel, ""))
