"""What a run says beyond its figures, and the runs that are started from it."""

from dataclasses import replace

import pytest

from routing.engine.notice import LATE
from routing.jobs import run_pending
from routing.models import Run, Scenario, Sweep
from tests.factories import make_list, make_ring_list, make_run
from tests.fleets import solved
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def edit_first_customer(day, **fields):
    first, *rest = day.places()
    day.set_places([replace(first, **fields), *rest])
    day.save()


def stop_of(run, key):
    return next(stop for stop in run.tours[0]["stops"] if stop["id"] == key)


def test_a_run_from_when_to_leave_has_the_customers_as_they_are_now(client):
    day = make_list()
    make_run(day)
    edit_first_customer(day, address="9 New Road", extra={"Phone": "0113 496 0001"})
    client.post(url("when-to-leave", day), {"first": "7:00", "last": "8:00", "step": 60})
    run_pending()
    day.set_places(day.places()[:-1])
    day.save()
    client.post(url("plan-start", Sweep.objects.get(), 0))
    run = solved(Run.objects.first())
    stop = stop_of(run, "L001")
    assert (stop["address"], stop["extra"], len(run.order())) == ("9 New Road", [["Phone", "0113 496 0001"]], 4)


@pytest.mark.parametrize(("moved", "address"), [({}, "9 New Road"), ({"lat": 51.6}, "1 Old Road")])
def test_an_adjustment_has_todays_details_but_never_an_address_that_it_does_not_drive_to(client, moved, address):
    day = make_list()
    edit_first_customer(day, address="1 Old Road")
    run = make_run(day)
    edit_first_customer(day, address="9 New Road", **moved)
    client.post(url("run-adjust", run), {"order": "5,4,3,2,1"})
    assert stop_of(solved(Run.objects.first()), "L001")["address"] == address


def test_a_late_tour_says_so_once_and_in_short_sentences(client):
    run = make_run(make_ring_list(c4={"window_end": 488}), "file-order")
    Scenario.objects.update(baseline_minutes=80, baseline_late_minutes=0)
    text = text_of(client.get(url("run-detail", run)))
    assert "Back at 09:20, but 32 min late in all. A tour that ignores traffic would be on time." in text
    assert LATE in [notice.kind for notice in run.notices()]
    assert text.count("Late at ") == 1


def test_a_warning_is_hidden_by_its_kind_and_not_by_its_words(client):
    run = make_run()
    Run.objects.update(warnings=["Late at Night Bakery has no window."], warning_kinds=[])
    assert "Late at Night Bakery" in client.get(url("run-detail", run)).text


def test_a_later_start_that_saves_waiting_is_offered_and_planned(client):
    run = make_run(make_ring_list(**{f"c{k}": {"window_start": 720} for k in range(1, 5)}))
    index, notice = next((k, each) for k, each in enumerate(run.notices()) if "start" in each.offer)
    assert url("run-offer", run, index) in client.get(url("run-detail", run)).text
    client.post(url("run-offer", run, index))
    later = solved(Run.objects.first())
    assert (later.scenario.start, later.minutes < run.minutes) == (notice.offer["start"], True)
    assert "no such offer" in client.post(url("run-offer", run, 99), follow=True).text


def test_an_offered_order_is_saved_as_a_run(client):
    run = make_run(make_ring_list())
    Run.objects.update(warnings=["Try this."], warning_kinds=[{"offer": {"order": ["c2", "c1", "c3", "c4"]}}])
    client.post(url("run-offer", run, 0))
    assert solved(Run.objects.first()).order() == ["c2", "c1", "c3", "c4"]


def test_a_better_tour_that_the_bound_met_is_offered_until_a_run_is_as_good(client):
    run = make_run(make_ring_list(), "file-order", solved=False)
    run_pending()
    assert "turned up a better tour, of 50 min" in text_of(client.get(url("run-detail", run)))
    client.post(url("run-better-tour", run))
    better = solved(Run.objects.first())
    assert "proven to be the best possible for these travel times" in text_of(client.get(url("run-detail", better)))
    assert "turned up" not in client.get(url("run-detail", run)).text


def test_the_margin_and_the_tight_stops_are_shown(client):
    run = make_run(make_ring_list(c1={"window_end": 522}))
    text = text_of(client.get(url("run-detail", run)))
    assert ("up to 5% slower" in text, text.count("Tight")) == (True, 1)
