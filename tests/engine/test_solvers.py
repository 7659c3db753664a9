from threading import Event

import pytest

from routing.engine.errors import Cancelled
from routing.engine.numerics.solvers import Watch


def cancel(done, message):
    raise Cancelled


def test_a_cancellation_does_not_wait_for_a_solver_that_is_slow_to_stop():
    asked, released, ended = Event(), Event(), Event()
    with pytest.raises(Cancelled):
        Watch(60, cancel, "").run(lambda: (released.wait(60), ended.set()), asked.set)
    assert asked.wait(60) and not ended.is_set()
    released.set()
