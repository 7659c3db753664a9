from routing.services.outcomes.results import outcomes_of
from tests.day.planner import two_vans_out
from tests.driving.street import Clock, minutes


def results(day):
    return {each.place.id: each.result for each in outcomes_of(day)}


def test_each_order_has_its_result_van_and_times(db):
    planner, red, _ = two_vans_out()
    red.serve("a", "08:12", "08:20")
    red.tap("08:30", "failed", "b")
    first = outcomes_of(planner.day)[0]
    assert (first.vehicle, first.planned, first.arrived, first.ended) == (
        "red",
        *map(minutes, ("8:10", "8:12", "8:20")),
    )
    assert results(planner.day) == {"a": "done", "b": "failed"} | dict.fromkeys("cdef", "open")
    Clock.set("40:00")
    assert results(planner.day) == {"a": "done", "b": "failed"} | dict.fromkeys("cdef", "not reported")
