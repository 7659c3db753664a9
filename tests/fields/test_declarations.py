"""What follows from a field's declaration."""

import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import fields, replace
from types import SimpleNamespace
from uuid import UUID

import pytest

from routing.api.customers import CustomerIn, CustomerOut
from routing.api.vehicles import VehicleIn, VehicleOut
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.field import Kind
from routing.formats.fields.places import OF_PLACE, PLAIN_OF_PLACE
from routing.formats.fields.vehicles import OF_VEHICLE, PLAIN_OF_VEHICLE
from routing.formats.lists.vocabulary import PLACES
from routing.formats.vehicles.columns import VEHICLES
from routing.models import Fleet, Site
from routing.models.places import places_from_json, places_to_json, vehicles_from_json, vehicles_to_json
from routing.services.plans.changes import CurrentList, differences
from routing.services.plans.scenarios import fingerprint
from tests.ops.released.surface import ROOT
from tests.ops.stored import VERSIONS, unpack

SAMPLES = {Kind.TEXT: "x", Kind.ID: "x", Kind.WORDS: ("x",), Kind.AMOUNTS: {"kg": 7.0}, Kind.FLAG: True}
TRAFFIC, PLACE, VAN = SimpleNamespace(pk=1), Place("a"), Vehicle("v")


def each_of(declared):
    return pytest.mark.parametrize("field", declared, ids=lambda field: field.name)


def with_a_value(thing, field):
    return replace(thing, **{field.name: field.choices[0] if field.choices else SAMPLES.get(field.kind, 7)})


def key(place=PLACE, van=VAN):
    return fingerprint(TRAFFIC, [place], 480, Fleet((van,)))


def test_every_attribute_is_declared_once():
    assert sorted(["extra", *(field.name for field in OF_PLACE)]) == sorted(each.name for each in fields(Place))
    assert sorted(field.name for field in OF_VEHICLE) == sorted(each.name for each in fields(Vehicle))


def test_a_plain_field_is_read_under_its_own_name_as_exports_write_it():
    for vocabulary, declared in ((PLACES, PLAIN_OF_PLACE), (VEHICLES, PLAIN_OF_VEHICLE)):
        assert [vocabulary.meaning(field.name).field for field in declared] == [field.name for field in declared]


@each_of(OF_PLACE)
def test_a_places_field_is_stored_and_is_in_the_fingerprint_if_it_bears_on_the_plan(field):
    place = with_a_value(PLACE, field)
    assert vars(places_from_json(json.loads(json.dumps(places_to_json([place]))))[0]) == vars(place)
    assert vars(Site.from_place(None, place).place()) == vars(PLACE if field.daily else place)
    assert (key(place) != key()) == field.plans


@each_of([field for field in OF_PLACE if field.name not in ("id", "vehicle_heading")])
def test_a_places_field_is_a_change_and_is_in_the_api(field):
    place = with_a_value(PLACE, field)
    assert len(differences(PLACE, place)) == 1
    assert CustomerOut.from_orm(place).model_dump(exclude="version") != CustomerOut.from_orm(PLACE).model_dump(
        exclude="version"
    )
    assert (field.name in CustomerIn.model_fields) == field.editable


@each_of(OF_VEHICLE)
def test_a_vans_field_is_stored_and_sent_and_tells_vans_apart_if_it_bears_on_the_plan(field):
    van = with_a_value(VAN, field)
    assert vehicles_from_json(json.loads(json.dumps(vehicles_to_json([van])))) == [van]
    assert VehicleIn(**VehicleOut.from_orm(van).model_dump()).vehicles() == [van]
    assert (key(van=van) != key()) == field.plans
    assert (van.likeness != VAN.likeness) == (field.plans and field.name not in ("id", "group"))


@pytest.mark.parametrize("version", VERSIONS)
def test_stored_fingerprints_are_those_that_the_same_days_get_now(version, tmp_path):
    with closing(sqlite3.connect(unpack(version, tmp_path) / "tdtsp.sqlite3")) as database:
        database.row_factory = sqlite3.Row
        scenarios = [dict(row) for row in database.execute("SELECT * FROM routing_scenario")]
        dump = "".join(database.iterdump())
        rests = database.execute("SELECT scenario_id FROM routing_run WHERE name = 'Small change'")
        of_the_rest = {row[0] for row in rests}
    assert scenarios
    for stored in scenarios:
        vans = tuple(vehicles_from_json(json.loads(stored.get("vehicles", "[]"))))
        fleet = Fleet(vans, bool(stored.get("balance")), bool(stored.get("hard_windows")))
        traffic, day = SimpleNamespace(pk=UUID(stored["traffic_id"])), places_from_json(json.loads(stored["rows"]))
        assert fingerprint(traffic, day, stored["start"], fleet) == stored["fingerprint"]
        # The fleet of a whole day is noted as a hash too. That of a re-plan starts on the road, and is no list's.
        if stored["id"] not in of_the_rest:
            assert CurrentList({}, 0, None, fleet, None).fleet_key in dump


def test_new_fields_need_only_their_attribute_and_their_declaration():
    """The tests above run again with them, so stored fingerprints stay as they are and no new field is forgotten."""
    files = ["tests/fields/with_new_fields.py", "tests/fields/test_declarations.py"]
    options = ["-q", "-p", "tests.fields.trial", "-p", "no:cacheprovider", "-k", "not need_only_their_attribute"]
    environment = {name: value for name, value in os.environ.items() if not re.match("PYTEST_|TDTSP_TEST_DATA", name)}
    command = [sys.executable, "-m", "pytest", *options, *files]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
