import json
from dataclasses import replace

import numpy as np
import pytest

from routing.engine.errors import InputError
from routing.engine.learning import EtaModel, LabelledDay, train
from routing.engine.learning.past_tours import PastTours
from routing.engine.route.timing import time_tour
from tests.engine.days import brute_force, random_day, ring_day
from tests.engine.learning.models import two_zone_model


def remembering(*tours):
    """A model that knows these tours, as read back from its file."""
    days = [LabelledDay(tuple(tour.split()), np.zeros((0, 2)), np.zeros(0)) for tour in tours]
    return EtaModel.from_json(json.loads(json.dumps(replace(two_zone_model(), tours=PastTours.of(days)).to_json())))


def test_it_takes_the_past_tour_that_is_quickest_in_todays_traffic():
    assert remembering("c1 c2 c3 c4", "c4 c3 c2 c1", "c2 c4").starting_order(ring_day()) == [4, 3, 2, 1]


def test_a_tour_that_keeps_the_windows_beats_a_quicker_one():
    day = ring_day(c1={"window_end": 495})
    assert remembering("c4 c3 c2 c1", "c1 c2 c3 c4").starting_order(day) == [1, 2, 3, 4]


def test_absent_customers_are_dropped_and_new_ones_put_where_they_fit():
    assert remembering("c4 gone c3 c3 c1 depot").starting_order(ring_day()) == [4, 3, 2, 1]


def test_it_offers_nothing_for_a_day_unlike_any_it_knows():
    assert remembering("c1 x y z").starting_order(ring_day()) is None
    assert remembering().starting_order(ring_day()) is None
    assert remembering("c1").starting_order(ring_day().among([])) is None


def test_a_trained_model_knows_the_best_tour_of_a_day_it_has_seen():
    sites = random_day(0, 6)
    day = sites.among([5, 2, 6, 1])
    order = train(sites, customers=4, days=15).starting_order(day)
    assert time_tour(day, order).minutes == pytest.approx(brute_force(day).minutes)


@pytest.mark.parametrize("damage", [{"tours": [[0, 2]]}, {"tours": [[-2]]}, {"tours": 1}, {"tour_ids": ["a", []]}])
def test_damaged_tours_are_refused(damage):
    with pytest.raises(InputError, match="damaged: tour"):
        EtaModel.from_json({**remembering("c1 c2").to_json(), **damage})
