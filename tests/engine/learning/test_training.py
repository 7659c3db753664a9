from dataclasses import replace

import numpy as np
import pytest

from routing.engine.errors import Cancelled, InputError
from routing.engine.learning import EtaModel, LabelledDay, fit_model, train
from routing.engine.learning.fitting import fit_zones, zone_table
from routing.engine.learning.training import split_days
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from tests.engine.days import random_day, ring_day

WEST, EAST = (51.5, -0.1), (51.5, 0.1)


def two_village_days(count, fewest_east=1):
    """The van serves the west and then the east, reaching a customer every 10 minutes."""
    random, days = np.random.default_rng(0), []
    for day in range(count):
        places = [WEST] * random.integers(1, 10) + [EAST] * random.integers(fewest_east, 4)
        ids = tuple(f"{day}-{k}" for k in range(len(places)))
        days.append(LabelledDay(ids, np.array(places), 10.0 * np.arange(1, len(places) + 1)))
    return days


def fit(days, past_days=0):
    return fit_model(days, start=480, profile="weekday", past_days=past_days, seed=0)


def test_it_learns_a_rule_that_is_there():
    model = EtaModel.from_json(fit(two_village_days(100), past_days=30).to_json())
    assert (model.past_days, model.drawn_days, model.start, model.profile) == (30, 70, 480, "weekday")
    assert model.r2 > 0.99 and model.beats_mean
    assert max(zone.mae for zone in model.zones) < 1
    places = [Place(f"c{k}", lat=lat, lon=lon) for k, (lat, lon) in enumerate([WEST] * 6 + [EAST])]
    etas, _ = model.predict(Problem(places, TravelTimes.constant(np.zeros((7, 7))), 480))
    assert etas == pytest.approx([510] * 5 + [540], abs=1)


def test_noise_is_reported_as_no_better_than_the_mean():
    random = np.random.default_rng(1)
    model = fit([replace(day, arrivals=random.uniform(0, 99, len(day.ids))) for day in two_village_days(200)])
    assert not model.beats_mean
    assert "no better" in model.verdict


def test_a_good_score_on_two_days_is_not_believed():
    model = fit(two_village_days(20))
    assert model.r2 > 0.5 and not model.beats_mean
    assert "too few days to tell" in model.verdict and "2 held-out days" in model.verdict


def test_an_empty_zone_is_not_taught_as_zero():
    model = fit(two_village_days(100, fewest_east=0))
    east = model.zone_of(np.array([EAST]))[0]
    assert model.network.predict(np.where(np.arange(2) == east, 0.0, 5.0))[east] > 40


def test_the_errors_are_those_of_the_held_out_days():
    days = two_village_days(60)
    delayed = [replace(day, arrivals=day.arrivals + delay) for day, delay in zip(days, [30, -10] * 30, strict=True)]
    for zone in fit_zones(days, delayed, 2, seed=0).zones:
        assert zone[2:] == pytest.approx((-10, 20, 500**0.5), abs=0.5)


def test_zones_are_clustered_in_metres():
    # At this latitude the corners are 3.3 km apart north to south, and 1.9 km east to west.
    corners = np.array([(70, 0), (70, 0.05), (70.03, 0), (70.03, 0.05)])
    days = [LabelledDay(tuple("abcd"), corners, np.arange(4.0) + day) for day in range(4)]
    zones = fit_zones(days, days, 2, seed=0).zones
    assert sorted(zone.lat for zone in zones) == pytest.approx([70, 70.03])
    assert zone_table(days, np.array(zones)[:, :2])[0].tolist() == [[2, 2]] * 4


def test_copies_of_a_day_are_never_on_both_sides_of_the_split():
    taught, held_out = split_days(two_village_days(40) * 3, seed=0)
    assert (len(taught), len(held_out)) == (108, 12)
    assert not {day.ids for day in taught} & {day.ids for day in held_out}


def test_training_repeats_and_keeps_the_best_number_of_zones():
    sites = random_day(0, 9)
    model = train(sites, customers=5, days=30, seed=4)
    assert (model.customers, model.drawn_days, model.past_days) == (5, 30, 0)
    assert len(model.r2_by_zones) > 1
    assert model.validation_r2_by_zones[len(model.zones)] == max(model.validation_r2_by_zones.values())
    assert model.to_json() == train(sites, customers=5, days=30, seed=4).to_json()


def test_a_city_at_one_place_gets_one_zone():
    places = [Place(f"c{k}", lat=51.5, lon=0) for k in range(7)]
    model = train(Problem(places, TravelTimes.constant(np.zeros((7, 7))), 480), days=10)
    assert (len(model.zones), model.r2, model.beats_mean) == (1, 0, False)


@pytest.mark.parametrize(
    ("settings", "message"), [({"days": 9}, "10 to 10,000 days"), ({"customers": 0}, "at least 1 customer")]
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        train(ring_day(), **settings)


def test_too_few_different_days_are_refused():
    with pytest.raises(InputError, match="at least 4 different days"):
        fit(two_village_days(3) * 10)


def test_sites_without_coordinates_are_refused():
    with pytest.raises(InputError, match="missing for c1, c2, c3, c4, c5 and 2 more"):
        train(Problem([Place(f"c{k}") for k in range(8)], TravelTimes.constant(np.ones((8, 8))), 480))


def test_training_can_be_cancelled():
    def cancel(done, message):
        if done > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        train(random_day(0, 20), customers=14, days=10_000, progress=cancel)
