import pytest

from routing.jobs import run_pending
from routing.models import Scenario
from routing.views.plans.headline import against_baseline, against_bound
from tests.factories import make_list, make_ring_list, make_run
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("run", "baseline", "words"),
    [
        ((100, 0), (119, 0), "19 min sooner than ignoring traffic"),
        ((107, 0), (100, 0), "7 min later than ignoring traffic"),
        ((100, 0), (100.3, 0), "about the same as ignoring traffic"),
        ((100, 0), (105, 25), "on time where ignoring traffic is 25 min late (and back 5 min sooner)"),
        ((105, 0), (100, 25), "on time where ignoring traffic is 25 min late (though back 5 min later)"),
        ((100, 10), (100, 25), "a tour that ignores traffic would be 25 min late"),
        ((90, 30), (100, 0), "a tour that ignores traffic would be on time, back 10 min later"),
    ],
)
def test_the_saving_is_told_as_it_is(run, baseline, words):
    assert against_baseline(*run, *baseline) == words


def test_the_gap_is_rounded_up():
    assert against_bound(2.51, proven=False, late=False) == "at most 2.6% from the best possible"
    assert against_bound(0.001, proven=False, late=False) == "at most 0.1% from the best possible"


def test_the_gap_of_a_late_tour_claims_nothing_about_more_punctual_ones():
    assert "best possible" not in against_bound(0, proven=False, late=True)


def test_it_gives_the_return_the_saving_and_the_gap(client):
    run = make_run(make_ring_list())
    Scenario.objects.update(baseline_minutes=69, baseline_late_minutes=0, lower_bound=48.7, bound_late_minutes=0)
    assert "Back at 08:50, 19 min sooner than ignoring traffic, at most 2.6% from the best possible." in text_of(
        client.get(url("run-detail", run))
    )


def test_it_is_polled_only_until_the_yardsticks_are_known(client):
    run = make_run(make_ring_list(), solved=False)
    run_pending()
    response = client.get(url("run-headline", run), {"pending": "the saving"})
    assert "proven to be the best possible" in response.text
    assert "hx-get" not in response.text


def test_a_cancelled_yardstick_can_be_retried(client):
    text = text_of(client.get(url("run-headline", make_run(make_list()))))
    assert "Lower bound for Monday Cancelled Retry" in text
    assert "ignoring traffic" not in text


def test_a_late_tour_that_meets_its_bound_is_not_called_the_best_possible():
    assert against_bound(0.0, proven=False, late=True) == "and no tour that is as punctual is quicker"
