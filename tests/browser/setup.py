"""Sets data up on a running server through its JSON API."""

import csv
import json
import time
from io import StringIO
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from routing.engine.model.clock import clock
from routing.traffic.demo import CITIES


def places_csv(places):
    text = StringIO()
    extras = list(dict.fromkeys(heading for place in places for heading in place.extra))
    writer = csv.writer(text)
    writer.writerow(["id", "name", "address", "lat", "lon", "service_minutes", "window_start", "window_end", *extras])
    for place in places:
        windows = ["" if time is None else clock(time) for time in (place.window_start, place.window_end)]
        fields = [place.id, place.name, place.address, place.lat, place.lon, place.service_minutes]
        writer.writerow([*fields, *windows, *map(place.extra.get, extras)])
    return text.getvalue().encode()


class Api:
    def __init__(self, url, token=None):
        self.url = url.rstrip("/")
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def call(self, method, path, body=None, content_type="application/json"):
        headers = {"Content-Type": content_type, **self.headers}
        try:
            with urlopen(Request(f"{self.url}/api{path}", body, headers, method=method), timeout=120) as response:
                return json.loads(response.read() or "null")
        except HTTPError as error:
            raise AssertionError(f"{method} {path}: {error.code} {error.read().decode()}") from None

    def get(self, path):
        return self.call("GET", path)

    def post(self, path, **fields):
        return self.call("POST", path, json.dumps(fields).encode())

    def upload(self, path, filename, data, **fields):
        form = {"file": SimpleUploadedFile(filename, data), **fields}
        return self.call("POST", path, encode_multipart(BOUNDARY, form), MULTIPART_CONTENT)

    def wait(self, path, state="done", seconds=240):
        """Poll a run, model, experiment or job until it ends, and check how it ended."""
        deadline = time.monotonic() + seconds
        while (row := self.get(path))["state"] in ("queued", "running", "waiting") and time.monotonic() < deadline:
            time.sleep(0.1)
        assert row["state"] == state, row.get("job", row)
        return row

    def city(self, name="Leeds", sites=12):
        """A city with a depot, sites L001, L002, ... and its estimate."""
        city = self.post("/cities", name=name)
        self.upload(f"/cities/{city['id']}/sites", "sites.csv", places_csv(CITIES["london"].sites(sites)))
        return city

    def customer_list(self, city, places=None, customers=6, name="Monday", **fields):
        places = CITIES["london"].sites(customers)[1:] if places is None else places
        return self.upload(f"/cities/{city['id']}/lists", "list.csv", places_csv(places), name=name, **fields)

    def solved_run(self, customer_list, **settings):
        run = self.post(f"/lists/{customer_list['id']}/runs", **(settings or {"iterations": 200}))
        return self.wait(f"/runs/{run['id']}")

    def trained_model(self, city, customers=5, days=20):
        model = self.post(f"/cities/{city['id']}/models", customers=customers, days=days)
        return self.wait(f"/models/{model['id']}")
