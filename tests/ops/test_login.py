from datetime import timedelta

import pytest
from django.utils import timezone

from routing.models import LoginAttempt
from tests.ops.people import PASSWORD, person

pytestmark = pytest.mark.usefixtures("sign_in")


def log_in(client, password=PASSWORD, name="planner", to="", **extra):
    return client.post("/login/", {"username": name, "password": password, "next": to}, **extra)


def test_it_says_how_to_make_the_first_account(client):
    assert "tdtsp account add" in client.get("/login/").text
    person("planner", "planner")
    assert "tdtsp account add" not in client.get("/login/").text


def test_it_returns_to_the_page_that_was_asked_for_but_never_to_another_site(client):
    person("planner", "planner")
    assert log_in(client, to="/account/").url == "/account/"
    assert log_in(client, to="https://elsewhere.example/").url == "/"


def test_logging_out_ends_the_session(client):
    person("planner", "planner")
    log_in(client)
    assert client.get("/api/cities").status_code == 200
    client.post("/logout/")
    assert client.get("/api/cities").status_code == 401


def test_a_live_fragment_sends_the_whole_page_to_log_in(client):
    response = client.get("/", headers={"HX-Request": "true", "HX-Current-URL": "http://testserver/runs/"})
    assert response["HX-Redirect"] == "/login/?next=%2Fruns%2F"


def test_five_wrong_passwords_block_that_address_for_a_while(client):
    person("planner", "planner")
    assert [log_in(client, "wrong").status_code for _ in range(6)] == [200] * 5 + [429]
    assert log_in(client).status_code == 429
    assert log_in(client, name=" planner ", headers={"X-Forwarded-For": "192.0.2.9"}).status_code == 429
    LoginAttempt.objects.update(created=timezone.now() - timedelta(minutes=16))
    assert log_in(client).status_code == 302


def test_a_strangers_guesses_do_not_lock_the_planner_out(client, settings):
    settings.PROXIES = 1
    person("planner", "planner")
    for k in range(6):
        guess = log_in(client, "wrong", headers={"X-Forwarded-For": f"198.51.100.{k}, 192.0.2.1"})
    assert guess.status_code == 429
    assert log_in(client, headers={"X-Forwarded-For": "192.0.2.2"}).status_code == 302


def test_one_address_cannot_try_name_after_name(client):
    assert [log_in(client, name=f"guess{k}").status_code for k in range(31)][-2:] == [200, 429]


def test_logging_in_often_is_not_blocked(client):
    person("planner", "planner")
    assert {log_in(client).status_code for _ in range(7)} == {302}


def test_a_stranger_cannot_upload_through_it(client):
    assert log_in(client, "x" * 30_000).status_code == 413
