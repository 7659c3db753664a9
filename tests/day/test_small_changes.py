import pytest

from routing.engine.model.vehicle import Vehicle
from routing.models import Run
from tests.day.planner import Planner, two_vans, two_vans_out
from tests.driving.street import Clock, minutes, street_day
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db


def test_a_late_order_shows_its_best_places_and_what_each_costs():
    planner, _, _ = two_vans({"red": "ab", "blue": "df"})
    planner.call("post", "customers", {"id": "e", "service_minutes": 5})
    assert planner.on_no_van() == {"e": "not placed on a van yet"}
    places = planner.call("get", "placements", {"id": "e"})
    assert [(each["vehicle"], each["extra_minutes"]) for each in places] == [("blue", 5), ("red", 65)]
    assert (places[0]["after"], places[0]["before"], places[0]["goods_from"]) == ("d", "f", None)
    assert Run.objects.count() == 1


def test_an_added_and_a_cancelled_order_move_no_other_stop():
    planner, red, blue = two_vans({"red": "ba", "blue": "fd"})
    planner.call("post", "customers", {"id": "e"})
    planner.call("post", "cancel", {"id": "a"})
    proposal = planner.propose("e")
    assert proposal["changes"] == {"blue": ["New: Shop e."]}
    assert planner.ahead() == {"red": ["b"], "blue": ["f", "d"]}
    assert planner.send(proposal)["outdated"] is False
    assert red.stops() == "b"
    assert blue.stops().replace("e", "") == "fd"
    assert len(blue.stops()) == 3


def test_a_small_change_has_the_figures_that_a_worker_would_give_it():
    planner, _, _ = two_vans()
    run = planner.call("get", f"/api/runs/{planner.propose({'stop': 'd', 'vehicle': 'red', 'before': ''})['run_id']}")
    assert (run["state"], run["minutes"], run["vans_out"]) == ("done", 100 + 130, 2)
    assert [[stop["id"] for stop in tour["stops"][1:-1]] for tour in run["tours"]] == [list("abcd"), list("ef")]


def test_the_one_van_of_a_plain_day_takes_every_new_order():
    planner = Planner(street_day("ac"))
    for key in "bd":
        planner.call("post", "customers", {"id": key})
    planner.change("b")
    assert sorted(planner.ahead()["van"]) == list("abcd")


def test_moves_add_up_in_one_proposal_which_replaces_the_one_before():
    planner, _, _ = two_vans()
    first = planner.propose("a>blue")
    second = planner.propose("f>red", on=first["run_id"])
    assert second["changes"] == {
        "red": ["New: Shop f.", "Now with blue: Shop a."],
        "blue": ["New: Shop a.", "Now with red: Shop f."],
    }
    assert planner.call("get", "proposal")["run_id"] == second["run_id"]
    assert Run.objects.count() == 2


def test_a_move_that_breaks_a_rule_is_refused_but_two_full_vans_can_swap():
    vans = [Vehicle("red", {"kg": 10}), Vehicle("blue", {"kg": 10})]
    planner, _, _ = two_vans({"red": "a", "blue": "b"}, vans, a={"loads": {"kg": 10}}, b={"loads": {"kg": 10}})
    assert "blue would carry 20 kg, and takes 10 kg" in planner.propose("a>blue", expect=400)["detail"]
    planner.change("a>blue", "b>red")
    assert planner.ahead() == {"red": ["b"], "blue": ["a"]}


def test_an_order_that_fits_nowhere_stays_on_no_van_with_the_reason():
    planner, _, _ = two_vans({"red": "a", "blue": "b"}, [Vehicle("red", {"kg": 10}), Vehicle("blue", {"kg": 10})])
    planner.call("post", "customers", {"id": "c", "loads": {"kg": 11}})
    assert all(each["broken"] for each in planner.call("get", "placements", {"id": "c"}))
    planner.change("c")
    assert "would carry 11 kg" in planner.on_no_van()["c"]


def test_a_van_that_runs_over_its_shift_keeps_its_stops_through_a_change_elsewhere():
    vans = [Vehicle("red", shift_end=minutes("09:30")), Vehicle("blue")]
    planner, red, _ = two_vans_out({"red": "abc", "blue": "df"}, vans)
    red.serve("a", "09:20", "09:40")
    planner.call("post", "customers", {"id": "e"})
    planner.change("e")
    assert planner.ahead() == {"red": ["b", "c"], "blue": ["d", "e", "f"]}


def test_a_van_taken_out_before_the_day_hands_its_stops_to_the_others():
    planner, red, blue = two_vans()
    planner.call("post", "out-of-service", {"vehicle": "red"})
    assert planner.on_no_van() == dict.fromkeys("abc", "red is out of service")
    planner.change("a", "b", "c")
    assert (red.stops(), sorted(blue.stops())) == ("", list("abcdef"))
    assert "red is out of service" in planner.call("post", "plan/undo", expect=409)["detail"]
    planner.call("post", "out-of-service", {"vehicle": "red", "out": False})
    planner.call("post", "plan/undo")
    assert (red.stops(), blue.stops()) == ("abc", "def")


def test_moving_a_failed_stop_tries_it_again():
    planner, red, _ = two_vans_out()
    red.tap("08:12", "failed", "a")
    assert planner.change({"stop": "a", "vehicle": "red", "before": ""})["changes"] == {"red": ["Try again: Shop a."]}
    assert planner.ahead()["red"] == list("bca")


def test_a_served_order_can_be_neither_moved_nor_cancelled():
    planner, red, _ = two_vans_out()
    red.serve("a", "08:10", "08:15")
    assert "has been to Shop a" in planner.propose("a>blue", handover="van", expect=409)["detail"]
    assert "has been served" in planner.call("post", "cancel", {"id": "a"}, 400)["detail"]


def test_planned_stays_the_plan_of_the_first_tick():
    planner, red, _ = two_vans_out()
    red.serve("a", "08:49", "08:54")
    Clock.set("08:55")
    planner.change({"stop": "c", "vehicle": "red", "before": "b"})
    van = planner.call("get", "today")["vans"][0]
    assert {stop["id"]: stop["planned"] for stop in van["stops"]} == {"a": "08:10:00", "b": "08:25:00", "c": "08:40:00"}
    assert van["delay_minutes"] == 34


def test_a_rule_that_an_edit_has_broken_is_named_on_the_new_plan(client):
    planner, _, _ = two_vans({"red": "a", "blue": "b"}, [Vehicle("red", {"kg": 10}), Vehicle("blue")])
    planner.edit("a", loads={"kg": 11})
    planner.change()
    assert "red would carry 11 kg, and takes 10 kg." in text_of(client.get(url("list-detail", planner.day)))
