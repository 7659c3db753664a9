"""Reloads, pairs, money and kilometres in the JSON and the exports."""

import csv
import json

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.plan import time_plan
from routing.formats.exports import export_tours
from routing.formats.lists.reading import read_places
from routing.formats.results.tour_json import customer_stops, ordered_stops, tour_json

PLACES = [
    Place("depot", lat=50.70, lon=6.0, service_minutes=3, window_end=1000),
    Place("A", lat=50.71, lon=6.0, loads={"kg": 80}),
    Place("mill", lat=50.72, lon=6.0),
    Place("bakery", lat=50.73, lon=6.0, loads={"kg": 40}, pickup_from="mill"),
    Place("B", lat=50.74, lon=6.0, loads={"kg": 60}, ready=540, position="last"),
]
VAN = Vehicle("v", {"kg": 100}, reload_minutes=15, cost_per_km=0.5, fixed_cost=20, break_minutes=30)


@pytest.fixture(scope="module")
def tour():
    """Every leg takes 10 minutes and is 4 km long."""
    apart = 1 - np.eye(len(PLACES))
    problem = Problem(PLACES, TravelTimes.constant(10 * apart).with_kilometres(4 * apart), 480, vehicles=[VAN])
    return tour_json(problem, time_plan(problem, {"v": [1, 0, 2, 3, 4]}).tours[0])


def test_a_reload_is_a_stop_at_the_depot_and_no_customer(tour):
    assert [stop["id"] for stop in ordered_stops(tour)] == ["A", "depot", "mill", "bakery", "B"]
    assert [stop["id"] for stop in customer_stops(tour)] == ["A", "mill", "bakery", "B"]
    reload = tour["stops"][2]
    assert (reload["service_minutes"], reload["window_end"], reload["departure"]) == (15, None, "09:00:00")


def test_each_trip_says_what_to_load_and_a_pickup_for_whom_it_collects(tour):
    assert tour["trips"] == [
        {"position": 0, "customers": ["A"], "loads": [("kg", 80)]},
        {"position": 2, "customers": ["mill", "bakery", "B"], "loads": [("kg", 60)]},
    ]
    assert tour["stops"][3]["collects"] == [{"id": "bakery", "loads": [("kg", 40)]}]


def test_a_tour_has_its_cost_its_kilometres_and_why_it_takes_no_break(tour):
    assert (tour["kilometres"], tour["metres"], tour["cost"]) == (24, 24_000, 32)
    assert tour["why_no_break"].startswith("v takes no break")


def test_a_spreadsheet_shows_trips_and_totals_and_reads_back_with_its_rules(tour):
    exported = export_tours("csv", [tour], "day", "a table")
    rows = list(csv.DictReader(exported.decode("utf-8-sig").splitlines()))
    assert [row["stop_type"] for row in rows] == [
        "start",
        "delivery",
        "reload",
        "pickup",
        "delivery",
        "delivery",
        "end",
    ]
    assert ("".join(row["trip"] for row in rows), rows[-1]["tour_km"], rows[-1]["tour_cost"]) == (
        "1122222",
        "24.0",
        "32.0",
    )
    for kind in ("csv", "xlsx"):
        read, warnings = read_places(export_tours(kind, [tour], "day", "a table"), "plan", fleet=True)
        rules = [
            [(p.id, p.loads, p.pickups, p.pickup_from, p.ready, p.position) for p in day] for day in (read, PLACES)
        ]
        assert (rules[0], warnings) == (rules[1], [])


def test_maps_name_reloads_collections_and_the_cost(tour):
    gpx = export_tours("gpx", [tour], "day", "a table").decode()
    assert all(text in gpx for text in ("Reload; Arrival", "Collect 40 kg for bakery", "24.0 km, cost 32.00"))
    reload = json.loads(export_tours("geojson", [tour], "day", "a table"))["features"][2]["properties"]
    assert (reload["reload"], reload["tour_cost"], reload["tour_kilometres"]) == (True, 32, 24)
