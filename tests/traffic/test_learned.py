import json
from dataclasses import replace

import numpy as np
import pytest

from routing.engine.errors import InputError
from routing.engine.model.driven_leg import DrivenLeg, DrivenVisit
from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics import fifo
from routing.traffic.estimate import EstimateSource
from routing.traffic.learned.accuracy import accuracy, accuracy_by_hour
from routing.traffic.learned.learning import learn
from routing.traffic.learned.legs import TimedLegs, time_legs
from routing.traffic.learned.service_times import usual_services
from routing.traffic.learned.source import LearnedSource
from routing.traffic.learned.stored import correction_from_json, correction_to_json
from routing.traffic.table import TableSource
from tests.driven import drives

ESTIMATE = EstimateSource()
WEST, EAST = Place("west", lat=51.51, lon=-0.13), Place("east", lat=51.51, lon=-0.09)


def learned_from(legs, source=ESTIMATE):
    learned = learn(time_legs(source, legs), source.fingerprint)
    return learned, LearnedSource(source, learned.correction)


def factor(source, hour, origin=WEST, target=EAST):
    after, before = (each.leg_minutes([origin], [target], [60 * hour])[0] for each in (source, source.original))
    return after / before


@pytest.fixture(scope="module")
def slower():
    return learned_from(drives())[1]


def test_a_steady_factor_is_learned_and_the_label_says_so(slower):
    assert factor(slower, 10) == pytest.approx(1.5, rel=0.05)
    assert slower.label.startswith("estimate from distance and hourly speeds, corrected by 1")
    assert slower.modelled
    assert slower.fingerprint != ESTIMATE.fingerprint


def test_hours_and_lengths_without_legs_stay_as_they_were(slower):
    assert [factor(slower, hour) for hour in (3, 6, 16, 22)] == pytest.approx([1] * 4)
    assert factor(slower, 10, target=Place("far", lat=52.0, lon=-0.9)) == pytest.approx(1)


def test_one_slow_hour_is_learned_and_not_set_aside():
    learned, source = learned_from(drives(300, lambda leg: 2 if 540 <= leg.departure < 660 else 1))
    assert factor(source, 10) == pytest.approx(2, rel=0.12)
    assert factor(source, 13) == pytest.approx(1, rel=0.06)
    assert len(learned.odd) < 30


def test_a_slow_area_is_learned():
    def slower_in_the_east(leg):
        return 1.3 ** sum(end.lon > -0.11 for end in (leg.origin, leg.target))

    learned, source = learned_from(drives(300, slower_in_the_east))
    assert "area" in learned.verdict
    assert factor(source, 10, EAST, replace(EAST, lat=51.495)) == pytest.approx(1.69, rel=0.12)
    assert factor(source, 10, WEST, replace(WEST, lat=51.495)) == pytest.approx(1, rel=0.12)


def test_forgotten_taps_and_lunch_stops_are_set_aside():
    legs = drives(300)
    lunches = [k for k, leg in enumerate(legs) if 720 <= leg.departure < 780][::3]
    spoilt = {k: legs[k].minutes + 40 for k in lunches} | dict.fromkeys(range(10), 400) | {10: 0, 11: 0.05}
    learned, source = learned_from([replace(leg, minutes=spoilt.get(k, leg.minutes)) for k, leg in enumerate(legs)])
    assert set(spoilt) <= set(learned.odd)
    assert [factor(source, hour) for hour in (9, 12.5)] == pytest.approx([1.5, 1.5], rel=0.06)


def test_the_total_is_right_though_legs_scatter_widely():
    source = learned_from(drives(600, noise=0.5))[1]
    assert accuracy(time_legs(source, drives(3000, noise=0.5, seed=1))).total_bias_percent == pytest.approx(0, abs=5)


def test_noise_alone_changes_nothing_but_gives_the_errors():
    learned, source = learned_from(drives(factor=lambda leg: 1, noise=0.2))
    assert "No correction" in learned.verdict
    assert source.fingerprint == ESTIMATE.fingerprint
    assert learned.correction.held_out.error_after == pytest.approx(16, abs=3)


def test_too_few_legs_are_refused():
    with pytest.raises(InputError, match="at least 10 legs that can be timed, and there are 9"):
        learned_from(drives(9))


def test_planning_takes_the_times_that_were_checked_on_any_day(slower):
    times = slower.travel([WEST, EAST]).times
    for departure in (200, 500, 615, 850, 1440 + 615):
        checked = slower.leg_minutes([WEST], [EAST], [departure])[0]
        assert times.minutes(0, 1, departure) == pytest.approx(checked, rel=0.02)
    assert times.minutes(0, 0, 600) == 0


def test_a_table_without_coordinates_gains_hours_and_stays_fifo():
    points = {(0, 1): [(0, 100)], (1, 0): [(480, 100), (700, 110)], (0, 2): [(0, 90)]}
    table = TableSource(TravelTable(("a", "b", "c"), TravelTimes.from_points(3, points)))
    a, b = Place("a"), Place("b")
    source = learned_from([DrivenLeg(a, b, 480 + k, 300) for k in range(90)], table)[1]
    times = source.travel([a, b]).times
    assert times.minutes(0, 1, 180) == 100
    assert 200 < times.minutes(0, 1, 510) <= 300
    assert times.repaired
    assert not len(fifo.faults(times.curves)[1])
    assert np.isnan(source.leg_minutes([b, a], [Place("c"), Place("z")], [500, 500])).all()


def test_a_correction_for_other_times_warns(slower):
    other = LearnedSource(ESTIMATE, replace(slower.correction, source="other"))
    assert "learned for other travel times" in other.travel([WEST, EAST]).warnings[0]
    assert not slower.travel([WEST, EAST]).warnings


def test_a_correction_survives_json(slower):
    again = correction_from_json(json.loads(json.dumps(correction_to_json(slower.correction))))
    assert LearnedSource(ESTIMATE, again).fingerprint == slower.fingerprint


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "not a learned correction"),
        ({"version": 2}, "version 2"),
        ({"by_hour": [0.1]}, "by_hour"),
        ({"by_length": "x"}, "by_length"),
        ({"hour_support": [float("nan")] * 24}, "hour_support"),
        ({"by_area": [0.1], "areas": [[51, 0, 0]]}, "areas"),
        ({"held_out": 3}, "error_before"),
    ],
)
def test_a_damaged_correction_is_refused(slower, change, message):
    with pytest.raises(InputError, match=message):
        correction_from_json(correction_to_json(slower.correction) | change)


def test_error_and_bias_are_shares_of_the_driven_time():
    nowhere = np.full((4, 2), np.nan)
    columns = [490.0, 500, 1440 + 550, 560], [10.0, 20, 10, 0], [12.0, 10, np.nan, 5]
    timed = TimedLegs(nowhere, nowhere, *map(np.array, columns))
    found = accuracy(timed)
    assert (found.count, found.error_percent, found.bias_percent, found.error_minutes) == (2, 35, -15, 6)
    assert found.total_bias_percent == pytest.approx(-800 / 30)
    assert list(accuracy_by_hour(timed)) == [8]


def test_a_usual_service_time_is_offered_only_where_it_predicts_better():
    taken = {"slow": [12, 13, 95, 12, 0, 11], "right": [4, 5, 6, 5], "rare": [30, 30, 30], "parking": [8, 8, 8, 8]}
    sites = [Place(key, service_minutes=5, setup_minutes=3 * (key == "parking")) for key in taken]
    visits = [DrivenVisit(Place(key), minutes) for key, each in taken.items() for minutes in each]
    assert [(offer.site, offer.visits, offer.minutes) for offer in usual_services(visits, sites)] == [("slow", 5, 12)]


def test_a_table_that_estimates_missing_legs_times_them_as_a_plan_would():
    points = {(0, 1): [(480, 10), (540, 20)]}
    table = TableSource(TravelTable(("west", "east"), TravelTimes.from_points(2, points)), True, [WEST, EAST])
    places = [WEST, EAST, Place("north", lat=51.55, lon=-0.1)]
    times, pairs = table.travel(places).times, [(0, 1), (1, 0), (2, 0), (1, 2)]
    origins, targets = ([places[pair[end]] for pair in pairs] for end in (0, 1))
    minutes = table.leg_minutes([*origins, WEST], [*targets, Place("lost")], [510] * 5)
    assert minutes[:4] == pytest.approx([times.minutes(*pair, 510) for pair in pairs])
    assert np.isnan(minutes[4])
