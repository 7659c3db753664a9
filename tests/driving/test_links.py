import pytest
import segno
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from routing.access.driver import DRIVER_PATHS
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.services.day.gate import choose
from routing.services.driving.lasting_links import renew_lasting_link
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import start_from
from tests.driving.street import TWO_TOURS, Phone, street_day, tap_at
from tests.fleets import solved
from tests.ops.people import person
from tests.ops.test_routes import UNSAFE, paths
from tests.pages.reading import text_of, url


@pytest.fixture
def day():
    return street_day(TWO_TOURS, [Vehicle("red"), Vehicle("blue")])


@pytest.mark.parametrize("lasting", [False, True])
def test_on_a_walk_of_all_routes_a_link_opens_its_vans_day_and_nothing_else(day, settings, lasting):
    settings.SIGN_IN = True
    phone, run = Phone(day, "red", renew_lasting_link(day.city, "red") if lasting else None), chosen_run(day)
    ids = {"cities": day.city_id, "lists": day.pk, "runs": run.pk, "jobs": run.job_id}
    walked, reached = paths(lambda route: ids.get(route.removeprefix("/api").split("/")[1], 1)), set()
    as_token = Client(headers={"Authorization": f"Bearer {phone.link.secret}"})
    for path in walked:
        for method in ["GET", "HEAD", "OPTIONS", *UNSAFE]:
            if phone.client.generic(method, path).status_code != 403:
                reached.add(path)
        assert path in ("/login/", "/health", "/track/csv/") or as_token.get(path).status_code == 401
    assert reached == {"/api/driver/day", "/api/driver/taps", "/api/driver/image"}
    assert phone.stops() == "abc"
    assert not [word for word in ("blue", 'Shop d"', "Shop e", "Shop f") if word in phone.get().text]


def test_no_other_secret_and_no_account_opens_a_vans_day(day, settings, client):
    settings.SIGN_IN = True
    red, blue = (Phone(day, van).link.secret.split(".") for van in ("red", "blue"))
    other_list = Phone(street_day()).link.secret.split(".")
    mixed = [
        [*blue[:2], red[2]],
        [other_list[0], *red[1:]],
        red[:2],
        ["9" * 30, *red[1:]],
        [red[0], "_w", red[2]],
        ["é"],
    ]
    for secret in map(".".join, [*mixed, [red[0], "AA", red[2]], []]):
        assert client.get("/api/driver/day", headers={"Authorization": f"Driver {secret}"}).status_code == 401
    client.force_login(person("boss", "admin"))
    assert client.get("/api/driver/day").status_code == 401


def test_without_sign_in_a_link_does_not_open_the_server_to_other_machines(day):
    for path in DRIVER_PATHS:
        assert Phone(day, "red").client.get(path, REMOTE_ADDR="192.0.2.7").status_code == 403


def test_a_link_takes_only_small_requests(day):
    taps = [tap_at("06:00", "failed", "a", note="x" * 500) for _ in range(50)]
    sent = Phone(day, "red").client.post("/api/driver/taps", {"taps": taps}, content_type="application/json")
    assert sent.status_code == 413


def test_a_link_expires_a_day_after_the_start(day, clock):
    phone = Phone(day, "red")
    clock.set("31:59")
    assert phone.stops() == "abc"
    clock.set("32:00")
    assert (phone.get().status_code, phone.day()) == (401, {"detail": "This link has expired."})


def test_a_revoked_link_stays_dead_when_the_van_gets_a_new_one(day, client):
    red, blue = Phone(day, "red"), Phone(day, "blue")
    page = client.post(url("driver-links", day), {"vehicle": "red", "action": "revoke"}, follow=True)
    assert "Revoked" in text_of(page)
    assert (red.get().status_code, blue.get().status_code) == (401, 200)
    assert client.get(url("run-sheet", chosen_run(day))).text.count('class="qr"') == 1
    new = client.post(f"/api/lists/{day.pk}/links/renew", {"vehicle": "red"}, content_type="application/json").json()
    assert new["url"].partition("#")[2] == Phone(day, "red").link.secret
    assert (red.get().status_code, Phone(day, "red").stops()) == (401, "abc")


def test_a_link_and_its_ticks_follow_the_chosen_plan(day, client):
    phone, first = Phone(day, "red"), chosen_run(day)
    phone.tap("08:15", "done", "a")
    choose(solved(start_from(first, Settings("manual"), {"red": list("acb"), "blue": list("fed")})))
    assert (phone.stops(), Phone(day, "blue").stops()) == ("acb", "fed")
    assert 'class="qr"' not in client.get(url("run-sheet", first)).text


def test_each_sheet_has_the_code_of_its_own_link_and_showing_it_stores_nothing(day, client, settings):
    settings.ALLOWED_HOSTS = ["tours.example"]
    link = Phone(day, "blue").link
    with CaptureQueriesContext(connection) as queries:
        page = client.get(url("run-sheet", chosen_run(day)) + "?vehicle=blue", headers={"Host": "tours.example"})
    assert all(query["sql"].startswith("SELECT") for query in queries)
    code = segno.make_qr(f"http://tours.example/static/driver/index.html#{link.secret}", error="m").svg_inline()
    assert code.rpartition(' d="')[2] in page.text
    assert page.text.count('class="qr"') == 1
    assert "A phone cannot" not in page.text


def test_on_loopback_the_pages_say_what_a_phone_needs(day, client):
    for page in (url("driver-links", day), url("run-sheet", chosen_run(day))):
        assert "tdtsp serve --host 0.0.0.0" in text_of(client.get(page, headers={"Host": "127.0.0.1:8000"}))


def test_a_read_only_account_follows_the_day_but_gets_no_link(day, client, settings):
    settings.SIGN_IN = True
    secret = Phone(day, "red").link.secret
    client.force_login(person("reader", "read-only"))
    for page in (url("today", day), url("driver-links", day), url("run-sheet", chosen_run(day))):
        response = client.get(page)
        assert (response.status_code, secret in response.text, 'class="qr"' in response.text) == (200, False, False)
    assert client.get(f"/api/lists/{day.pk}/links").status_code == 403
