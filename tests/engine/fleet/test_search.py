from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from routing.engine.errors import Cancelled, InputError
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.engine.own_day import own_day
from routing.engine.route.margin import margin_of
from routing.engine.route.plan import Locks, time_plan
from routing.engine.route.timing import time_tour
from routing.engine.settings import Settings
from routing.engine.solve import solve
from tests.engine.days import random_day
from tests.engine.fleet.days import mixed_day


def loaded_day(customers=30, vans=4):
    day = random_day(1, customers)
    places = [replace(place, loads={"": 1}) for place in day.places]
    return day.changed(places=places, vehicles=Vehicle("van", {"": 10}).times(vans))


IN_FILE_ORDER = {f"van-{k + 1}": list(range(1 + 10 * k, 11 + 10 * k)) for k in range(3)}


def test_an_iteration_limit_repeats_and_the_seed_matters():
    plans = [solve(loaded_day(), Settings(iterations=50, seed=seed)).plan.orders for seed in (0, 0, 1)]
    assert plans[0] == plans[1] != plans[2]


def test_the_search_can_be_cancelled():
    def cancel(done, message):
        if done > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve(loaded_day(), Settings(time_limit=3600), progress=cancel)


@pytest.mark.parametrize("seed", range(10))
def test_a_search_is_never_worse_than_the_plan_it_starts_from(seed):
    problem = mixed_day(seed, 25, 4, hours=5).problem()
    good = solve(problem, Settings(iterations=2000)).plan
    assert solve(problem, Settings(iterations=3, seed=1), initial=good.orders).plan.rank <= good.rank


@pytest.mark.parametrize("seed", range(3))
def test_windows_that_may_be_missed_cost_no_customer_on_a_full_day(seed):
    day = random_day(seed, 40, service=False).changed(vehicles=[Vehicle("van", max_minutes=90)])
    tight = day.changed(
        places=[day.places[0], *(replace(place, window_end=485 + k) for k, place in enumerate(day.places[1:]))]
    )
    free, windowed = (len(solve(each, Settings(iterations=8000)).plan.unserved) for each in (day, tight))
    assert free > 5 and windowed <= free + 1


def test_locked_stops_and_vans_stay_while_the_rest_improves():
    problem, locks = loaded_day(), Locks(frozenset({11, 12, 21}), frozenset({"van-1"}))
    plan = solve(problem, Settings(iterations=2000), initial=IN_FILE_ORDER, locks=locks).plan
    assert plan.orders["van-1"] == IN_FILE_ORDER["van-1"]
    assert {11, 12} <= set(plan.orders["van-2"]) != set(IN_FILE_ORDER["van-2"]) and 21 in plan.orders["van-3"]
    assert plan.rank < time_plan(problem, IN_FILE_ORDER).rank


def test_an_overloaded_van_is_planned_afresh_and_cannot_be_locked():
    everyone = {"van-1": list(range(1, 31))}
    assert len(solve(loaded_day(), Settings(iterations=10), initial=everyone).plan.tours) > 2
    with pytest.raises(InputError, match="van-1 cannot be locked as it is"):
        solve(loaded_day(), Settings(iterations=10), initial=everyone, locks=Locks(vehicles=frozenset({"van-1"})))


@pytest.mark.parametrize("seed", range(12))
def test_a_vans_bound_holds_for_every_order_from_its_departure_and_proves_nothing_of_the_plan(seed):
    problem = mixed_day(seed, 6, 2, hours=3).problem()
    result = solve(problem, Settings(iterations=1, bound=True))
    assert (result.optimal, result.lower_bound, set(result.proofs)) == (False, None, set(result.plan.orders))
    for tour in result.plan.tours:
        rivals = [time_tour(problem, order, tour.vehicle, tour.departure[0]) for order in permutations(tour.order)]
        quickest = min(rival.minutes for rival in rivals if rival.rank[0] <= tour.rank[0])
        proof = result.proofs[tour.vehicle.id]
        assert proof.lower_bound <= quickest + 1e-6
        assert not proof.optimal or tour.minutes <= quickest + 1e-4


def test_each_tour_as_a_day_of_its_own_gives_an_order_that_is_then_proven():
    problem = loaded_day()
    given = solve(problem, Settings("manual", bound=True), initial=IN_FILE_ORDER)
    best = {
        tour.vehicle.id: tour.order[solve(own_day(problem, tour), Settings("exact")).tour.order - 1]
        for tour in given.plan.tours
    }
    found = solve(problem, Settings("manual", bound=True), initial=best)
    assert [proof.optimal for result in (given, found) for proof in result.proofs.values()] == [False] * 3 + [True] * 3


def rush_hour_day(**van):
    """From 08:10 the road between a and b is jammed; on average it looks good enough for one van."""
    points = {pair: [(0, 10)] for pair in permutations(range(3), 2)}
    points[1, 2] = points[2, 1] = [(485, 1), (490, 14), (503, 1)]
    places = [Place("depot"), Place("a", window_end=500), Place("b", window_end=500)]
    return Problem(places, TravelTimes.from_points(3, points), 480, vehicles=Vehicle("van", **van).times(2))


def test_the_fixed_matrix_shows_the_late_stops_that_ignoring_traffic_causes():
    assert solve(rush_hour_day(), Settings(iterations=200)).plan.late_minutes == 0
    ignoring = solve(rush_hour_day(), Settings("fixed-matrix", iterations=200))
    assert (ignoring.plan.late_minutes, ignoring.warnings[0].kind) == (4, "late")


def test_the_fixed_matrix_breaks_no_shift_and_says_what_it_had_to_drop():
    (dropped,) = solve(rush_hour_day(shift_end=510), Settings("fixed-matrix", iterations=200)).plan.unserved
    assert dropped.reason.startswith("fits only on the fixed matrix; in traffic van-1 would finish at 08:34")


def test_a_buffer_buys_a_margin_and_the_times_shown_stay_true():
    places = [Place("depot"), Place("a", window_end=501), Place("b", window_end=501)]
    problem = Problem(places, TravelTimes.constant(10 - 10 * np.eye(3)), 480, vehicles=plain_vans(2))
    (tight,) = solve(problem, Settings(iterations=200)).plan.tours
    margin = margin_of(problem, tight)
    assert (margin.percent, margin.tight.tolist()) == (5, [False, False, True, False])
    safe = solve(problem, Settings(iterations=200, buffer=20)).plan.tours
    assert [(tour.minutes, margin_of(problem, tour).percent) for tour in safe] == [(20, 100)] * 2


def test_a_van_that_may_leave_late_keeps_the_buffer_too():
    places = [Place("depot"), Place("a", window_end=600), Place("b", window_start=700)]
    times = TravelTimes.constant(10 - 10 * np.eye(3))
    problem = Problem(places, times, 480, vehicles=[Vehicle("van", latest_start=700)])
    (tour,) = solve(problem, Settings(iterations=200, buffer=50)).plan.tours
    assert (tour.departure[0], margin_of(problem, tour).percent) == (pytest.approx(585), 50)
