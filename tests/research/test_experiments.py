import pytest
from django.urls import reverse

from routing.jobs import run_pending
from routing.models import Experiment
from tests.factories import make_city, make_ring_list
from tests.pages.forms import visit

pytestmark = pytest.mark.django_db


def test_the_tables_give_the_best_known_tour_and_each_methods_deviation(client):
    ring = make_ring_list()
    form = visit(client, "experiment-new", city=ring.city_id)
    page = form.press("Start the experiment", methods=["exact", "htsp"], lists=[ring.pk], generated_days=0)
    experiment = Experiment.objects.get()
    assert "HTSP on 1 day" in page.text
    assert client.get(reverse("experiment-csv", args=[experiment.pk])).status_code == 404
    run_pending()
    text = visit(client, "experiment-detail", experiment.pk).text
    assert "Monday4 customers 50.00proven optimal 50.00 0.00tie" in text
    assert "on average as quick as the best known" in text
    assert "travel-time table" in client.get(reverse("experiment-csv", args=[experiment.pk])).content.decode()


def test_an_experiment_without_days_is_refused_in_the_form(client, city):
    page = visit(client, "experiment-new", city=city.pk).press("Start the experiment", generated_days="")
    assert "Choose lists or generate days" in page.text
    assert not Experiment.objects.exists()


def test_methods_that_need_a_model_are_offered_only_with_one(client, city):
    page = visit(client, "experiment-new")
    assert 'value="mlpl-htsp"' not in page.html
    assert "offered once the city has a trained model" in page.text


def test_among_several_cities_one_is_chosen_first(client, city):
    make_city("York")
    assert "In which city?" in visit(client, "experiment-new", city="york").text


def test_experiments_are_filtered_by_name_or_city(client, city):
    for name in ("Spring", "Autumn"):
        visit(client, "experiment-new").press("Start the experiment", name=name, generated_days=1)
    for query, names in (("spr", ["Spring"]), ("leeds", ["Autumn", "Spring"]), ("x", [])):
        assert [each.name for each in visit(client, "experiments", q=query).context["page"]] == names
