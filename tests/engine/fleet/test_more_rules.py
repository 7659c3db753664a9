"""Money, reloads, depots, pairs, positions and breaks, on days where every leg takes 10 minutes."""

from dataclasses import replace

import numpy as np
import pytest

from routing.engine.fleet.day import prepare
from routing.engine.model.parts import parts_needed, split_order
from routing.engine.model.place import STILL_AT_THE_DEPOT
from routing.engine.route.evaluation import evaluate
from tdtsp import InputError, Place, Problem, Settings, TravelTimes, Vehicle, solve
from tests.engine.days import random_day
from tests.engine.fleet.test_rules import KG, day, planned


def on_a_plane(seed, loads, vans):
    points = np.random.default_rng(seed).uniform(0, 30, (len(loads) + 1, 2))
    places = [Place("depot"), *(Place(f"c{k}", loads={"": load}) for k, load in enumerate(loads))]
    return Problem(places, TravelTimes.constant(np.linalg.norm(points[:, None] - points, axis=2)), 480, vehicles=vans)


def test_a_rule_in_km_needs_distances():
    with pytest.raises(InputError, match="v has a cost per km, but these travel times have no distances"):
        day([Place("a")], [Vehicle("v", cost_per_km=1)])


@pytest.mark.parametrize(("sources", "message"), [("x ", "x, which is no order"), ("ba", "circle: a from b from a")])
def test_a_pair_that_cannot_be_is_named(sources, message):
    with pytest.raises(InputError, match=message):
        day([Place(name, pickup_from=source.strip()) for name, source in zip("ab", sources, strict=True)])


def test_pairs_positions_and_ready_times_hold_on_a_day_without_vehicles():
    customers = [Place("a", position="last"), Place("b", pickup_from="c", window_end=490), Place("c", ready=500)]
    (tour,) = planned(customers).tours
    assert (tour.order.tolist(), tour.departure[0]) == ([3, 2, 1], 500)


def test_each_trip_tells_what_it_loads_and_waits_for_its_goods():
    van = Vehicle("v", KG, reload_minutes=5)
    problem = day([Place("a", loads=KG), Place("b", loads={"kg": 400}, ready=540)], [van])
    assert evaluate(problem, [1, 0, 2], van).trips == [(0, 480, [1], KG), (2, 540, [2], {"kg": 400})]


def test_a_van_on_the_road_delivers_what_it_has_before_it_fetches_more():
    waiting = Place("waiting", loads=KG, skills=(STILL_AT_THE_DEPOT,), window_end=490)
    van = Vehicle("v", start="here", reloads_at="depot", reload_minutes=5)
    assert planned([Place("here"), waiting, Place("aboard", loads=KG)], [van]).orders == {"v": [3, 0, 2]}


def test_leaving_after_the_break_may_begin_does_not_dodge_it():
    van = Vehicle("v", latest_start=720, break_minutes=45, break_start=660, break_end=840)
    (long,), (short,) = (planned([Place(f"c{k}", service_minutes=40) for k in range(n)], [van]).tours for n in (10, 2))
    assert 660 <= long.taken_break.begin <= 840 and long.why_no_break == ""
    assert short.why_no_break.startswith("v takes no break: it is out for 1 h 50 min, which is no more than 6 h")


@pytest.mark.parametrize(
    ("customers", "van", "remedy"),
    [
        ([Place(name, loads=KG) for name in "ab"], Vehicle("v", KG), "let v reload in 15 min"),
        ([Place("a", window_start=780)], Vehicle("v", shift_end=1320, max_minutes=200), "let v leave later (at 12:50"),
    ],
)
def test_reloading_and_leaving_later_are_offered_where_they_serve_everyone(customers, van, remedy):
    (left,) = planned(customers, [van]).unserved
    changes = {name: value for name, value in left.offer.items() if name != "vehicle"}
    assert remedy in left.reason and not planned(customers, [replace(van, **changes)]).unserved


def test_the_parts_of_a_large_order_are_whole_and_fit():
    order = Place("a", loads={"pallets": 7})
    parts = split_order(order, parts_needed(order, [Vehicle("v", {"pallets": 3.5})]))
    assert [(part.id, part.loads["pallets"]) for part in parts] == [("a/1", 3), ("a/2", 2), ("a/3", 2)]


def test_a_customer_whom_no_van_can_reach_in_time_is_not_searched_for():
    problem = day([Place("a", window_start=700), Place("b")], [Vehicle("v", shift_end=600)])
    assert prepare(problem)[0].customers.tolist() == [2]


@pytest.mark.parametrize("seed", range(3))
def test_small_vans_are_emptied_into_large_ones(seed):
    large = Vehicle("large", {"": 12}, fixed_minutes=400).times(4)
    both = on_a_plane(seed, [1] * 36, [*Vehicle("small", {"": 3}, fixed_minutes=120).times(15), *large])
    assert {tour.vehicle.group for tour in solve(both, Settings(iterations=20_000)).plan.tours} == {"large"}


@pytest.mark.parametrize("seed", range(3))
def test_loads_that_fill_every_van_to_the_brim_are_packed(seed):
    random = np.random.default_rng(seed)
    loads = [np.diff([0, *sorted(random.choice(range(1, 100), 4, replace=False)), 100]) for _ in range(8)]
    problem = on_a_plane(seed, np.concatenate(loads).tolist(), Vehicle("van", {"": 100}).times(8))
    assert not solve(problem, Settings(iterations=100_000)).plan.unserved


@pytest.mark.parametrize("customers", [60, 320])
def test_an_iteration_limit_gives_the_same_plan_on_any_number_of_threads(customers):
    problem = on_a_plane(0, [1] * customers, Vehicle("van", {"": 12}).times(40))
    one, two = (solve(problem, Settings(iterations=3000, threads=threads)) for threads in (1, 2))
    assert one.plan.orders == two.plan.orders and not one.plan.unserved and one.details["iterations"] == 3000


def test_set_up_times_take_no_copy_of_the_curves():
    problem = random_day(0, 3)
    problem = problem.changed(places=[replace(place, setup_minutes=2) for place in problem.places])
    assert np.shares_memory(problem.door_times.curves.minutes, problem.times.curves.minutes)
    assert problem.door_times.minutes(1, 2, 500) == pytest.approx(problem.times.minutes(1, 2, 500) + 2)


@pytest.mark.parametrize("too_heavy", [[], [101]], ids=["all fit", "one fits nowhere"])
@pytest.mark.parametrize("seed", range(3))
def test_seconds_of_lateness_outweigh_any_price_of_a_van(seed, too_heavy):
    vans = Vehicle("van", {"": 100}, fixed_minutes=5000).times(2)
    problem = on_a_plane(seed, [1] * 60 + too_heavy, vans)
    depot, first, second, *others = problem.places
    # Whichever of the two a single van serves second, it is some 4 seconds late there.
    ends = [480 + problem.times.minutes(0, one, 480) + problem.times.minutes(1, 2, 480) - 0.07 for one in (2, 1)]
    hurried = [replace(place, window_end=end) for place, end in zip((first, second), ends, strict=True)]
    plan = solve(problem.changed(places=[depot, *hurried, *others]), Settings(iterations=5000)).plan
    assert (plan.late_minutes, len(plan.tours), len(plan.unserved)) == (0, 2, len(too_heavy))
