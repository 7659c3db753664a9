import pytest

from routing.models import Run
from tests.factories import make_ring_list, make_run, run_planners_jobs
from tests.pages.reading import url

pytestmark = pytest.mark.django_db


@pytest.fixture
def run():
    return make_run(make_ring_list(), "file-order")


def test_new_times_come_at_once_and_store_nothing(client, run):
    answer = client.post(url("run-new-times", run), {"order": "4,3,2,1"}).json()
    assert [row["arrival"] for row in answer["rows"]] == ["", "08:10", "08:20", "08:30", "08:40", "08:50"]
    assert "30 min sooner" in answer["summary"]
    assert Run.objects.count() == 1


@pytest.mark.parametrize("order", ["", "1,2,3", "1,2,3,3", "1,2,3,4,5", "0,1,2,3", "one"])
def test_an_order_that_is_not_the_tours_stops_is_refused(client, run, order):
    assert client.post(url("run-new-times", run), {"order": order}).status_code == 400
    assert "every stop of the tour once" in client.post(url("run-adjust", run), {"order": order}, follow=True).text
    assert Run.objects.count() == 1


def test_saving_makes_a_new_run_and_leaves_the_old_one(client, run):
    client.post(url("run-adjust", run), {"order": "2,1,3,4", "action": "save"})
    run_planners_jobs()
    saved, old = Run.objects.all()
    assert (saved.method, saved.order()) == ("manual", ["c2", "c1", "c3", "c4"])
    assert old.tours == run.tours


def test_improving_searches_from_the_adjusted_order(client, run):
    client.post(url("run-adjust", run), {"order": "2,1,3,4", "action": "improve"})
    improved = Run.objects.first()
    assert (improved.method, improved.initial) == ("search", ["c2", "c1", "c3", "c4"])
