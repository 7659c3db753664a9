from dataclasses import replace

import pytest

from routing.engine.staying_put import keeping
from routing.traffic.demo import CITIES
from tdtsp import Place, Problem, Settings, Vehicle, solve
from tests.engine.fleet.test_rules import day


@pytest.mark.parametrize(("keep_minutes", "vans_out"), [(9, 1), (11, 2)])
def test_a_customer_changes_van_only_if_that_saves_more_than_the_keep_minutes(keep_minutes, vans_out):
    customers = [Place("a", usual_vehicle="v"), Place("b", usual_vehicle="W"), Place("c", usual_vehicle="not today")]
    plan = solve(day(customers, [Vehicle("v"), Vehicle("w")], keep_minutes=keep_minutes), Settings(iterations=500)).plan
    assert (len(plan.tours), len(plan.strangers)) == (vans_out, 2 - vans_out)
    assert plan.rank.minutes == min(40 + keep_minutes, 50)


def test_an_earlier_plan_loses_what_is_gone_and_keeps_its_reloads():
    problem = day([Place(name) for name in "abc"], [Vehicle("v", reload_minutes=5)])
    earlier = {"v": ["depot", "cancelled", "depot", "b", "depot", "a", "depot"], "sold": ["c"]}
    problem, orders = keeping(problem, earlier)
    assert (orders, [place.usual_vehicle for place in problem.places]) == ({"v": [2, 0, 1]}, ["", "v", "v", ""])


@pytest.mark.parametrize("balance", [False, True])
def test_one_added_and_one_cancelled_order_among_eighty_move_few_others(balance):
    city = CITIES["paris"]
    places = [replace(place, loads={"": 1}) for place in city.sites(81)]
    vans = Vehicle("van", {"": 22}).times(4)
    both = Problem(places, city.source().travel(places).times, city.start, vehicles=vans, balance=balance)
    before, after = both.among(range(1, 81)), both.among(range(2, 82))
    orders = solve(before, Settings(iterations=30_000)).plan.orders
    after, initial = keeping(after, {van: [before.places[k].id for k in order] for van, order in orders.items()})
    plan = solve(after, Settings(iterations=30_000, seed=1), initial=initial).plan
    assert not plan.unserved and len(plan.strangers) <= 3
