from dataclasses import replace

import numpy as np
import pytest

from routing.engine.errors import InputError, TooLargeError
from routing.engine.experiment import run_day, summarise, unseen_days
from routing.engine.learning import draw_days, train
from routing.engine.methods import SOLVING_METHODS, check_size
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.route.timing import time_tour
from routing.engine.solve import Settings, solve
from tests.engine.days import brute_force, random_day, ring_day


@pytest.fixture(scope="module")
def model():
    return train(random_day(0, 10), customers=5, days=20)


def quickly(method):
    return Settings(method, time_limit=0.02 if method == "fixed-matrix" else None, iterations=100, bound=True)


@pytest.mark.parametrize("method", SOLVING_METHODS)
@pytest.mark.parametrize("customers", [0, 1, 2])
def test_every_method_plans_the_smallest_lists(method, customers, model):
    day = random_day(1, customers)
    result = solve(day, quickly(method), model)
    assert sorted(result.tour.order) == list(range(1, customers + 1))
    assert max([result.lower_bound, *result.details.get("bounds", {}).values()]) <= brute_force(day).minutes + 1e-9


@pytest.mark.parametrize("method", SOLVING_METHODS)
def test_every_method_plans_customers_at_one_place(method, model):
    places = [
        replace(place, lat=51.5, lon=0.0, service_minutes=2 * (place.id != "depot")) for place in ring_day().places
    ]
    day = Problem(places, TravelTimes.constant(np.zeros((5, 5))), 480)
    assert solve(day, quickly(method), model).tour.minutes == 8


def test_searching_on_from_mlpl_htsp_keeps_its_fit_and_is_no_worse(model):
    result = solve(random_day(2, 8), Settings("mlpl-htsp+search", iterations=50), model)
    assert result.tour.minutes <= result.details["minutes_before_search"]
    assert result.details["zeta"] >= 0


def test_search_with_a_model_starts_from_its_past_tours(model):
    day = random_day(0, 10).among([1, 3, 5, 7, 8, 9])
    seeded = solve(day, Settings(iterations=1), model)
    assert seeded.improvements[0][1] == pytest.approx(time_tour(day, model.starting_order(day)).minutes)


def test_a_bound_proves_a_tour_only_if_it_is_the_best_and_on_time():
    assert solve(ring_day(), Settings(iterations=50, bound=True)).optimal
    assert not solve(ring_day(), Settings("file-order", bound=True)).optimal
    assert not solve(ring_day(c4={"window_end": 485}), Settings(iterations=50, bound=True)).optimal


def test_late_stops_are_named_with_the_window_that_was_out_of_reach():
    warnings = solve(ring_day(c4={"window_end": 485}), Settings(iterations=50)).warnings
    assert warnings[-2] == "Late at c4 by 5.0 min."
    assert "arrives at 08:10" in warnings[-1]


@pytest.mark.parametrize("fields", [{"time_limit": float("nan")}, {"iterations": 0}, {"seed": 2**40}, {"fit": "x"}])
def test_impossible_settings_are_refused(fields):
    with pytest.raises(InputError):
        Settings(**fields)


@pytest.mark.parametrize(
    ("method", "customers", "fit", "advice"),
    [
        ("pl-htsp", 90, "literal", "fast fit"),
        ("mlpl-htsp", 900, "fast", "Use search"),
        ("search", 9000, "fast", "Split"),
    ],
)
def test_a_refusal_for_size_names_what_would_work(method, customers, fit, advice):
    with pytest.raises(TooLargeError, match=advice):
        check_size(method, customers, fit)


def test_an_experiment_measures_each_method_against_the_best_known_tour():
    days = [run_day(str(seed), random_day(seed, 6), ["htsp", "exact"]) for seed in range(4)]
    assert [day["best_minutes"] for day in days] == pytest.approx(
        [brute_force(random_day(s, 6)).minutes for s in range(4)]
    )
    htsp, exact = summarise(days)
    assert (exact.ties, exact.new_bests, htsp.new_bests) == (4, 0, 0)
    worst = max(100 * (day["trials"][0]["minutes"] / day["best_minutes"] - 1) for day in days)
    assert htsp.dev_percent.most == pytest.approx(worst)
    assert worst > 0


def test_unseen_days_are_not_the_training_days_of_the_same_seed():
    seen = {tuple(day) for day in draw_days(60, 50, 100, seed=0)}
    assert not seen & {tuple(day) for day in unseen_days(60, 50, 20, seed=0)}
