"""On loopback there is no sign-in, so the checks on where a request comes from are all there is."""

import pytest
from django.test import Client

from routing.models import City

pytestmark = pytest.mark.django_db
LINK = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate", "Sec-Fetch-Dest": "document"}


def add_city(headers=None, **extra):
    client = Client(enforce_csrf_checks=True)
    return client.post("/api/cities", {"name": "Leeds"}, "application/json", headers=headers, **extra)


@pytest.mark.parametrize("headers", [{}, {"Origin": "http://testserver", "Sec-Fetch-Site": "same-origin"}])
def test_a_program_or_our_own_page_can_write_without_a_token(headers):
    assert add_city(headers).status_code == 201


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "null"},
        {"Origin": "http://testserver:3000"},
        {"Origin": "http://["},
        {"Sec-Fetch-Site": "same-site"},
        LINK,
        {"X-Forwarded-For": "192.0.2.1"},
    ],
)
def test_other_websites_and_proxies_cannot(headers):
    response = add_city(headers)
    assert response.status_code == 403 and response.json()["detail"]
    assert not City.objects.exists()


def test_another_machine_is_refused_even_if_the_server_was_made_to_listen_for_it():
    assert add_city(REMOTE_ADDR="192.0.2.1").status_code == 403


def test_a_host_name_that_is_not_ours_is_refused(client):
    response = client.get("/api/cities", headers={"Host": "rebound.example"})
    assert response.status_code == 400 and "TDTSP_ALLOWED_HOSTS" in response.json()["detail"]


def test_another_website_may_link_to_a_page_but_not_embed_or_fetch_it(client):
    assert client.get("/", headers=LINK).status_code == 200
    assert client.get("/", headers=LINK | {"Sec-Fetch-Dest": "iframe"}).status_code == 403
    assert client.get("/api/cities", headers=LINK | {"Sec-Fetch-Mode": "no-cors"}).status_code == 403


def test_forms_still_need_their_csrf_token():
    assert Client(enforce_csrf_checks=True).post("/logout/").status_code == 403


def test_an_upload_past_the_limit_is_refused_with_the_limit(client, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    response = client.post("/api/cities", b" " * (2**20 + 1), "application/json")
    assert response.status_code == 413 and "1 MB" in response.json()["detail"]


def test_there_are_no_accounts_to_manage(client):
    assert client.get("/login/").url == "/"
    assert "No sign-in is needed" in client.get("/account/").text
    assert client.post("/accounts/").status_code == 404
