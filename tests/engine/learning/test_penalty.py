from dataclasses import replace

import numpy as np
import pytest

from routing.engine.learning import EtaModel, LabelledDay
from routing.engine.learning.fitting import _folds, fit_zones
from routing.engine.learning.training import split_days
from tests.engine.learning.test_training import fit, two_village_days


def noisy_days(count, seed):
    """Twenty of forty sites a day, with arrivals that nothing foretells."""
    random = np.random.default_rng(seed)
    sites = random.uniform((51.5, 0), (51.6, 0.1), (40, 2))
    chosen = [random.choice(40, 20, replace=False) for _ in range(count)]
    return [LabelledDay(tuple(map(str, day)), sites[day], random.uniform(0, 99, 20)) for day in chosen]


def test_where_there_is_nothing_to_learn_the_model_is_the_zone_means():
    model = fit(noisy_days(60, 0))
    counts = np.random.default_rng(0).integers(0, 9, (2, len(model.zones)))
    assert model.network.predict(counts) == pytest.approx(np.full(counts.shape, 49.5), abs=4)
    assert min(model.r2_by_zones.values()) > -0.1


def test_a_zone_that_is_steady_on_the_held_out_days_does_not_sink_the_score():
    days = two_village_days(60)
    west = [day.coordinates[:, 1] < 0 for day in days]
    steady = [replace(day, arrivals=np.where(west[k], 20 + k % 2 / 10, day.arrivals)) for k, day in enumerate(days)]
    rarely_late = replace(steady[0], arrivals=steady[0].arrivals + 100 * west[0])
    assert fit_zones([rarely_late, *steady[1:50]], steady[50:], 2, seed=0).r2 > 0


def test_the_held_out_days_choose_nothing():
    days = noisy_days(30, 1)
    held_out = split_days(days, seed=0)[1]
    changed = [replace(day, arrivals=day.coordinates[:, 1] * 999) if day in held_out else day for day in days]
    first, second = fit(days).to_json(), fit(changed).to_json()
    assert first["zone_mae"] != second["zone_mae"]
    for key in ("zone_lat", "hidden_weights", "output_weights", "output_bias", "validation_r2_by_zones"):
        assert first[key] == second[key]


def test_copies_of_a_day_share_a_fold():
    folds = _folds(two_village_days(9) * 2, seed=0).tolist()
    assert folds[:9] == folds[9:]
    assert np.bincount(folds).tolist() == [6, 6, 6]


def test_the_validation_scores_are_stored_and_a_file_without_them_opens():
    stored = fit(two_village_days(30)).to_json()
    assert EtaModel.from_json(stored).validation_r2_by_zones[2] > 0.9
    del stored["validation_r2_by_zones"]
    assert EtaModel.from_json(stored).validation_r2_by_zones == {}
