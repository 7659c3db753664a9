"""Exports of several vans, and exports read back as lists."""

import csv
import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.timing import time_tour
from routing.formats.exports import export_tours
from routing.formats.results.tour_json import tour_json
from routing.traffic.estimate import EstimateSource
from tests.formats.files import places, without_extra

DAY = [
    Place("depot", "Yard", "", 53.47, -2.25, 10),
    Place("a", "=Shop", "", 53.48, -2.23, 5, 480, 500, {"phone": "+44 161"}, 600, 700, 2, loads={"kg": 40}),
    Place("b", "Mill", "", 53.46, -2.21, pickups={"kg": 7}),
    Place("c", "Works", "", 53.45, -2.27, loads={"kg": 2000}),
]
VANS = [Vehicle("big", break_minutes=30, break_start=481, break_end=500), Vehicle("small", end=None)]
UNSERVED = [{"id": "c", "reason": "2,000 kg is too much"}]


def fleet_export(kind):
    problem = Problem(DAY, EstimateSource().travel(DAY).times, 480, vehicles=VANS)
    tours = [tour_json(problem, time_tour(problem, np.array([k + 1]), van)) for k, van in enumerate(VANS)]
    return export_tours(kind, tours, "Monday", "estimate", UNSERVED, DAY)


def test_a_spreadsheet_holds_every_van_its_break_and_loads_and_the_unserved():
    rows = list(csv.DictReader(fleet_export("csv").decode("utf-8-sig").splitlines()))
    assert [(row["vehicle"], row["id"], row["load_kg"], row["pickup_kg"]) for row in rows] == [
        ("big", "depot", "", ""),
        ("big", "a", "40", ""),
        ("big", "depot", "", ""),
        ("small", "depot", "", ""),
        ("small", "b", "", "7"),
        ("", "c", "2000", ""),
    ]
    assert [row["break_minutes"] for row in rows if row["break_start"]] == ["30"]
    assert rows[-1]["unserved_reason"] == UNSERVED[0]["reason"]


def test_gpx_and_geojson_hold_every_van_an_open_end_and_the_unserved():
    gpx = ElementTree.fromstring(fleet_export("gpx"))
    assert [name.text for name in gpx.iterfind("{*}rte/{*}name")] == ["Monday: big", "Monday: small"]
    assert gpx.findall("{*}wpt/{*}name")[-1].text == "small 1. Mill"
    assert "too much" in gpx.find("{*}metadata/{*}desc").text
    *served, unserved = (feature["properties"] for feature in json.loads(fleet_export("geojson"))["features"])
    assert ({each["vehicle"] for each in served}, unserved["id"]) == ({"big", "small"}, "c")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_fleets_export_reads_back_as_its_day(kind):
    found = places(fleet_export(kind), start=480)
    assert [place.vehicle for place in found[1:]] == ["big", "small", ""]
    assert [replace(place, vehicle="") for place in without_extra(found)] == without_extra(DAY)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("ends_elsewhere", [False, True])
def test_one_vans_export_reads_back_as_its_day(kind, ends_elsewhere):
    day = [replace(place, loads={}, pickups={}) for place in DAY]
    day = [replace(day[0], service_minutes=0), *day[1:3], replace(day[3], is_end=True)] if ends_elsewhere else day[:3]
    problem = Problem(day, EstimateSource().travel(day).times, 480)
    found = places(export_tours(kind, [tour_json(problem, time_tour(problem, [1, 2]))], "Monday", "estimate"))
    assert (without_extra(found), found[1].extra["phone"]) == (without_extra(day), "+44 161")
    assert "arrival" not in found[1].extra
