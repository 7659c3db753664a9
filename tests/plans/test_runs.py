from dataclasses import replace

import pytest

from routing.engine.errors import InputError, TooLargeError
from routing.engine.settings import Settings
from routing.jobs import run_pending
from routing.models import Job
from routing.services.cities.saving import save_sites
from routing.services.plans.adjusting import retime
from routing.services.plans.runs import comparable_methods, start_from, start_runs
from routing.services.profiles.versions import set_estimate
from routing.services.research.comparison import standing_of
from tests.factories import make_city, make_list, make_model, make_ring_list, make_run, run_planners_jobs

pytestmark = pytest.mark.django_db


def edit_first_customer(day, **fields):
    first, *rest = day.places()
    day.set_places([replace(first, **fields), *rest])
    day.save()


def test_edits_after_submitting_do_not_reach_the_run():
    day = make_list()
    expected = make_run(day)
    waiting = make_run(day, solved=False)
    edit_first_customer(day, service_minutes=99)
    save_sites(day.city, [replace(day.city.depot(), lat=51.6)])
    set_estimate(day.city.profiles.get(), {"detour": 3})
    later = make_run(day)
    waiting.refresh_from_db()
    assert waiting.tours == expected.tours
    assert later.minutes > waiting.minutes + 90


def test_runs_share_a_scenario_until_something_that_affects_times_changes():
    day = make_list()
    first = make_run(day)
    edit_first_customer(day, name="Renamed")
    renamed = make_run(day)
    edit_first_customer(day, window_end=600)
    assert first.scenario == renamed.scenario != make_run(day).scenario
    assert "Renamed" in [stop["name"] for stop in renamed.tours[0]["stops"]]


def test_a_list_without_customers_gives_an_empty_tour():
    run = make_run(make_list(customers=0), solved=False)
    run_pending()
    run.refresh_from_db()
    assert (run.minutes, run.order(), standing_of(run).gap_percent) == (0, [], 0)
    assert set(Job.objects.values_list("state", flat=True)) == {"done"}


def test_a_night_start_meets_an_early_window_after_midnight():
    day = make_ring_list(c4={"window_start": 60, "window_end": 120})
    (run,) = start_runs(day, [Settings("file-order")], start=23 * 60)
    run_planners_jobs()
    run.refresh_from_db()
    assert (run.tours[0]["stops"][4]["departure"], run.late_minutes) == ("25:00:00", 0)


def test_retiming_and_saving_an_order_agree():
    run = make_run(make_ring_list())
    order = ["c1", "c2", "c3", "c4"]
    saved = start_from(run, Settings("manual"), order)
    improved = start_from(run, Settings(iterations=100), order)
    run_planners_jobs()
    saved.refresh_from_db()
    improved.refresh_from_db()
    assert (retime(run, order)["minutes"], saved.minutes, improved.minutes) == (80, 80, 50)


def test_a_bound_is_not_claimed_for_a_tour_that_is_later_than_it_allows():
    day = make_ring_list(c1={"window_end": 495})
    on_time = make_run(day, solved=False)
    run_pending()
    late = start_from(on_time, Settings("manual"), ["c4", "c3", "c2", "c1"])
    run_pending()
    on_time.refresh_from_db()
    late = day.runs.get(pk=late.pk)
    assert late.minutes == 50 < standing_of(day.runs.get(pk=on_time.pk)).bound
    assert standing_of(late).bound is None


def test_several_runs_start_together_or_not_at_all():
    day = make_list()
    with pytest.raises(InputError, match="trained model"):
        start_runs(day, [Settings(), Settings("mlpl-htsp")])
    assert not day.runs.exists()


def test_a_day_past_a_limit_is_refused_at_once_with_a_method_that_works():
    with pytest.raises(TooLargeError, match="Use search"):
        start_runs(make_list(make_city(sites=300), customers=300), [Settings("pl-htsp")])


def test_the_learned_methods_are_offered_once_there_is_a_model():
    run = make_run()
    assert "mlpl-htsp+search" not in comparable_methods(run.scenario)
    make_model(run.customer_list.city)
    assert {"mlpl-htsp", "mlpl-htsp+search", "exact"} <= set(comparable_methods(run.scenario))
    run.scenario.rows[1] |= {"lat": None, "lon": None}
    assert "mlpl-htsp" not in comparable_methods(run.scenario)


def test_a_run_whose_model_was_deleted_says_so():
    day = make_list()
    model = make_model(day.city)
    run = make_run(day, "mlpl-htsp", solved=False)
    model.delete()
    run_pending()
    assert "was deleted" in Job.objects.get(pk=run.job_id).error
