"""The evaluator, and everything that must agree with it."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from routing.engine.fleet.day import prepare
from routing.engine.fleet.lane import Lane
from routing.engine.fleet.state import RELOAD, Weights
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.own_day import plain_day
from routing.engine.route.activities import Doing, service_at
from routing.engine.route.evaluation import evaluate
from routing.engine.route.rules import Rule
from routing.engine.search import search
from routing.engine.settings import Settings
from routing.engine.solve import solve
from routing.formats.values.clock_cell import parse_clock
from routing.traffic.estimate import EstimateSettings, EstimateSource
from tests.engine.fleet.brute_force import best_drive, customers_of, kilometres, orders_of
from tests.engine.fleet.days import day_of_all_rules, mixed_day

SIZES = st.integers(0, 10**6), st.integers(2, 14), st.integers(1, 4), st.integers(2, 4)
DAYS = st.builds(mixed_day, *SIZES)
DAYS_OF_ALL_RULES = st.builds(day_of_all_rules, *SIZES)
many = settings(max_examples=150, deadline=None)


def ten_minutes_apart(customers, van, **rules):
    times = TravelTimes.constant(10 - 10 * np.eye(1 + len(customers)))
    return Problem([Place("depot"), *customers], times, 480, vehicles=[van], **rules)


def test_a_tour_is_a_sequence_of_activities():
    van = Vehicle("v", break_minutes=15, break_start=500, break_end=505)
    problem = ten_minutes_apart([Place("a", setup_minutes=4, window_start=520, service_minutes=6)], van)
    assert [(each.kind, each.end) for each in evaluate(problem, [1], van).tour.activities] == [
        ("start", 480),
        ("drive", 490),
        ("set-up", 494),
        ("wait", 500),
        ("break", 515),
        ("wait", 520),
        ("service", 526),
        ("drive", 536),
        ("service", 536),
        ("end", 536),
    ]


def test_a_broken_rule_tells_its_kind_its_stop_and_by_how_much():
    van = Vehicle("v", {"kg": 5}, shift_end=500, max_minutes=25)
    customers = [Place("a", pickups={"kg": 7}, vehicle="w"), Place("b", skills=("cold",), window_end=497)]
    found = evaluate(ten_minutes_apart(customers, van, hard_windows=True), [1, 2], van)
    assert found.loads["kg"].tolist() == [0, 7, 7]
    assert [rule[:3] for rule in found.broken] == [
        (Rule.PIN, 1, 1),
        (Rule.SKILLS, 2, 1),
        (Rule.CAPACITY, 1, 2),
        (Rule.SHIFT_END, None, 10),
        (Rule.MAX_MINUTES, None, 5),
        (Rule.WINDOW, 2, 3),
    ]


def test_kilometres_come_from_the_source_and_are_unknown_without_one():
    places = [Place(name, lat=50 + k / 100, lon=6) for k, name in enumerate(("depot", "a", "b"))]
    source, van = EstimateSource(EstimateSettings()), Vehicle("v")
    times = source.travel(places).times
    there_and_back = 2 * 2.2239 * source.settings.detour
    only_b = Problem(places, times, 480, distances=source.metres).among([2])
    assert evaluate(only_b, [1], van).kilometres == pytest.approx(there_and_back, rel=1e-3)
    assert evaluate(Problem(places, times, 480), [2], van).kilometres is None
    assert evaluate(Problem(places, times, 480, distances=lambda *_: [900, None]), [2], van).kilometres is None


@pytest.mark.parametrize("seed", range(150))
def test_the_evaluator_agrees_with_the_brute_force_on_every_tour(seed):
    day = day_of_all_rules(seed, 3, 1)
    problem, van = day.problem(), day.vans[0]
    departures = range(van.shift_start, (van.latest_start or van.shift_start) + 1)
    for order in (order for some in ([1], [2, 3], [1, 2, 3]) for order in orders_of(day, van, some)):
        found, best = evaluate(problem, order, van), best_drive(day, van, order, departures)
        assert found.kilometres == pytest.approx(kilometres(day, van, order))
        assert found.cost == pytest.approx(
            van.fixed_cost
            + van.cost_per_km * found.kilometres
            + van.cost_per_hour * (found.tour.minutes + van.fixed_minutes) / 60
        )
        if found.broken:
            assert best is None, found.broken
        else:
            same = best_drive(day, van, order, [found.tour.departure[0]])
            assert same == pytest.approx(found.tour.rank, abs=1e-4)
            assert best is None or tuple(np.round(same, 4)) <= tuple(np.round(best, 4))


@many
@given(DAYS)
def test_a_stop_timed_alone_agrees_with_its_tour(day):
    problem, van = day.problem(), replace(day.vans[0], break_minutes=0)
    tour = evaluate(problem, customers_of(day), van).tour
    assert all(one.end == other.begin for one, other in pairwise(tour.activities))
    for service in (each for each in tour.activities if each.kind == Doing.SERVICE):
        origin, stop = tour.stops[service.position - 1 : service.position + 1]
        alone = service_at(problem.places[stop], tour.arrival[service.position], problem.setup_after(origin, stop))
        assert alone[2:] == service[2:]


@many
@given(DAYS | DAYS_OF_ALL_RULES, st.sampled_from([0, 30, 3000]))
def test_the_fleet_search_times_and_prices_its_tours_as_the_evaluator_does(day, iterations):
    problem = day.problem()
    compiled, vans = prepare(problem)
    lane, going_on = Lane(compiled, [0]), np.zeros(1, np.int64)
    lane.load({})
    lane.run(Weights(temperature=2.0, punctual=day.hard_windows), iterations * bool(len(compiled.customers)), going_on)
    for number, route in lane.kept().items():
        van, own = vans[number], lane.state.kept.tours[number]
        order = [problem.depot_of(van) if stop == RELOAD else stop for stop in route.stops]
        found = evaluate(problem, order, van, route.departure)
        assert found.broken == []
        assert not van.needs_kilometres or found.kilometres == pytest.approx(own["km"])
        estimate = own["late"], own["minutes"]
        # The evaluator may know a better place for the break.
        better = van.break_minutes and found.tour.rank < estimate
        assert better or found.tour.rank == pytest.approx(estimate, abs=1e-5)


@many
@given(DAYS)
def test_the_search_for_one_van_times_its_tour_as_the_evaluator_does(day):
    problem = plain_day(day.problem(), day.vans[0], customers_of(day), 480)
    found = search(problem, seconds=None, iterations=100)
    _, minutes, late = found.improvements[-1]
    assert found.tour.rank == pytest.approx((late, minutes), abs=1e-5)


def fits_somewhere(day, orders, stop):
    """By the brute force's own arithmetic, with the evaluator's departure as one more to try."""
    problem = day.problem()
    for van in day.vans:
        order = orders.get(van.id, [])
        for trial in ([*order[:gap], stop, *order[gap:]] for gap in range(len(order) + 1)):
            if best_drive(day, van, trial, [van.shift_start, evaluate(problem, trial, van).tour.departure[0]]):
                return True
    return False


def with_remedies(day, orders, stop, reason):
    """For each remedy that the reason names, the day and the orders after a planner has followed it."""
    place, vans = day.places[stop], {van.id: van for van in day.vans}
    if found := re.search(r"let (\w+) work until (\d+:\d+)", reason):
        yield replace(day, vans=[replace(vans[found[1]], shift_end=parse_clock(found[2]))]), orders
    if found := re.search(r"let (\w+) be out for (?:(\d+) h )?(\d+) min", reason):
        yield replace(day, vans=[replace(vans[found[1]], max_minutes=60 * int(found[2] or 0) + int(found[3]))]), orders
    if found := re.search(r"widen its window to (\d+:\d+)", reason):
        wider = replace(place, **{"window2_end" if place.window2_end else "window_end": parse_clock(found[1])})
        yield replace(day, places=[wider if each is place else each for each in day.places]), orders
    if found := re.search(r"add a van(?: like (\w+))?", reason):
        for van in [vans[found[1]]] if found[1] else day.vans:
            yield replace(day, vans=[replace(van, id="new")]), {}
    if "raise its priority" in reason:
        yield day, {}


@many
@given(DAYS, st.sampled_from([1, 200]))
def test_nobody_who_fits_is_left_out_and_every_remedy_works(day, iterations):
    plan = solve(day.problem(), Settings(iterations=iterations)).plan
    for each in plan.unserved:
        stop = day.problem().index[each.id]
        assert not fits_somewhere(day, plan.orders, stop)
        for mended, orders in with_remedies(day, plan.orders, stop, each.reason):
            assert fits_somewhere(mended, orders, stop), each.reason
