"""A real run and a real training, through the API, that can be caught in mid-work."""

from contextlib import contextmanager

from tests.browser.setup import Api
from tests.ops.probe.client import Probe


class Planner(Api):
    def __init__(self, url, data_dir, headers=None):
        super().__init__(url)
        self.headers = headers or {}
        self.probe, self.pause = Probe(url, headers), data_dir / "pause"
        self.home = self.city("Faults", sites=24)["id"]
        self.day = self.customer_list({"id": self.home}, customers=12)["id"]
        self.expected = self.outcome(*self.start())

    def start(self):
        """Both are seeded, so every pair must come out the same."""
        run = self.post(f"/lists/{self.day}/runs", iterations=3000, seed=3)
        return run, self.post(f"/cities/{self.home}/models", customers=8, days=30, seed=3)

    def outcome(self, run, model):
        run, model = self.wait(f"/runs/{run['id']}"), self.wait(f"/models/{model['id']}")
        for job in (self.probe.read(run["job"]["id"]), self.probe.read(model["job"]["id"])):
            assert [row["log"].count("Done.") for row in (job, *job["parts"])] == [1] * (1 + len(job["parts"]))
        assert len(run["tours"][0]["stops"]) == 14 and model["data"]
        return run["tours"], model["data"]

    @contextmanager
    def in_mid_work(self):
        """Whatever the block does to them, the run and the training must then end once, and as they do undisturbed."""
        self.pause.touch()
        try:
            run, model = self.start()
            job = self.probe.until(run["job"]["id"], lambda row: row["message"] == "Paused")
            self.probe.until(model["job"]["id"], lambda row: any(part["message"] == "Paused" for part in row["parts"]))
            yield job
        finally:
            self.pause.unlink()
        assert self.outcome(run, model) == self.expected
