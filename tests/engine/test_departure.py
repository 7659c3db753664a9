import pytest

from routing.engine.departure import best_departure, sweep
from routing.engine.errors import Cancelled, InputError
from routing.engine.route.timing import time_tour
from routing.engine.search import warm_up
from tests.engine.days import ring_day


def test_each_start_gets_a_tour_of_its_own():
    warm_up()
    day = ring_day(c1={"window_start": 450})
    early, late = sweep(day, [400, 480], seconds_each=0.1)
    assert (early.departure[0], late.departure[0]) == (400, 480)
    assert (early.minutes, early.order[-1], late.minutes) == (60, 1, 50)
    assert best_departure([early, late]) is late


def test_a_punctual_start_beats_a_shorter_day():
    day = ring_day(c1={"window_start": 450, "window_end": 460})
    waits, late = (time_tour(day.starting_at(start), [4, 3, 2, 1]) for start in (400, 480))
    assert late.minutes < waits.minutes
    assert best_departure([late, waits]) is waits


def test_progress_names_the_start_and_can_cancel():
    def cancel_at_nine(done, message):
        if "09:00" in message:
            assert done >= 0.5
            raise Cancelled

    with pytest.raises(Cancelled):
        sweep(ring_day(), [480, 540], seconds_each=0.01, progress=cancel_at_nine)


def test_there_is_no_best_of_no_starts():
    with pytest.raises(InputError, match="no start time"):
        best_departure(sweep(ring_day(), [], seconds_each=1))
