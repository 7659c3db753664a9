"""What every page has in common."""

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone
from django.views.defaults import bad_request, server_error

from routing.access.roles import Role, set_role
from routing.models import Worker
from tests.factories import make_run
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def test_the_banner_shows_while_no_worker_is_running(client):
    assert "No worker is running" in client.get(url("lists")).text
    Worker.objects.create(name="here/1", queue="runs", heartbeat=timezone.now())
    assert "No worker is running" not in client.get(url("lists")).text


def test_a_read_only_account_sees_no_control_that_writes(client, settings):
    run = make_run()
    make_run(run.customer_list, solved=False)
    settings.SIGN_IN = True
    set_role(user := User.objects.create_user("viewer"), Role.READ_ONLY)
    client.force_login(user)
    of_the_list = [
        url(page, run.customer_list) for page in ("list-detail", "list-customers", "compare", "when-to-leave")
    ]
    for address in (url("home"), url("lists"), url("run-detail", run), url("run-sheet", run), *of_the_list):
        response = client.get(address)
        assert "viewer Sign out" in text_of(response)
        for control in (
            "Plan the tour",
            "Compare all",
            "Rename",
            "Delete",
            "Leave out",
            "Find ",
            "hx-post",
            "Upload a",
        ):
            assert control not in response.text, address


def test_a_missing_page_is_friendly(client):
    response = client.get(url("run-detail", 10**30))
    assert response.status_code == 404
    assert "It may have been deleted" in response.text


def test_an_expired_form_is_friendly():
    response = Client(enforce_csrf_checks=True).post(url("job-cancel", 1))
    assert response.status_code == 403
    assert "That form has expired" in response.text


def test_the_error_pages_need_no_database(rf, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "went wrong on our side" in server_error(rf.get("/")).text
        assert "could not be read" in bad_request(rf.get("/"), Exception()).text
