"""What holds for all of these pages, and renaming and deleting."""

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from routing.jobs import run_pending
from routing.models import City, CustomerList, Job, Run
from routing.services.cities.saving import save_sites
from routing.services.profiles.versions import create_estimate_profile
from routing.services.research.experiments import start_experiment
from routing.services.research.training import start_training
from routing.views.kinds import KINDS
from tests.browser.setup import places_csv
from tests.factories import HOSTILE_NAMES, hostile_places, make_city, make_list, make_run
from tests.pages.forms import upload, visit

pytestmark = pytest.mark.django_db

HOSTILE = " ".join(HOSTILE_NAMES)


def furnish(city, name):
    """One of everything, by kind. Its training and experiment are left queued."""
    profile = create_estimate_profile(city, name)
    customer_list = make_list(city, name=name, places=hostile_places())
    return {
        "city": city,
        "site": city.sites.last(),
        "profile": profile,
        "list": customer_list,
        "run": make_run(customer_list),
        "model": start_training(city, profile, customers=5, days=10, name=name),
        "experiment": start_experiment(city, profile, ["exact"], lists=[customer_list], name=name),
    }


def pages(things):
    city, profile, customer_list = (things[kind].pk for kind in ("city", "profile", "list"))
    return [
        *((route,) for route in ("cities", "experiments", "experiment-new", "upload")),
        *(
            (route, city)
            for route in ("city-detail", "city-edit", "site-new", "sites-upload", "profile-new", "model-new")
        ),
        *((f"profile-{route}", profile) for route in ("detail", "edit", "speeds", "copy", "trips")),
        *((route, customer_list) for route in ("list-edit", "customer-add")),
        *((f"{kind}-detail", things[kind].pk) for kind in ("model", "experiment")),
        *((route, kind, things[kind].pk) for route in ("rename", "delete") for kind in KINDS if kind != "site"),
        ("site-edit", things["site"].pk),
        ("area-new", profile),
        ("customer-edit", customer_list, 2),
    ]


@pytest.fixture
def things(city):
    return furnish(city, "First")


def test_names_stay_text_and_looking_writes_nothing(client):
    city = make_city(HOSTILE)
    save_sites(city, hostile_places())
    things = furnish(city, HOSTILE)
    Run.objects.update(name=HOSTILE)
    run_pending()
    draft = upload(client, city, places_csv(hostile_places())).context["draft"]
    with CaptureQueriesContext(connection) as queries:
        for address in [*pages(things), ("upload-preview", draft.pk)]:
            page = visit(client, *address)
            assert HOSTILE in page.text, address
            assert page.html.count("</script>") == page.html.count("<script"), address
        charts = visit(client, "profile-charts", things["profile"].pk, **{"from": "h0", "to": "h2"})
        assert "{{ 6*7 }} to </script>" in charts.text
    # PostgreSQL reads a form's choices through a declared cursor.
    assert {query["sql"].split()[0] for query in queries} - {"DECLARE"} == {"SELECT"}


def test_a_read_only_account_is_offered_nothing_that_writes(client, settings, things):
    settings.SIGN_IN = True
    client.force_login(User.objects.create(username="reader"))
    for address in pages(things):
        content = visit(client, *address).html.partition("<main")[2]
        assert 'method="post"' not in content, address
        assert not any(part in content for part in ("hx-post", "/delete/", "/rename/", "/uploads/?")), address


@pytest.mark.parametrize("route", ["cities", "experiments", "city-detail"])
def test_more_rows_take_no_more_queries(client, things, route, django_assert_max_num_queries):
    address = reverse(route, args=[things["city"].pk] * (route == "city-detail"))
    with CaptureQueriesContext(connection) as queries:
        client.get(address)
    count = len(queries)
    furnish(things["city"], "Second")
    furnish(make_city("York"), "Third")
    with django_assert_max_num_queries(count):
        client.get(address)


def test_everything_is_renamed(client, things):
    for kind, thing in things.items():
        form = visit(client, "rename", kind, thing.pk)
        assert "required" in form.press("Rename", name=" ").text
        assert "New name" in form.press("Rename", name="New name").text
        assert KINDS[kind].objects.get(pk=thing.pk).name == "New name"


@pytest.mark.parametrize(
    ("kind", "said", "left"),
    [
        ("city", "13 sites2 profiles1 customer list1 run1 model1 experiment", set()),
        ("profile", "1 run1 model1 experiment", {"city", "site", "list"}),
        ("list", "6 customers1 run", {"city", "site", "profile", "model", "experiment"}),
        ("site", "keep their copy", set(KINDS) - {"site"}),
        ("run", "other runs stay", set(KINDS) - {"run"}),
        ("model", "keep their results", set(KINDS) - {"model"}),
        ("experiment", "Its tables go with it", set(KINDS) - {"experiment"}),
    ],
)
def test_deleting_takes_exactly_what_its_confirmation_says(client, things, kind, said, left):
    confirmation = visit(client, "delete", kind, things[kind].pk)
    assert said in confirmation.text
    assert "is deleted" in confirmation.press(f"Delete the {kind}").text
    assert {name for name, thing in things.items() if KINDS[name].objects.filter(pk=thing.pk).exists()} == left
    assert Job.objects.exists() == (kind not in ("city", "profile"))


def test_deleting_returns_to_the_asked_page_unless_that_has_gone(client, things):
    run, customer_list = things["run"], things["list"]
    assert visit(client, "delete", "run", run.pk, next="/runs/").send("Delete the run").url == "/runs/"
    own_page = reverse("list-detail", args=[customer_list.pk])
    assert visit(client, "delete", "list", customer_list.pk, next=own_page).send("Delete the list").url == "/lists/"
    assert (City.objects.count(), CustomerList.objects.count()) == (1, 0)


def test_an_unknown_kind_is_not_found(client, city):
    assert client.get(reverse("delete", args=["job", city.pk])).status_code == 404
