import pytest

from routing.engine.model.place import Place
from routing.models import ONE_VAN, City, CustomerList, Job, Run
from routing.services.cities import demo
from routing.services.cities.vehicles import fleet_of
from routing.traffic.demo import CITIES
from tests.factories import make_list, run_planners_jobs
from tests.pages.reading import drawing_of, text_of


@pytest.mark.django_db
def test_the_first_start_installs_the_demo_once_and_home_shows_its_tour_while_models_train(client):
    demo.install()
    demo.install()
    assert "Morning round is being planned" in text_of(client.get("/"))
    run_planners_jobs()
    home = client.get("/")
    assert all(words in text_of(home) for words in ("Back at", "Modelled demo traffic", "Training a model for"))
    assert len(drawing_of(home.text)["tour"]["stops"]) == 51
    assert City.objects.count() == 2
    assert [job.queue for job in Job.objects.filter(kind="train")] == ["background", "background"]
    assert [(len(run.order()), run.scenario.traffic.modelled) for run in Run.objects.all()] == [(50, True)] * 2


@pytest.mark.django_db
def test_the_demo_has_a_fleet_day_that_neither_its_first_runs_nor_a_new_list_waits_for():
    demo.install()
    assert [fleet_of(day).size for day in CustomerList.objects.filter(name="Fleet day")] == [4, 4]
    assert [run.scenario.fleet() for run in Run.objects.all()] == [ONE_VAN] * 2
    assert fleet_of(make_list(City.objects.first())) == ONE_VAN


def test_demo_traffic_differs_by_direction_and_hour():
    london = CITIES["london"]
    times = london.source().travel([london.depot, Place("centre", lat=51.513, lon=-0.12)]).times
    morning, evening, night = 8 * 60, 17.5 * 60, 0
    assert times.minutes(0, 1, morning) > times.minutes(1, 0, morning) > times.minutes(1, 0, night)
    assert times.minutes(1, 0, evening) > times.minutes(0, 1, evening)
