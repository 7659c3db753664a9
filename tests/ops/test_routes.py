"""Walks every route there is, so that a new one is covered without a word here."""

import re
import uuid

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, resolve

from routing.access.tokens import issue_token
from routing.engine.model.place import Place
from routing.engine.settings import Settings
from routing.jobs import run_pending
from routing.services.cities.saving import create_city
from routing.services.lists.details import create_list
from routing.services.plans.runs import start_runs
from tests.ops.people import person

UNSAFE = ["POST", "PUT", "PATCH", "DELETE"]
OWN_CREDENTIALS = r"/logout/|/account/(password/|tokens/|tokens/\d+/revoke/)?"


def routes(resolver=None, prefix="/"):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry, prefix + str(entry.pattern))
        else:
            yield prefix + str(entry.pattern)


def paths(ids=lambda route: 1):
    def fill(route):
        values = {"int": str(ids(route)), "uuid": str(uuid.uuid4())}
        path = re.sub(r"<(\w+)(:\w+)?>", lambda match: values.get(match[1], "csv"), route)
        resolve(path)
        return path

    found = sorted({fill(route) for route in routes()})
    assert len(found) > 60
    return found


def test_a_stranger_reaches_only_log_in_health_static_files_and_an_orders_page(sign_in, client):
    reached = set()
    for path in [*paths(), "/static/leaflet/leaflet.js", "/no-such-page/"]:
        for method in ["GET", "HEAD", "OPTIONS", *UNSAFE]:
            response = client.generic(method, path)
            if response.status_code != 401 and not response.get("Location", "").startswith("/login/?next="):
                reached.add(path)
    assert reached == {"/login/", "/health", "/static/leaflet/leaflet.js", "/track/csv/"}


@pytest.mark.parametrize("by_token", [False, True])
def test_a_read_only_account_can_change_nothing_but_its_own_credentials(sign_in, client, by_token):
    reader = person("reader", "read-only")
    headers = {"Authorization": f"Bearer {issue_token(reader, 'test')}"} if by_token else {}
    if not by_token:
        client.force_login(reader)
    others = [path for path in paths() if path not in ("/login/", "/health", "/track/csv/")]
    for path in others if by_token else [path for path in others if not re.fullmatch(OWN_CREDENTIALS, path)]:
        for method in UNSAFE:
            assert client.generic(method, path, headers=headers).status_code == 403, (method, path)


def test_reading_writes_nothing(sign_in, client):
    places = [Place(name, lat=51.5 + k / 100, lon=k * k / 100) for k, name in enumerate(["depot", "a", "b", "c"])]
    city = create_city("Walked", places, 480)
    customer_list = create_list(city, "Walked", places[1:])
    (run,) = start_runs(customer_list, [Settings(iterations=10)])
    run_pending()
    ids = {"cities": city.pk, "lists": customer_list.pk, "runs": run.pk, "jobs": run.job_id}
    ids["profiles"] = city.profiles.get().pk
    client.force_login(person("reader", "read-only"))
    with CaptureQueriesContext(connection) as queries:
        statuses = []
        for path in paths(lambda route: ids.get(route.removeprefix("/api").split("/")[1], 1)):
            statuses.append(client.get(path).status_code)
            assert not [query for query in queries if re.match("INSERT|UPDATE|DELETE", query["sql"])], path
    assert statuses.count(200) > 20


def test_without_sign_in_no_route_takes_a_write_from_another_website(db, client):
    for path in paths():
        for headers in ({"Origin": "https://elsewhere.example"}, {"Sec-Fetch-Site": "cross-site"}):
            assert client.post(path, headers=headers).status_code == 403, path
