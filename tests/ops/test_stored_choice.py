"""What a list from 0.1.0 shows after the upgrade."""

import json
import sqlite3
from contextlib import closing

from tests.browser.setup import Api
from tests.ops.stored import FOLDER, unpack
from tests.stack import Stack


def test_a_stored_list_keeps_its_plan_and_is_outdated_only_by_what_changes_afterwards(tmp_path):
    stored = json.loads((FOLDER / "0.1.0" / "run.json").read_text())
    with closing(sqlite3.connect(unpack("0.1.0", tmp_path) / "tdtsp.sqlite3")) as database, database:
        # As if the run had been given a start of its own, which 0.1.0 did not record.
        database.execute("UPDATE routing_customerlist SET start = 420")
    with Stack(tmp_path) as stack:
        api, day = Api(stack.url), f"/lists/{stored['list_id']}"
        assert api.get(f"{day}/plan")["run_id"] == stored["id"]
        assert {api.get(f"/runs/{run['id']}")["status"]["outdated"] for run in api.get("/runs")["items"]} == {False}
        api.call("PATCH", day, b'{"start": "13:00"}')
        assert [change["subject"] for change in api.get(f"{day}/plan")["changes"]] == ["start"]
