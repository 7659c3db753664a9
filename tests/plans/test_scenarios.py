from itertools import count

import pytest

from routing.engine import bounds
from routing.jobs import run_pending
from routing.services.plans import scenarios
from tests.factories import make_ring_list, make_run


@pytest.mark.django_db
@pytest.mark.parametrize(("processor_seconds", "limits"), [(9, [10]), (1, [10, 30])])
def test_the_bound_job_compiles_first_and_tries_longer_if_it_was_starved(monkeypatch, processor_seconds, limits):
    scenario = make_run(make_ring_list()).scenario
    calls, lower_bound = [], bounds.lower_bound

    def recorded(*args, seconds, **options):
        calls.append(seconds)
        return lower_bound(*args, seconds=seconds, **options)

    monkeypatch.setattr(bounds, "lower_bound", recorded)
    monkeypatch.setattr(scenarios, "warm_up", calls.append)
    monkeypatch.setattr(scenarios, "perf_counter", count(0, 10).__next__)
    monkeypatch.setattr(scenarios, "process_time", count(0, processor_seconds).__next__)
    scenarios.start_bound(scenario)
    run_pending()
    scenario.refresh_from_db()
    assert calls == ["bounds", *limits]
    assert scenario.lower_bound == pytest.approx(50)
