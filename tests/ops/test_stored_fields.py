"""Places that earlier releases stored, after the upgrade."""

import json
import sqlite3
from contextlib import closing
from importlib import import_module

import pytest
import requests
from django.apps import apps

from routing.models import Replan, Tick
from routing.services.driving.links import links_of
from routing.services.driving.phone import phone_day
from routing.services.plans.chosen import changes_since
from tests.browser.setup import Api
from tests.driving.street import Phone, replanned, street_day
from tests.ops.stored import FOLDER, VERSIONS, unpack
from tests.pages.forms import visit
from tests.stack import Stack

MIGRATION = import_module("routing.migrations.0010_declared_fields")


@pytest.mark.parametrize("version", VERSIONS)
def test_stored_runs_rank_with_new_runs_of_the_same_day_and_repeat_no_load(version, tmp_path):
    with closing(sqlite3.connect(unpack(version, tmp_path) / "tdtsp.sqlite3")) as database, database:
        extra = [["skills", "cold"], ["Position guessed", "High Street"], ["Gate", "4"]]
        database.execute("UPDATE routing_site SET extra = ? WHERE key = 'a'", [json.dumps(extra)])
        if version != "0.1.0":
            database.execute("""UPDATE routing_site SET skills = '["lift"]' WHERE key = 'a'""")
    with Stack(tmp_path) as stack:
        api = Api(stack.url)
        for path in (FOLDER / version).glob("*run.json"):
            stored = json.loads(path.read_text())
            old = api.get(f"/runs/{stored['id']}")
            assert not old["status"]["outdated"]
            assert api.solved_run({"id": stored["list_id"]}, iterations=50)["scenario_id"] == old["scenario_id"]
            assert "load_kg" not in requests.get(f"{stack.url}/runs/{stored['id']}/sheet/", timeout=60).text
            assert not any(place["extra"] for place in api.get(f"/lists/{stored['list_id']}")["places"])
        # Only 0.2.0 repeated a field among the notes. In the others, the column is the user's own.
        site = api.get("/cities/1/sites")["items"][1]
        assert site["extra"] == dict(extra[1:] if version == "0.2.0" else extra)


def test_a_day_on_the_road_loses_its_repeats_everywhere_and_its_plan_stays_current(client, clock):
    stored = {"loads": {"kg": 10}, "extra": {"Weight (kg)": "10", "Gate": "4"}}
    day = street_day(a=stored, c=stored)
    Phone(day).serve("a", "08:10", "08:15")
    # The re-plan starts at b. A start has no load, so a text there would repeat nothing, and stay.
    Phone(day).serve("b", "08:25", "08:30")
    run = replanned(day)
    tours = run.tours
    MIGRATION.drop_repeats(apps, None)
    for each in (day, run):
        each.refresh_from_db()
    kept = [day.rows, run.scenario.rows, *Tick.objects.values_list("row"), *Replan.objects.values_list("aboard")]
    assert [rows for rows in (*kept, Replan.objects.get().rows) if "Weight" in str(rows)] == []
    assert (run.tours, changes_since(run)) == (tours, [])
    sheet = visit(client, "run-sheet", run.pk).text
    assert ("Gate: 4" in sheet, "Weight" in sheet) == (True, False)
    extras = {heading for stop in phone_day(links_of(day)[0]).stops for heading, _, _ in stop.extras}
    assert extras == {"Gate"}


@pytest.mark.parametrize(
    ("fields", "extra", "used", "kept"),
    [
        ({"loads": [["kg", 1512]]}, {"Weight": "12 kg; 1.5 t", "Phone": "1512"}, "", ["Phone"]),
        ({"loads": [["kg", 1200]]}, {"Net (kg)": "1,200"}, "Columns used: id, Net (kg) as load.", []),
        ({"loads": [["weight", 12]]}, {"Weight": "12", "Gross weight": "14"}, "", ["Gross weight"]),
        ({"loads": [["kg", 5]]}, {"load_kg": "20"}, "Columns used: id, load_kg as load.", []),
        ({"loads": [["", 4]]}, {"load": "4; heavy"}, "Columns used: id, load.", ["load"]),
        ({}, {"load": "0", "priority": "normal"}, "Columns used: load, priority. Not used: x.", []),
        ({}, {"Weight": "0", "skills": "cold", "Priority": "normal"}, "", ["Weight", "skills", "Priority"]),
        ({"vehicle": "van-1"}, {"Driver": "Ann", "Van": "van-1"}, "", ["Driver"]),
        ({"priority": 1}, {"Prio": "high", "Floor": "1"}, "", ["Floor"]),
        ({"priority": 2}, {"Prio": "soon"}, "", ["Prio"]),
    ],
)
def test_only_text_that_became_a_value_is_dropped(fields, extra, used, kept):
    row = MIGRATION.without_repeats({"id": "a", "extra": list(extra.items()), **fields}, used)
    assert row["extra"] == [[heading, extra[heading]] for heading in kept]
