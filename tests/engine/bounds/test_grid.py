import pytest

from routing.engine.bounds.grid import TimeGrid
from routing.engine.bounds.scope import scope_of
from routing.engine.route.timing import time_tour
from tests.engine.bounds.awkward import SEEDS, awkward_day


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tour_is_a_walk_whose_legs_cost_no_more_than_they_take(seed):
    problem = awkward_day(seed, 12)
    tour = time_tour(problem, range(1, 13))
    for buckets in (1, 5, 23, 90, 700):
        grid = TimeGrid(problem, scope_of(problem, tour), buckets)
        legs = grid.new_legs(grid.rows)
        grid.fill(legs, 0)
        bucket = 0
        for k in range(1, len(tour.stops)):
            cell = (bucket, tour.stops[k - 1], tour.stops[k])
            bucket = max(bucket + 1, int((tour.departure[k] - problem.start) / grid.step))
            assert legs.soonest[cell] <= bucket <= legs.latest[cell]
            assert legs.minutes[cell] <= tour.departure[k] - tour.departure[k - 1] + 1e-9
