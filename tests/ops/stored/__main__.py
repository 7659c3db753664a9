"""Never run this for a version that has been released: its files stand for what users have on their disks."""

import json
import sqlite3
import tempfile
from contextlib import closing
from copy import copy
from datetime import UTC, datetime
from importlib.metadata import version
from itertools import permutations
from pathlib import Path

from tests.ops.stored import FOLDER
from tests.stack import Stack, wait_for

PLACES = {name: (53.8 + k % 3 / 100, -1.55 + k / 100) for k, name in enumerate(["depot", *"abcdef"])}
SITES = "id,lat,lon\n" + "".join(f"{name},{lat:.2f},{lon:.2f}\n" for name, (lat, lon) in PLACES.items())
TIMES = "from,to,08:00,09:00\n" + "".join(
    f"{origin},{target},{5 + k % 7},{5 + k % 11}\n" for k, (origin, target) in enumerate(permutations(PLACES, 2))
)
VANS = (
    "id,count,capacity_kg,latest_start,end,break_minutes,break_start,break_end,skills\n"
    "van,2,30,08:30,,10,08:10,08:40,\nbike,1,10,,none,,,,stairs\n"
)
LOADS = "id,load_kg,skills,setup_minutes\na,20,,2\nb,10,,\nc,5,stairs,\nd,15,,\ne,15,,\nf,99,,\n"


def fill(api):
    city = f"/cities/{api.post('/cities', name='Stored')['id']}"
    api.upload(f"{city}/sites", "sites.csv", SITES.encode())
    profile = api.upload(f"{city}/profiles", "times.csv", TIMES.encode(), name="Table")["id"]
    day = api.upload(f"{city}/lists", "day.csv", SITES.encode(), profile_id=profile, date="2025-03-03")
    model = api.post(f"{city}/models", profile_id=profile, customers=4, days=20)
    run = api.solved_run(day)
    api.upload(f"{city}/vehicles", "vans.csv", VANS.encode())
    loaded = api.upload(f"{city}/lists", "fleet.csv", LOADS.encode(), profile_id=profile, date="2025-03-04")
    return run, api.solved_run(loaded, iterations=500), api.wait(f"/models/{model['id']}")


def drive(api):
    """A day with a tick, a cancellation and a handover, closed by the planner. Returns its outcomes."""
    day = f"/lists/{api.upload('/cities/1/lists', 'driven.csv', SITES.encode(), start='00:00')['id']}"
    orders = {"van-1": list("abc"), "van-2": list("def")}
    api.wait(f"/runs/{api.post(f'{day}/runs', vans=2, method='manual', orders=orders)['id']}")
    phone = copy(api)
    phone.headers = {"Authorization": f"Driver {api.get(f'{day}/links')[0]['url'].partition('#')[2]}"}
    phone.get("/driver/day")
    tap = {"key": "first", "kind": "done", "stop": "a", "name": "At the desk", "at": datetime.now(UTC).isoformat()}
    phone.post("/driver/taps", taps=[tap])
    api.post(f"{day}/cancel", id="f")
    proposal = api.post(f"{day}/changes", moves=[{"stop": "c", "vehicle": "van-2"}], handover="van")
    api.call("PUT", f"{day}/plan", json.dumps({"run_id": proposal["run_id"]}).encode())
    phone.get("/driver/day")
    return {"path": day, "outcomes": api.post(f"{day}/close")}


def main():
    from tests.browser.setup import Api

    target = FOLDER / version("tdtsp")
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, Stack(folder, TDTSP_TIME_ZONE="UTC") as stack:
        run, fleet_run, model = fill(Api(stack.url))
        (target / "driven-day.json").write_text(json.dumps(drive(Api(stack.url))) + "\n")
        with closing(sqlite3.connect(Path(folder) / "tdtsp.sqlite3", timeout=60)) as database:
            wait_for(lambda: not database.execute("SELECT 1 FROM routing_job WHERE finished IS NULL").fetchall())
            stack.stop()
            # These name the machine.
            database.execute("UPDATE routing_job SET worker = '', log = ''")
            (target / "database.sql").write_text("\n".join(database.iterdump()) + "\n")
    (target / "model.json").write_text(json.dumps(model["data"]) + "\n")
    for name, answer in (("run.json", run), ("fleet-run.json", fleet_run)):
        kept = {key: answer[key] for key in ("id", "list_id", "minutes", "tours", "unserved")}
        (target / name).write_text(json.dumps(kept) + "\n")
    (target / "sites.csv").write_text(SITES)
    (target / "times.csv").write_text(TIMES)


if __name__ == "__main__":
    import os

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    main()
