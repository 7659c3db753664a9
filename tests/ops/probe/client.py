from pathlib import Path

import requests

from tests.stack import wait_for

ENDED = ("done", "failed", "cancelled")
VARIABLES = {
    "DJANGO_SETTINGS_MODULE": "tests.ops.probe.settings",
    "PYTHONPATH": Path(__file__).resolve().parents[3],
    "TDTSP_JOB_LOST_SECONDS": 6,
}


class Probe:
    def __init__(self, url, headers=None):
        self.url = url
        self.headers = headers

    def call(self, method, path, **options):
        response = requests.request(method, f"{self.url}/api/{path}", headers=self.headers, timeout=120, **options)
        assert response.ok, response.text
        return response.json()

    def submit(self, kind, payload=0, **options):
        return self.call("POST", "probe", json={"kind": kind, "payload": payload, **options})["id"]

    def do(self, action, job):
        return self.call("POST", f"probe/{job}/{action}")

    def read(self, job):
        return self.call("GET", f"probe/{job}/read")

    def until(self, job, condition):
        def met():
            row = self.read(job)
            assert condition(row) or row["state"] not in ENDED, row["log"]
            return condition(row) and row

        return wait_for(met, what=f"job {job}")

    def working(self, job):
        """Waits until the handler itself has reported."""
        return self.until(job, lambda row: row["state"] == "running" and row["progress"] > 0)

    def ended(self, job):
        return self.until(job, lambda row: row["state"] in ENDED)
