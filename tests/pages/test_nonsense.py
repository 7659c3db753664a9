"""Nothing that can be typed gives a server error."""

import pytest
from django.db import transaction
from django.urls import reverse

from routing.services.plans.what_if import start_sweep
from tests.pages.forms import Page, upload
from tests.pages.test_every_page import furnish, pages

pytestmark = pytest.mark.django_db

NUL, LONG = "\0x", "9" * 5000
PARAMETERS = ("q", "page", "city", "date", "method", "state", "run", "scenario", "models", "kind", "next", "from", "to")


@pytest.fixture
def addresses(client, city):
    things = furnish(city, "First")
    day, run = things["list"], things["run"].pk
    start_sweep(day, 420, 420)
    draft = upload(client, city, "name,address\nBakery,1 Mill Lane\n").context["draft"]
    return [
        reverse(route, args=arguments)
        for route, *arguments in [
            *pages(things),
            *((route,) for route in ("home", "lists", "runs", "city-new")),
            *((route, day.pk) for route in ("list-detail", "list-customers", "compare", "when-to-leave")),
            ("run-adjust", run),
            ("profile-charts", things["profile"].pk),
            ("upload-preview", draft.pk),
        ]
    ]


def test_in_any_query_parameter(client, addresses):
    for address in addresses:
        for text in (NUL, LONG):
            assert client.get(address, dict.fromkeys(PARAMETERS, text)).status_code == 200, (address, text[:9])


def test_in_any_field_of_any_form(client, addresses):
    for address in addresses:
        page = Page(client.get(address))
        if "csrfmiddlewaretoken" not in page.values:
            continue
        sound = {name: [each or "" for each in values] for name, values in page.values.items()}
        sound |= {name: value for name, value in (("id", "New"), ("name", "New")) if sound.get(name) == [""]}
        names = sound.keys() - {"csrfmiddlewaretoken"}
        # One at a time, since a field that is refused hides what the others would do.
        for text, among in [*((NUL, [name]) for name in names), (LONG, names)]:
            with transaction.atomic():
                response = client.post(address, sound | {name: [text] * len(sound[name]) for name in among})
                transaction.set_rollback(True)
            assert response.status_code in (200, 302, 405), (address, among)
