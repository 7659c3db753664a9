import pytest

from routing.engine.settings import Settings
from routing.models import Run, Sending
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import start_runs
from tests.day.planner import two_vans, two_vans_out
from tests.driving.street import Clock, replanned, tap_at
from tests.fleets import solved

pytestmark = pytest.mark.django_db


def refusal(planner, run):
    return planner.send({"run_id": run.pk} if isinstance(run, Run) else run, 409)["detail"]


def test_adjusting_the_mornings_plan_sends_no_driver_to_goods_on_another_van():
    planner, red, blue = two_vans_out()
    orders = {"red": list("ab"), "blue": list("cdef")}
    answer = planner.call("post", f"/api/runs/{chosen_run(planner.day).pk}/adjust", {"orders": orders}, 409)
    assert "It sends blue to Shop c, but the goods are on red." in answer["detail"]
    other = solved(start_runs(planner.day, [Settings("manual")], initial=orders)[0])
    assert "the goods are on red" in refusal(planner, other)
    assert (red.stops(), blue.stops()) == ("abc", "def")


def test_a_plan_of_the_whole_day_is_refused_once_a_stop_is_ticked():
    planner, red, _ = two_vans_out()
    red.serve("a", "08:10", "08:15")
    afresh = solved(start_runs(planner.day, [Settings(iterations=50)])[0])
    assert "drivers have ticked stops off" in refusal(planner, afresh)


def test_a_proposal_is_refused_after_another_plan_was_sent():
    planner, _, _ = two_vans()
    first = planner.propose("a>blue")
    planner.change("f>red")
    assert "Another plan has been sent" in refusal(planner, first)


def test_a_proposal_outlives_a_note_but_not_a_new_window():
    planner, _, _ = two_vans()
    proposal = planner.propose("a>blue")
    planner.edit("a", extra={"Gate code": "1234"})
    assert planner.call("get", "proposal")["refusal"] == ""
    planner.edit("a", window_end="08:05")
    assert "Edited: Shop a (window" in refusal(planner, proposal)


def test_a_proposal_is_refused_once_the_van_has_left_with_the_goods():
    planner, red, _ = two_vans()
    proposal = planner.propose("a>blue")
    red.tap("08:00", "left")
    assert "the goods are on red" in refusal(planner, proposal)


def test_a_proposal_outlives_ticks_that_follow_it_but_not_others():
    planner, red, blue = two_vans_out()
    proposal = planner.propose({"stop": "c", "vehicle": "red", "before": "b"})
    red.serve("a", "08:10", "08:15")
    blue.serve("e", "08:50", "08:55")
    assert planner.call("get", "proposal")["refusal"] == ""
    red.serve("b", "08:56", "08:57")
    assert "red has already been to Shop a and Shop b" in refusal(planner, proposal)


def test_a_replan_is_refused_once_its_van_is_out_of_service():
    planner, _, _ = two_vans_out()
    rest = replanned(planner.day, chosen=False)
    planner.call("post", "out-of-service", {"vehicle": "blue"})
    assert "Vans that no longer go out: blue" in refusal(planner, rest)


def test_a_van_that_left_without_signal_keeps_the_goods_that_it_took():
    planner, red, blue = two_vans()
    Clock.set("08:05")
    planner.change("c>blue")
    red.send(tap_at("08:00", "left"))
    assert (red.stops(), blue.stops()) == ("abc", "def")


def test_a_choice_from_before_sendings_were_kept_stays_the_planned_one():
    planner, red, _ = two_vans()
    Sending.objects.all().delete()
    red.tap("08:00", "left")
    planner.change({"stop": "c", "vehicle": "red", "before": "a"})
    assert planner.call("get", "today")["vans"][0]["stops"][0]["planned"] == "08:40:00"


def test_what_the_drivers_are_on_the_road_with_can_be_neither_deleted_nor_renamed():
    planner, red, _ = two_vans_out()
    run = chosen_run(planner.day)
    for path in (f"/api/runs/{run.pk}", f"/api/profiles/{run.scenario.traffic.profile_id}"):
        assert "on the road" in planner.call("delete", path, expect=409)["detail"]
    assert "cannot change on the road" in planner.call("patch", "customer?id=a", {"id": "z"}, 400)["detail"]
    assert red.stops() == "abc"
    Clock.set("40:00")
    planner.call("delete", f"/api/runs/{run.pk}")


def test_a_van_loads_what_its_phone_showed_and_not_a_plan_that_it_never_got():
    planner, red, _ = two_vans()
    planner.change("c>blue", "d>red")
    red.tap("08:00", "left", edition=0)
    assert planner.ahead() == {"red": list("abc"), "blue": list("ef")}
    assert planner.on_no_van() == {"d": "its goods are not on red, which has left"}


def test_an_order_that_was_cancelled_when_the_van_left_is_not_on_board_once_restored():
    planner, red, _ = two_vans()
    planner.call("post", "cancel", {"id": "b"})
    red.tap("08:00", "left", edition=red.day()["edition"])
    planner.call("post", "cancel", {"id": "b", "cancelled": False})
    assert (red.stops(), list(planner.on_no_van())) == ("ac", ["b"])
