"""Each rule on a day small enough to work out in the head: every leg takes 10 minutes."""

from itertools import pairwise

import numpy as np
import pytest

from routing.engine.errors import InputError, TooLargeError
from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle, plain_vans
from routing.engine.route.plan import Locks, time_plan
from routing.engine.route.rank import Rank
from routing.engine.settings import Settings
from routing.engine.solve import solve


def day(customers, vehicles=(), times=None, **rules):
    places = [Place("depot"), *customers]
    return Problem(
        places, times or TravelTimes.constant(10 - 10 * np.eye(len(places))), 480, vehicles=vehicles, **rules
    )


def planned(*args, **rules):
    return solve(day(*args, **rules), Settings(iterations=500)).plan


KG = {"kg": 900}
HALVES = "; as 2 parts, each would fit"


@pytest.mark.parametrize(
    ("customer", "van", "reason"),
    [
        ({"skills": ("cold",)}, {}, "needs cold; no van has it"),
        ({"loads": {"kg": 1200}}, {"capacities": KG}, "1,200 kg; the largest van takes 900" + HALVES),
        ({"pickups": {"kg": 1200}, "vehicle": "v"}, {"capacities": KG}, "1,200 kg; v takes 900" + HALVES),
        ({"vehicle": "w"}, {}, "must go on w; there is no such van today"),
        (
            {"window_end": 485},
            {},
            "its window ends at 08:05; the first van can be there at 08:10; widen its window to 08:10",
        ),
        (
            {},
            {"shift_end": 495},
            "even as its only stop, v would finish at 08:20, and its shift ends at 08:15; let v work until 08:20",
        ),
        (
            {"window_start": 1080},
            {"shift_end": 720},
            "its window opens at 18:00; the last shift ends at 12:00; let v work until 18:10",
        ),
        ({"loads": {"": 2}}, {"capacities": {"": 1}}, "load 2; the largest van takes 1" + HALVES),
        (
            {},
            {"max_minutes": 15},
            "even as its only stop, v would be out for 20 min, and may be for 15 min; let v be out for 20 min",
        ),
    ],
)
def test_an_unserved_customer_has_its_reason(customer, van, reason):
    plan = planned([Place("a", **customer)], [Vehicle("v", **van)], hard_windows=True)
    assert (plan.tours, plan.minutes, [each.reason for each in plan.unserved]) == ((), 0, [reason])


@pytest.mark.parametrize(
    ("customer", "van", "reason"),
    [
        ({}, None, "its goods are still at the depot, and every van has left"),
        (
            {"loads": {"kg": 1200}},
            {"capacities": KG},
            "1,200 kg; the largest van still at the depot takes 900" + HALVES,
        ),
        ({"skills": ("cold",)}, {}, "needs cold; no van still at the depot has it"),
    ],
)
def test_goods_that_are_on_no_van_yet_need_one_at_the_depot(customer, van, reason):
    place = Place("a", **customer | {"skills": (*customer.get("skills", ()), STILL_AT_THE_DEPOT)})
    vans = [Vehicle("out", skills=("cold",))]
    if van is not None:
        vans.append(Vehicle("in", skills=(STILL_AT_THE_DEPOT,), **van))
    assert planned([place], vans).unserved[0].reason == reason


def test_a_reason_names_the_set_up_time_or_the_shift_and_never_blames_a_window_that_is_wide_enough():
    customers = [
        Place("slow door", setup_minutes=10, window_end=495),
        Place("first", service_minutes=60, priority=1),
        Place("all day", service_minutes=60, window_start=360, window_end=1320),
    ]
    assert [each.reason for each in planned(customers, [Vehicle("v", shift_end=600)], hard_windows=True).unserved] == [
        "its window ends at 08:15; the first van can be there at 08:10, and set-up takes 10 min; "
        "widen its window to 08:20",
        "with it, v would finish at 10:30, and its shift ends at 10:00; "
        "let v work until 10:30, add a van or raise its priority",
    ]


def test_priority_is_no_remedy_against_a_locked_van():
    problem = day([Place(name, loads=KG) for name in "ab"], [Vehicle("v", KG)])
    plan = solve(problem, Settings(iterations=50), initial={"v": [1]}, locks=Locks(frozenset({1}))).plan
    assert plan.unserved[0].reason == "v is too full for 900 kg more; add a van"


def test_a_van_that_is_in_at_the_wrong_hours_is_not_called_free():
    customers = [Place(name, loads=KG, window_end=540) for name in "ab"]
    (left,) = planned(customers, [Vehicle("am", KG), Vehicle("pm", KG, shift_start=840)], hard_windows=True).unserved
    assert left.reason.startswith("am is too full")


def test_a_reason_names_the_buffer_where_that_is_the_cause():
    problem = day([Place("a"), Place("b", skills=("cold",))], [Vehicle("v", shift_end=500)])
    result = solve(problem, Settings(iterations=50, buffer=10))
    assert [each.reason.partition(",")[0] for each in result.plan.unserved] == [
        "with the 10% buffer",
        "needs cold; no van has it",
    ]


def test_vans_are_not_called_idle_when_they_can_serve_nobody():
    assert solve(day([Place("a", skills=("cold",))], plain_vans(2)), Settings(iterations=5)).warnings == []


def test_a_method_says_which_rules_it_does_not_plan_for():
    result = solve(day([Place("a"), Place("b")], [Vehicle("v", latest_start=600)]), Settings("exact"))
    assert result.warnings == ["Exact does not plan for a later start. Search does, and may do better."]


def test_one_of_a_higher_priority_comes_before_any_number_of_lower_ones():
    small = [Place(name, loads={"kg": 300}) for name in "abc"]
    plan = planned([*small, Place("big", loads={"kg": 800}, priority=1)], [Vehicle("v", KG)])
    assert plan.orders == {"v": [4]}
    assert plan.unserved[0].reason == (
        "v is too full for 300 kg more; let v reload in 15 min, add a van or raise its priority"
    )


def test_a_pickup_waits_until_the_deliveries_have_made_room():
    customers = [Place("fetch", pickups={"kg": 900}, window_end=490), Place("bring", loads={"kg": 900})]
    assert planned(customers, [Vehicle("v", KG)]).orders == {"v": [2, 1]}


def test_a_van_leaves_at_the_earliest_moment_that_spares_all_waiting():
    (tour,) = planned([Place("a", window_start=600)], [Vehicle("v", latest_start=700)]).tours
    assert (tour.departure[0], tour.minutes) == (pytest.approx(590, abs=1e-11), pytest.approx(20))


def test_a_van_leaves_when_the_roads_are_quickest():
    times = TravelTimes.from_points(2, {(0, 1): [(480, 30), (540, 10), (600, 30)], (1, 0): [(0, 10)]})
    (tour,) = planned([Place("a")], [Vehicle("v", latest_start=700)], times).tours
    assert (tour.departure[0], tour.minutes) == pytest.approx((540, 20))


@pytest.mark.parametrize(("opens", "minutes", "rests"), [(None, 20, False), (600, 130, True), (510, 60, True)])
def test_a_break_is_due_only_if_the_van_is_out_all_that_time_and_may_use_waiting(opens, minutes, rests):
    van = Vehicle("v", break_minutes=30, break_start=500, break_end=515)
    (tour,) = planned([Place("a", window_start=opens)], [van]).tours
    assert (tour.minutes, tour.taken_break is not None) == (minutes, rests)


def test_a_van_can_start_at_a_row_and_end_open():
    (tour,) = planned([Place("home"), Place("a", service_minutes=5)], [Vehicle("v", start="home", end=None)]).tours
    assert (tour.stops.tolist(), tour.minutes) == ([1, 2], 15)


def test_a_pin_to_vans_alike_is_met_by_any_of_them():
    vans = [Vehicle("lorry"), *Vehicle("bike", fixed_minutes=5).times(2)]
    assert planned([Place("a", vehicle="bike")], vans).orders == {"bike-1": [1]}


def test_balance_shares_out_what_one_van_would_do_in_less_time_in_all():
    customers = [Place(name) for name in "abcdef"]
    alone = solve(day(customers, plain_vans(3)), Settings(iterations=500))
    assert [tour.minutes for tour in alone.plan.tours] == [70]
    assert [warning.kind for warning in alone.warnings] == ["idle-vans"]
    assert [tour.minutes for tour in planned(customers, plain_vans(3), balance=True).tours] == [30, 30, 30]


@pytest.mark.parametrize("method", ["search", "exact", "htsp", "pl-htsp", "fixed-matrix", "file-order"])
def test_one_van_shares_set_up_time_at_one_door_and_waits_for_a_second_window(method):
    minutes = 10 - 10 * np.eye(3)
    minutes[1, 2] = minutes[2, 1] = 0
    windows = {"window_end": 485, "window2_start": 500, "window2_end": 510}
    customers = [Place(name, setup_minutes=4, service_minutes=1, **windows) for name in "ab"]
    result = solve(day(customers, times=TravelTimes.constant(minutes)), Settings(method, iterations=100, time_limit=5))
    assert (result.tour.minutes, result.tour.late_minutes, result.tour.wait.tolist()) == (32, 0, [0, 6, 0, 0])
    assert result.fleet_plan is None


def test_one_van_ends_at_an_end_row():
    result = solve(day([Place("home", is_end=True), Place("a"), Place("b")]), Settings("exact"))
    assert (result.tour.stops[-1], result.tour.minutes, result.optimal) == (1, 30, True)


def test_an_adjusted_plan_is_timed_with_its_faults_but_never_becomes_a_result():
    problem = day([Place(name, loads={"kg": 500}) for name in "ab"], [Vehicle("v", KG)])
    assert time_plan(problem, {"v": [1, 2]}).minutes == 30
    with pytest.raises(InputError, match="v would carry 1,000 kg, and takes 900 kg"):
        solve(problem, Settings("manual"), initial={"v": [1, 2]})


def test_what_cannot_be_planned_is_refused_by_name():
    with pytest.raises(InputError, match="HTSP is for one van, not 2"):
        solve(day([Place("a")], plain_vans(2)), Settings("htsp"))
    with pytest.raises(InputError, match="The shift of v ends at 07:00, but starts at 08:00"):
        day([Place("a")], [Vehicle("v", shift_end=420)])
    with pytest.raises(InputError, match="v ends at shed, which is neither a site nor a row"):
        day([Place("a")], [Vehicle("v", end="shed")])
    with pytest.raises(TooLargeError, match="up to 1,000 vans"):
        plain_vans(10**12)


def test_plans_rank_by_unserved_then_lateness_then_longest_then_minutes():
    ranks = [
        Rank.of(90, 0),
        Rank.of(80, 0, longest_minutes=40),
        Rank.of(10, 1),
        Rank.of(10, 0, [0, 0, 0]),
        Rank.of(10, 0, [1]),
        Rank.of(10, 0, [-1, 1]),
    ]
    assert all(better < worse for better, worse in pairwise(ranks))
    assert Rank.of(10, 1e-9) == Rank.of(10 + 1e-9, 0)
