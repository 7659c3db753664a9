import numpy as np
import pytest

from routing.engine.bounds.core import find_core, spread
from routing.engine.bounds.grid import TimeGrid
from routing.engine.bounds.memory import Memory
from routing.engine.bounds.scope import scope_of
from routing.engine.bounds.sweep import sweep
from routing.engine.route.timing import time_tour
from tests.engine.days import random_day


@pytest.mark.parametrize("margin", [0.0, 1e-4, 3.0])
def test_rounding_leaves_no_dead_end_however_narrow_the_margin(margin):
    problem = random_day(0, 9)
    grid = TimeGrid(problem, scope_of(problem, time_tour(problem, range(1, 10))), 100)
    legs, states = grid.new_legs(grid.rows), Memory(problem.times.mean(480, 700)).states()
    grid.fill(legs, 0)
    prizes, values = np.full((10, 10), 50.1), np.full((grid.rows, states.first[-1] + 1), np.inf, np.float32)
    values[1:, 0] = 0
    sweep(legs, 0, states, prizes, values, np.ascontiguousarray(values[:, states.first[:-1]]))

    core = find_core(legs, states, prizes, values, margin, 100_000)
    assert (core.source < core.target).all()
    assert set(core.source) == set(range(core.target.max()))
    flow = np.empty((10, 10))
    spread(core, np.exp(-core.regret), np.ones(100), np.empty(core.target.max() + 1), flow.ravel())
    assert flow[0].sum() == pytest.approx(1)
    assert flow.sum(axis=0) == pytest.approx(flow.sum(axis=1))
