import pytest

from routing.engine.model.place import Place
from routing.models import Run
from routing.services.cities.saving import create_city
from routing.services.research.training import start_training
from tests.factories import make_city, make_list, make_ring_list, make_run
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


@pytest.fixture
def with_a_stranger():
    day = make_ring_list()
    day.set_places([*day.places(), Place("new", "New shop", lat=51.52, lon=0.02)])
    day.save()
    return day


def test_one_click_plans_with_search_at_the_lists_start(client):
    response = client.post(url("list-detail", make_list(start=420)))
    run = Run.objects.get()
    assert (response.url, run.method, run.scenario.start) == (url("run-detail", run), "search", 420)
    assert not run.solved


def test_several_methods_start_with_the_options_and_lead_to_their_comparison(client):
    day = make_ring_list()
    estimate = day.city.profiles.first()
    options = {"start": "9:30", "time_limit": 2, "seed": 7, "fit": "literal", "profile": estimate.pk}
    response = client.post(url("list-detail", day), {"methods": ["htsp", "pl-htsp"], **options})
    found = Run.objects.order_by("id").values_list("method", "scenario__start", "time_limit", "seed", "fit")
    assert list(found) == [(method, 570, 2, 7, "literal") for method in ("htsp", "pl-htsp")]
    assert Run.objects.first().scenario.traffic == estimate.traffic
    assert response.url.startswith(url("compare", day))


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"start": "noonish"}, "noonish"),
        ({"time_limit": "-1"}, "greater than or equal to"),
        ({"methods": ["guess"]}, "guess is not one of the available choices"),
        ({"methods": ["search", "mlpl-htsp"]}, "needs a trained model"),
    ],
)
def test_a_bad_option_is_explained_and_starts_nothing(client, options, complaint):
    assert complaint in text_of(client.post(url("list-detail", make_list()), options))
    assert not Run.objects.exists()


def test_the_learned_methods_are_offered_once_there_is_a_model(client):
    day = make_list()
    assert "MLPL-HTSP + search" not in client.get(url("list-detail", day)).text
    start_training(day.city, day.city.profiles.get())
    assert "MLPL-HTSP + search" not in client.get(url("list-detail", day)).text
    day.city.trained_models.update(trained=True)
    assert "MLPL-HTSP + search" in client.get(url("list-detail", day)).text


def test_the_files_order_is_scored_whatever_methods_are_ticked(client):
    client.post(url("list-detail", make_list()), {"action": "file-order", "methods": ["search"]})
    assert Run.objects.get().method == "file-order"


def test_a_customer_without_travel_times_is_named_and_blocks_planning(client, with_a_stranger):
    text = text_of(client.post(url("list-detail", with_a_stranger)))
    assert "Cannot be planned" in text
    assert "New shop" in text
    assert "Estimate the missing legs" in text
    assert not Run.objects.exists()


def test_a_customer_can_be_left_out_and_taken_back(client, with_a_stranger):
    address = url("list-left-out", with_a_stranger)
    text = text_of(client.post(address, {"leave_out": "new"}, follow=True))
    assert "Cancelled or left out 1 New shop" in text
    assert "Cannot be planned" not in text
    assert "Cannot be planned" in client.post(address, {"take_back": "new"}, follow=True).text


def test_the_depot_cannot_be_left_out(client):
    response = client.post(url("list-left-out", make_list()), {"leave_out": "depot"}, follow=True)
    assert "cannot be left out" in response.text


def test_a_missing_depot_is_explained(client):
    day = make_list(create_city("Bare"), places=make_city().places()[1:3])
    assert "Bare has no depot" in client.get(url("list-detail", day)).text


def test_runs_are_grouped_by_their_inputs(client):
    day = make_list()
    client.post(url("list-detail", day), {"methods": ["search", "htsp"]})
    client.post(url("list-detail", day), {"start": "10:00"})
    groups = client.get(url("list-plans", day)).context["groups"]
    assert [(group.scenario.start, len(group.entries)) for group in groups] == [(600, 1), (480, 2)]


def test_a_filtered_customer_keeps_its_own_edit_link(client):
    day = make_ring_list(c3={"name": "Mill"})
    response = client.get(url("list-customers", day), {"q": "mill"})
    assert url("customer-edit", day, 2) in response.text
    assert url("customer-edit", day, 0) not in response.text


def test_looking_at_a_list_stores_nothing(client, django_assert_max_num_queries):
    day = make_run().customer_list
    with django_assert_max_num_queries(100) as captured:
        for page in ("list-detail", "list-plans", "list-customers", "compare", "when-to-leave"):
            assert client.get(url(page, day)).status_code == 200
    # PostgreSQL reads a form's choices through a declared cursor.
    assert {query["sql"].split()[0] for query in captured} - {"DECLARE"} == {"SELECT"}
