import json

import pytest

from routing.engine.errors import InputError
from routing.engine.learning import LabelledDay, draw_days, label_day
from tests.engine.days import brute_force, random_day, ring_day


def test_drawn_days_differ_and_repeat_with_the_seed():
    days = [tuple(day) for day in draw_days(8, 5, 56, seed=1)]
    assert len(set(days)) == 56
    assert {len(set(day)) for day in days} == {5}
    assert {site for day in days for site in day} == set(range(1, 9))
    assert days == [tuple(day) for day in draw_days(8, 5, 56, seed=1)]


def test_a_small_city_gets_smaller_days():
    assert [len(day) for day in draw_days(10, 50, 100, seed=0)] == [8] * 100


def test_too_few_sites_are_refused():
    with pytest.raises(InputError, match="at least 4 sites"):
        draw_days(3, 2, 10, seed=0)


def test_a_label_is_the_arrivals_after_the_start():
    label = label_day(ring_day(), seed=0)
    assert label.ids == ("c4", "c3", "c2", "c1")
    assert label.arrivals.tolist() == [10, 20, 30, 40]
    assert label.coordinates[0].tolist() == [51.54, 0]


def test_a_small_day_is_labelled_by_its_optimum():
    problem = random_day(2, 6)
    assert label_day(problem, seed=0).arrivals + 480 == pytest.approx(brute_force(problem).arrival[1:-1])


def test_the_label_of_a_larger_day_repeats():
    problem = random_day(0, 25)
    assert label_day(problem, seed=3).to_json() == label_day(problem, seed=3).to_json()


@pytest.mark.parametrize("customers", [[], [1, 3]])
def test_a_label_survives_json(customers):
    stored = label_day(ring_day().among(customers), seed=0).to_json()
    assert LabelledDay.from_json(json.loads(json.dumps(stored))).to_json() == stored
