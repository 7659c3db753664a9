import pytest

from routing.jobs import run_pending
from routing.models import Run, Sweep
from tests.factories import make_ring_list
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def test_a_charted_start_is_planned_from_its_own_order(client):
    day = make_ring_list()
    client.post(url("when-to-leave", day), {"first": "7:00", "last": "8:00", "step": 60})
    run_pending()
    sweep = Sweep.objects.get()
    assert "Leave at 07:00 and the tour takes 50 min" in text_of(client.get(url("when-to-leave", day)))

    response = client.post(url("plan-start", sweep, 0))
    run = Run.objects.get()
    assert (response.url, run.scenario.start, run.initial) == (url("run-detail", run), 420, sweep.results[0]["order"])
    assert "no such start" in client.post(url("plan-start", sweep, 2), follow=True).text


@pytest.mark.parametrize(("last", "step", "complaint"), [("6:00", 30, "before the first"), ("20:00", 1, "longer step")])
def test_a_bad_range_is_explained(client, last, step, complaint):
    response = client.post(url("when-to-leave", make_ring_list()), {"first": "7:00", "last": last, "step": step})
    assert complaint in response.text
    assert not Sweep.objects.exists()
