from dataclasses import replace

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.advice import DEPOT_CLOSED, FEWER_LATE, LEAVE_LATER, SERVE_SOONER, advice, serving_sooner
from routing.engine.route.timing import time_tour
from routing.engine.solve import Settings, solve


def street(minutes, windows=None, **rules):
    """Places along one road, this many minutes from the depot. The day starts at 08:00."""
    at = np.array([0, *minutes], float)
    places = [Place("depot"), *(Place(f"c{k}", service_minutes=2) for k in range(1, len(at)))]
    for k, (opens, closes) in (windows or {}).items():
        places[k] = replace(places[k], window_start=opens, window_end=closes)
    return Problem(places, TravelTimes.constant(abs(at[:, None] - at)), 480, **rules)


@pytest.mark.parametrize("order", [[6, 5, 4, 3, 2, 1], [2, 5, 6, 4, 3, 1], [1, 2, 3, 4, 5, 6]])
def test_stops_are_served_as_the_van_first_passes_them(order):
    day = street([1, 2, 3, 4, 5, 6])
    assert serving_sooner(day, time_tour(day, order)).order.tolist() == [1, 2, 3, 4, 5, 6]


def test_serving_sooner_makes_nobody_late():
    day = street([1, 2, 3], {3: (None, 485)})
    sooner = serving_sooner(day, time_tour(day, [3, 2, 1]))
    assert (sooner.order[1], sooner.late_minutes) == (3, 0)


def test_serving_sooner_keeps_the_vans_rules():
    day = street([1, 2], vehicles=[Vehicle("van", capacities={"": 5})])
    pickup, delivery = replace(day.places[1], pickups={"": 5}), replace(day.places[2], loads={"": 5})
    day = day.changed(places=[day.places[0], pickup, delivery])
    assert serving_sooner(day, time_tour(day, [2, 1])).order.tolist() == [2, 1]


def test_serving_sooner_is_never_slower_or_later():
    random, changed = np.random.default_rng(0), 0
    for _ in range(60):
        day = street(random.integers(1, 9, 7), {k: (480 + random.integers(20), 520) for k in (2, 5)})
        day = day.changed(times=TravelTimes.on_grid([500, 560], day.times.sample([0]) * [1, random.choice([1, 1.01])]))
        tour = time_tour(day, random.permutation(7) + 1)
        sooner = serving_sooner(day, tour)
        assert sooner.minutes <= tour.minutes + 1e-6
        assert sooner.late_minutes <= tour.late_minutes + 1e-6
        changed += sooner is not tour
    assert changed


def test_an_ordinary_day_gets_no_advice():
    day = street([10, 20], {0: (420, 1000), 1: (500, 600)})
    assert advice(day, time_tour(day, [1, 2])) == []


def test_a_start_before_the_depot_opens_is_named_with_its_opening():
    day = street([10], {0: (540, 1080)})
    notice = advice(day, time_tour(day, [1]))[0]
    assert (notice.kind, notice.offer) == (DEPOT_CLOSED, {"start": 540})
    assert "09:00" in notice


def test_a_long_wait_offers_the_last_half_hour_that_is_back_as_soon():
    day = street([33, 40], {1: (840, 900), 2: (840, 960)})
    (notice,) = advice(day, time_tour(day, [1, 2]))
    assert (notice.kind, notice.offer) == (LEAVE_LATER, {"start": 780})


def test_no_later_start_is_offered_if_it_would_miss_a_window():
    day = street([10, 20], {1: (None, 500), 2: (840, 900)})
    assert advice(day, time_tour(day, [1, 2])) == []


def test_a_van_with_its_own_shift_is_offered_no_start():
    day = street([10], {1: (840, 900)}, vehicles=[Vehicle("van", shift_start=420)])
    assert [notice.offer for notice in advice(day, time_tour(day, [1]))] == [{}]


def test_a_window_out_of_reach_offers_the_tour_that_spares_the_others():
    day = street([-5, 70], {1: (540, 600), 2: (480, 485)})
    (notice,) = advice(day, time_tour(day, [2, 1]))
    assert (notice.kind, notice.offer) == (FEWER_LATE, {"order": ["c1", "c2"]})
    assert "late only at c2" in notice


def test_an_order_that_serves_sooner_but_takes_seconds_longer_is_offered():
    day = street([1, 2, 3, 4])
    day = day.changed(times=TravelTimes.on_grid([480, 540], day.times.sample([0]) * [1, 1.02]))
    tour = time_tour(day, [4, 3, 2, 1])
    assert serving_sooner(day, tour) is tour
    (notice,) = advice(day, tour)
    assert (notice.kind, notice.offer) == (SERVE_SOONER, {"order": ["c1", "c2", "c3", "c4"]})


@pytest.mark.parametrize(("slower", "method", "first"), [(1.02, "search", 1), (1.02, "exact", 4), (1.5, "search", 4)])
def test_a_search_serves_a_street_on_the_way_out_unless_that_costs_more_than_seconds(slower, method, first):
    day = street([1, 2, 3, 4])
    day = day.changed(times=TravelTimes.on_grid([480, 540], day.times.sample([0]) * [1, slower]))
    assert solve(day, Settings(method, iterations=200)).tour.order[0] == first
