import numpy as np

from routing.engine.search.population import child, survivors

BEST, ALIKE, MIRROR = np.array([1, 2, 3, 4, 5, 6]), np.array([2, 1, 3, 4, 5, 6]), np.array([6, 5, 4, 3, 2, 1])


def test_a_different_order_survives_before_a_better_one_that_is_like_the_best():
    assert np.array_equal(survivors([BEST, ALIKE, MIRROR], 2, apart=1), [BEST, MIRROR])


def test_orders_that_are_alike_fill_the_places_left():
    assert np.array_equal(survivors([BEST, ALIKE, MIRROR], 3, apart=1), [BEST, MIRROR, ALIKE])


def test_children_vary_and_visit_every_customer_once():
    random = np.random.default_rng(0)
    children = {tuple(child([BEST, ALIKE], random)) for _ in range(200)}
    assert len(children) > 10
    assert all(sorted(order) == list(BEST) for order in children)
