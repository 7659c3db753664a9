from datetime import timedelta

import pytest
from django.utils import timezone

from routing.engine.model.place import Place
from routing.engine.settings import Settings
from routing.services.plans.runs import start_runs
from tests.factories import make_city, make_list, make_model, run_planners_jobs

pytestmark = pytest.mark.django_db


def test_past_lists_are_topped_up_with_drawn_days_and_unusable_ones_are_named():
    city = make_city()
    make_list(city, customers=4)
    make_list(city, customers=6, day=timezone.localdate() - timedelta(days=7))
    make_list(city, day=timezone.localdate() + timedelta(days=7))
    make_list(city, name="Nowhere", places=[Place("x")])
    model = make_model(city, days=20)
    assert (model.eta_model().past_days, model.eta_model().drawn_days) == (2, 18)
    assert [warning.split(" was")[0] for warning in model.warnings] == ["The list Nowhere"]


def test_a_city_without_sites_is_told_to_upload_them():
    model = make_model(make_city(sites=0))
    assert not model.trained
    assert "Upload its sites" in model.job.error


def test_a_model_warns_when_used_at_another_start():
    day = make_list()
    make_model(day.city)
    (run,) = start_runs(day, [Settings("mlpl-htsp")], start=14 * 60)
    run_planners_jobs()
    run.refresh_from_db()
    assert "08:00" in run.warnings[0]
