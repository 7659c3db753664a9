from itertools import permutations

import numpy as np
import pytest

from routing.engine.bounds.trees import tree_bound
from tests.engine.bounds.awkward import patient


@pytest.mark.parametrize("seed", range(12))
def test_it_is_close_under_the_cheapest_tour(seed):
    size = 3 + seed % 5
    costs = np.random.default_rng(seed).uniform(5, 20, (size, size)) + np.diag(np.full(size, np.inf))
    cheapest = min(costs[(0, *order), (*order, 0)].sum() for order in permutations(range(1, size)))
    assert 0.95 * cheapest < tree_bound(costs, patient()) <= cheapest + 1e-9
