import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from routing.engine.errors import InputError, TooLargeError
from routing.engine.model.igp import StepSpeeds
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.paper import htsp, mlpl_htsp, pl_htsp
from routing.engine.paper.sets import time_sets
from routing.engine.paper.trips import make_trips
from tests.engine.days import brute_force, random_day, ring_day
from tests.engine.learning.models import two_zone_model

METHODS = {
    "htsp": lambda problem, seconds=60: htsp(problem, seconds=seconds),
    "pl": lambda problem, seconds=60: pl_htsp(problem, seconds=seconds),
    "pl literal": lambda problem, seconds=60: pl_htsp(problem, seconds=seconds, fit="literal"),
    "mlpl": lambda problem, seconds=60: mlpl_htsp(problem, two_zone_model(), seconds=seconds),
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def invariant_day(seed, customers=6):
    """IGP travel times, exactly: an arc's curve bends where a trip begins or ends on a change of speed."""
    random = np.random.default_rng(seed)
    speeds = StepSpeeds((480, 490, 505, 520), tuple(random.uniform(0.4, 1.5, 4)))
    backwards = StepSpeeds((-1000, -520, -505, -490), speeds.values[::-1])
    points = {}
    for pair in permutations(range(customers + 1), 2):
        length = random.uniform(8, 25)
        bends = [*speeds.times[1:], *(time - backwards.minutes(length, -time) for time in speeds.times[1:])]
        points[pair] = [(time, speeds.minutes(length, time)) for time in bends]
    places = [Place(f"c{k}") for k in range(customers + 1)]
    return Problem(places, TravelTimes.from_points(customers + 1, points), 480), speeds


def cheapest_order(costs):
    return min(permutations(range(1, len(costs))), key=lambda order: costs[[0, *order], [*order, 0]].sum())


@pytest.mark.parametrize("fit", ["fast", "literal"])
@pytest.mark.parametrize("seed", range(4))
def test_a_ranking_invariant_day_fits_perfectly_and_gives_the_optimum(seed, fit):
    problem, speeds = invariant_day(seed)
    result = pl_htsp(problem, seconds=60, fit=fit)
    assert result.details["zeta"] == pytest.approx(0, abs=1e-6)
    assert result.tour.minutes == pytest.approx(brute_force(problem).minutes)
    fitted = dict(zip(*result.details["speeds"].values(), strict=True))
    ratios = [fitted[time] / value for time, value in zip(speeds.times, speeds.values, strict=True)]
    assert ratios == pytest.approx([ratios[0]] * 4, rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_htsp_returns_the_best_tour_for_the_longest_times_unpolished(seed):
    problem = random_day(seed, 6)
    costs = np.array([[problem.times.points(i, j)[1].max(initial=0) for j in range(7)] for i in range(7)])
    assert tuple(htsp(problem, seconds=60).tour.order) == cheapest_order(costs)


@pytest.mark.parametrize("seed", range(4))
def test_mlpl_returns_the_best_tour_for_the_fitted_lengths_unpolished(seed):
    problem, model = random_day(seed, 6), two_zone_model()
    result = mlpl_htsp(problem, model, seconds=60)
    lengths = np.zeros((7, 7))
    trips = make_trips(problem, time_sets(problem, model), "fast")
    lengths[~np.eye(7, dtype=bool)] = trips.mean_lengths(np.array(result.details["speeds"]["values"]))
    assert tuple(result.tour.order) == cheapest_order(lengths)


def test_the_sets_are_the_start_for_the_depot_and_the_times_around_each_eta():
    sets = time_sets(ring_day(), two_zone_model(etas=(20, 900), mae=6))
    assert sets[0].tolist() == [480]
    assert sets[1].tolist() == [495, 500, 505]
    # The 50-minute tour ends D at 08:55, the nearest time to an ETA beyond it.
    assert sets[4].tolist() == [535]


def test_a_run_keeps_its_figures_as_json():
    details = mlpl_htsp(ring_day(), two_zone_model(), seconds=60).details
    assert json.loads(json.dumps(details, allow_nan=False)) == details
    assert details["predicted"]["c4"] == [540, 11]
    assert details["atsp_proven"] and details["fit_proven"]
    assert set(details["step_seconds"]) == {"times", "fit", "atsp", "timing"}


@every_method
@pytest.mark.parametrize("customers", [[], [2], [1, 2]])
def test_it_takes_the_shortest_lists(method, customers):
    problem = ring_day().among(customers)
    assert method(problem).tour.minutes == brute_force(problem).minutes


@every_method
@pytest.mark.parametrize(("from_depot", "service"), [(0, 0), (0, 3), (7, 0)])
def test_it_takes_customers_at_one_place(method, from_depot, service):
    minutes = np.zeros((6, 6))
    minutes[0, 1:] = minutes[1:, 0] = from_depot
    places = [Place(f"c{k}", lat=51.5, lon=0, service_minutes=service if k else 0) for k in range(6)]
    result = method(Problem(places, TravelTimes.constant(minutes), 480))
    assert result.tour.minutes == 2 * from_depot + 5 * service
    assert result.details["atsp_proven"]


@every_method
def test_windows_are_ignored_but_lateness_is_shown(method):
    result = method(ring_day(c2={"window_end": 481}))
    assert result.tour.late_minutes > 0
    assert "ignores time windows" in result.warnings[-1]


@every_method
def test_out_of_time_it_gives_a_tour_and_says_what_is_not_proven(method):
    result = method(random_day(0, 14), seconds=0)
    assert len(result.tour.order) == 14
    assert not result.details["atsp_proven"] and not result.details.get("fit_proven")
    assert "ATSP" in result.warnings[-1]
    assert ("fit" in result.details) == any("The fit stopped" in warning for warning in result.warnings)


def test_mlpl_passes_on_what_is_wrong_with_the_model():
    assert mlpl_htsp(ring_day(), two_zone_model(), seconds=60).warnings == []
    start, score = mlpl_htsp(ring_day(start=600), two_zone_model(r2=-0.2), seconds=60).warnings
    assert "08:00, not 10:00" in start
    assert "no better than each zone's mean" in score


def test_mlpl_names_customers_without_coordinates():
    day = ring_day()
    places = [replace(place, lat=None, lon=None) if place.id in ("depot", "c3") else place for place in day.places]
    with pytest.raises(InputError, match=r"missing for c3\."):
        mlpl_htsp(Problem(places, day.times, 480), two_zone_model(), seconds=60)


def test_a_tour_of_weeks_is_refused():
    with pytest.raises(TooLargeError, match="Use search"):
        pl_htsp(ring_day(c1={"service_minutes": 1e9}), seconds=60)
