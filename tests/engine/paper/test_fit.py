import highspy
import numpy as np
import pytest

from routing.engine.errors import Cancelled, TooLargeError
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.solvers import Watch
from routing.engine.paper import lp_text, pl_htsp, trips
from routing.engine.paper.fast import fast_fit
from routing.engine.paper.literal import literal_fit
from routing.engine.paper.sets import time_sets
from routing.engine.paper.trips import make_trips
from routing.engine.progress import quiet
from tests.engine.days import random_day, ring_day
from tests.engine.learning.models import two_zone_model


def patient(progress=quiet):
    return Watch(600, progress, "")


def rush_day(seed, customers):
    """All arcs slow down together, give or take, so that the best speeds are far from constant."""
    random, day = np.random.default_rng(seed), random_day(seed, customers)
    grid = np.arange(480, 700, 13)
    rush = (1.5 + np.sin(grid / 25)) * random.uniform(0.9, 1.1, (day.size, day.size, len(grid)))
    return Problem(day.places, TravelTimes.on_grid(grid, day.times.sample([480]) * rush), 480)


def scattered_sets(problem, random):
    """Runs of D with gaps between them, and some of one time alone."""
    firsts, counts = random.integers(0, 30, problem.customers), random.integers(1, 9, problem.customers)
    runs = [480 + 5.0 * np.arange(first, first + count) for first, count in zip(firsts, counts, strict=True)]
    return [np.array([480.0]), *runs]


@pytest.mark.parametrize("seed", range(24))
def test_the_fast_fit_reaches_the_literal_objective(seed):
    problem = (rush_day if seed % 4 else random_day)(seed, 1 + seed % 5)
    sets = scattered_sets(problem, np.random.default_rng(seed)) if seed % 3 else time_sets(problem, None)
    tried = make_trips(problem, sets, "literal")
    (fast, proven), (literal, solved) = fast_fit(tried, patient()), literal_fit(tried, patient())
    assert proven and solved
    assert fast.min() == pytest.approx(tried.least_speed)
    assert tried.zeta(fast) == pytest.approx(tried.zeta(literal), rel=1e-4, abs=1e-6)
    assert not seed % 4 or tried.zeta(fast) < 0.9 * tried.zeta(np.full(len(fast), tried.least_speed))


def test_a_trip_runs_from_the_arrival_through_the_service_to_the_next_place():
    problem = ring_day(c4={"service_minutes": 10}, depot={"service_minutes": 99})
    tried = make_trips(problem, [np.array([480.0])] * 5, "fast")
    assert tried.end[0] == 480 + 10
    # From c4 to the depot takes 20 minutes at 08:10.
    assert tried.end[16] == 480 + 10 + 20


def test_the_last_period_has_no_end():
    tried = make_trips(ring_day(), [np.array([480.0, 485.0])] * 5, "fast")
    assert tried.least_speed == 1 / 5
    assert tried.lengths(np.array([1.0, 2.0]))[:2].tolist() == [5 * 1 + 5 * 2, 10 * 2]


def test_a_period_that_no_trip_weighs_gets_the_least_speed():
    problem = rush_day(1, 4)
    tried = make_trips(problem, [np.array([480.0]), *[np.arange(500.0, 540, 5)] * 4], "fast")
    speeds, _ = fast_fit(tried, patient())
    assert speeds[0] == tried.least_speed < speeds.max()


def test_the_exported_lp_has_the_objective_of_the_run(tmp_path):
    problem = random_day(3, 3)
    (tmp_path / "fit.lp").write_text(lp_text(problem))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "fit.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(pl_htsp(problem, seconds=60).details["zeta"], rel=1e-4)


def test_a_model_makes_the_exported_lp_smaller():
    assert 0 < lp_text(ring_day(), two_zone_model()).count("length_") < lp_text(ring_day()).count("length_")


@pytest.mark.parametrize("fit", [fast_fit, literal_fit])
def test_a_fit_can_be_cancelled_part_way(fit):
    problem, calls = random_day(0, 4), []

    def cancel(done, message):
        calls.append(done)
        if len(calls) > 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        fit(make_trips(problem, time_sets(problem, None), "fast"), patient(cancel))


def test_too_large_an_lp_is_refused_with_a_way_out(monkeypatch):
    monkeypatch.setitem(trips.MAX_TRIPS, "literal", 10)
    with pytest.raises(TooLargeError, match="Use the fast fit"):
        pl_htsp(ring_day(), seconds=60, fit="literal")
