"""Days that are large enough to be searched an area at a time."""

import numpy as np

from routing.engine.fleet.areas import by_area
from routing.engine.fleet.cooling import FIRST_WEIGHTS
from routing.engine.fleet.crew import Crew
from routing.engine.fleet.day import prepare
from routing.engine.search.budget import Budget
from tdtsp import Settings, Vehicle, solve
from tests.engine.fleet.test_more_rules import on_a_plane


def day_of(customers):
    return on_a_plane(0, [1 + k % 5 for k in range(customers)], Vehicle("van", {"": 30}).times(customers // 5))


def test_places_in_the_order_of_their_areas_lie_closer_to_the_next():
    minutes = day_of(300).times.sample([480])[:, :, 0]
    order = by_area(minutes, np.arange(301))
    assert sorted(order) == list(range(301))
    assert minutes[order[:-1], order[1:]].mean() < minutes.mean() / 3


def test_areas_that_time_ran_out_for_come_back_with_all_their_tours():
    crew = Crew(prepare(day_of(300))[0], Budget(None, 0, 1), seed=0, lanes=2, pool=None)
    crew.start_from({}, FIRST_WEIGHTS)
    before = crew.best
    rest = crew.share_out(before, most=50)
    assert 200 <= sum(len(route.stops) for route in rest.values()) < 250
    crew.gather(rest, FIRST_WEIGHTS)
    assert [lane.kept() for lane in crew.lanes] == [before, before]


def test_a_run_long_enough_for_later_coolings_repeats_on_any_number_of_threads():
    one, two = (solve(day_of(150), Settings(iterations=950_000, threads=threads)).plan for threads in (1, 2))
    assert one.orders == two.orders and not one.unserved
