"""What earlier versions left on users' disks still opens."""

import json

import pytest
import requests

from tests.browser.setup import Api
from tests.ops.stored import FOLDER, VERSIONS, unpack
from tests.stack import Stack, tdtsp


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stored_data_directory_opens_and_plans_with_its_table_and_model(version, tmp_path):
    stored = json.loads((FOLDER / version / "run.json").read_text())
    with Stack(unpack(version, tmp_path), demo=True) as stack:
        api = Api(stack.url)
        assert [city["name"] for city in api.get("/cities")["items"]] == ["Stored"]
        run = api.get(f"/runs/{stored['id']}")
        assert run["minutes"] == stored["minutes"]
        stops = stored["tours"][0]["stops"]
        assert all(old.items() <= new.items() for old, new in zip(stops, run["tours"][0]["stops"], strict=True))
        assert requests.get(f"{stack.url}/runs/{stored['id']}/", timeout=60).ok

        day = {"id": stored["list_id"]}
        retimed = api.solved_run(day, method="manual", order=[stop["id"] for stop in stops[1:-1]])
        assert retimed["minutes"] == pytest.approx(stored["minutes"])
        assert api.solved_run(day, method="mlpl-htsp")["model_id"]

        for path in (FOLDER / version).glob("fleet-run.json"):
            stored = json.loads(path.read_text())
            run = api.get(f"/runs/{stored['id']}")
            assert (run["minutes"], run["unserved"]) == (stored["minutes"], stored["unserved"])
            assert not run["status"]["outdated"]
            assert requests.get(f"{stack.url}/runs/{stored['id']}/", timeout=60).ok

        for path in (FOLDER / version).glob("driven-day.json"):
            stored = json.loads(path.read_text())
            now = api.get(f"{stored['path']}/outcomes")["orders"]
            told = ("id", "result", "vehicle", "planned", "ended")
            for old, new in zip(stored["outcomes"]["orders"], now, strict=True):
                assert [old[key] for key in told] == [new[key] for key in told]
            assert requests.get(f"{stack.url}{stored['path']}/", timeout=60).ok


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stored_model_file_plans_a_day(version):
    files = FOLDER / version
    flags = ["--travel-times", files / "times.csv", "--method", "mlpl-htsp", "--model", files / "model.json", "--json"]
    done = tdtsp("solve", files / "sites.csv", *flags)
    assert done.returncode == 0, done.stderr
    assert len(json.loads(done.stdout)["tours"][0]["stops"]) == 8
