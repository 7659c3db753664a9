import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from routing.access.roles import role_of
from routing.access.tokens import issue_token
from routing.models import Token
from tests.ops.people import PASSWORD, person

pytestmark = pytest.mark.usefixtures("sign_in")
NEW = "another long way"


def bearer(secret):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})


def test_a_token_is_shown_once_stored_hashed_and_works_until_it_is_revoked(client):
    client.force_login(person("planner", "planner"))
    secret = re.search(r'value="(tdtsp_[\w-]+)"', client.post("/account/tokens/", {"name": "Orders"}).text)[1]
    assert secret[6:] not in client.get("/account/").text + str(list(Token.objects.values()))
    assert bearer(secret).post("/api/cities", {"name": "Leeds"}, "application/json").status_code == 201
    assert Token.objects.get().used
    client.post(f"/account/tokens/{Token.objects.get().pk}/revoke/")
    response = bearer(secret).get("/api/cities")
    assert response.status_code == 401 and "revoked" in response.json()["detail"]


def test_nobody_revokes_anothers_token(client):
    issue_token(person("planner", "planner"), "Orders")
    client.force_login(person("reader", "read-only"))
    assert client.post(f"/account/tokens/{Token.objects.get().pk}/revoke/").status_code == 404


def test_a_token_cannot_make_tokens_or_accounts():
    api = bearer(issue_token(person("boss", "admin"), "Orders"))
    assert {api.get(path).status_code for path in ("/account/", "/account/tokens/", "/accounts/")} == {403}


def test_changing_ones_password_needs_the_old_one_and_keeps_the_session(client):
    client.force_login(person("reader", "read-only"))
    fields = {"new_password1": NEW, "new_password2": NEW}
    assert client.post("/account/password/", fields | {"old_password": "wrong"}).status_code == 200
    assert client.post("/account/password/", fields | {"old_password": PASSWORD}).status_code == 302
    assert User.objects.get().check_password(NEW) and client.get("/account/").status_code == 200


def test_only_an_administrator_manages_accounts(client):
    other = person("other", "planner")
    client.force_login(person("planner", "planner"))
    for path in ("/accounts/", f"/accounts/{other.pk}/", f"/accounts/{other.pk}/delete/"):
        assert client.get(path).status_code == client.post(path).status_code == 403


def test_an_administrator_adds_changes_disables_and_deletes_an_account(client):
    client.force_login(person("boss", "admin"))
    fields = {"username": "new", "role": "planner"}
    assert "too common" in client.post("/accounts/", fields | {"password1": "password", "password2": "password"}).text
    client.post("/accounts/", fields | {"password1": PASSWORD, "password2": PASSWORD})
    new = User.objects.get(username="new")
    api = bearer(issue_token(new, "Orders"))
    assert role_of(new) == "planner"

    client.post(f"/accounts/{new.pk}/", {"role": "read-only", "active": "on", "password": NEW})
    assert User.objects.get(pk=new.pk).check_password(NEW)
    assert (api.get("/api/cities").status_code, api.post("/api/cities").status_code) == (200, 403)
    client.post(f"/accounts/{new.pk}/", {"role": "read-only"})
    assert api.get("/api/cities").status_code == 401
    client.post(f"/accounts/{new.pk}/delete/")
    assert User.objects.count() == 1 and not Token.objects.exists()


def test_an_administrator_cannot_demote_or_delete_themselves(client):
    boss = person("boss", "admin")
    client.force_login(boss)
    assert client.post(f"/accounts/{boss.pk}/", {"role": "read-only"}).status_code == 404
    assert client.post(f"/accounts/{boss.pk}/delete/").status_code == 404
