from dataclasses import replace

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import CustomerList
from routing.services.cities.vehicles import save_vehicles
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import start_runs
from tests.day.planner import VANS, Planner, two_vans, two_vans_out
from tests.driving.street import Phone, replanned, set_customers, shop, street_day
from tests.factories import make_city, make_list, run_planners_jobs
from tests.fleets import solved
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db
TEN = {"loads": {"kg": 10}}


def two_trips():
    """A van for 20 kg serves a and b, loads again for a quarter of an hour, and serves c."""
    day = street_day({"red": "ab"}, [Vehicle("red", {"kg": 20}, reload_minutes=15, cost_per_hour=60)], a=TEN, b=TEN)
    set_customers(day, [shop(key, **TEN) for key in "abc"])
    solved(start_runs(day, [Settings("manual")], initial={"red": ["a", "b", "depot", "c"]})[0])
    Planner(day).send({"run_id": day.runs.first().pk})
    return Planner(day), Phone(day, "red")


def labels(phone):
    return [stop["label"].removeprefix("Shop ") for stop in phone.day()["stops"]]


def test_the_phone_shows_a_reload_and_what_to_load_for_each_trip():
    planner, red = two_trips()
    day = red.day()
    assert day["start"]["load"] == "Load 20 kg"
    assert [(stop["label"], stop["time"]) for stop in day["stops"][2:]] == [
        ("Load again", "08:50"),
        ("Shop c", "09:35"),
    ]
    assert day["stops"][2]["extras"] == [["Goods for", "Shop c", ""], ["In all", "10 kg", ""]]
    assert planner.call("get", f"/api/runs/{day['plan']}")["cost"] == 130


def test_a_late_order_joins_a_trip_that_has_room_or_gets_its_own():
    planner, red = two_trips()
    red.tap("08:00", "left")
    for key in "de":
        planner.call("post", "customers", {"id": key, **TEN})
        planner.change(key)
    trips = "".join(label if len(label) == 1 else " " for label in labels(red)).split()
    assert (trips[0], sorted(map(len, trips[1:]))) == ("ab", [1, 2])
    assert planner.on_no_van() == {}


def test_a_reload_goes_with_its_last_order_and_a_change_elsewhere_leaves_it_alone():
    planner, red = two_trips()
    red.tap("08:00", "left")
    assert planner.change()["changes"] == {}
    planner.call("post", "cancel", {"id": "c"})
    assert labels(red) == ["a", "b"]


def test_goods_are_on_board_once_the_reload_is_ticked():
    planner, red = two_trips()
    reload = red.day()["stops"][2]["id"]
    for key, time in (("a", "08:15"), ("b", "08:30")):
        red.tap(time, "done", key)
    red.tap("08:50", "arrived", reload)
    planner.change()
    red.tap("09:05", "done", reload)
    planner.change()
    assert planner.ahead() == {"red": ["c"]}


def test_an_adjusted_order_gets_the_reloads_that_it_needs():
    planner, red = two_trips()
    planner.call("post", f"/api/runs/{chosen_run(planner.day).pk}/adjust", {"orders": {"red": list("cba")}})
    run_planners_jobs()
    assert labels(red) == ["c", "b", "Load again", "a"]


def test_the_rest_of_a_day_with_reloads_is_searched_from_the_road():
    planner, red = two_trips()
    red.serve("a", "08:10", "08:15")
    replanned(planner.day)
    assert labels(red) == ["a", "b", "Load again", "c"]


def test_a_van_on_the_road_has_only_the_stops_left_that_it_has_not_made():
    planner, red, _ = two_vans_out({"red": "ab", "blue": "f"}, [Vehicle("red", max_stops=2), VANS[1]])
    red.serve("a", "08:10", "08:15")
    planner.call("post", "customers", {"id": "c"})
    assert "may make 1" in planner.propose("c>red", expect=400)["detail"]


PAIRED = {"c": {"pickup_from": "a", **TEN}}


def test_a_pair_moves_together_and_needs_no_handover_before_it_is_collected():
    planner, red, blue = two_vans_out(**PAIRED)
    assert red.day()["stops"][0]["extras"] == [["Collect for", "Shop c (10 kg)", ""]]
    planner.change("c>blue")
    ahead = planner.ahead()
    assert ahead["red"] == ["b"]
    assert ahead["blue"].index("a") < ahead["blue"].index("c")
    assert sorted(blue.stops()) == list("acdef")


def test_goods_that_were_collected_stay_on_their_van():
    planner, red, _ = two_vans_out(**PAIRED)
    proposal = planner.propose("a>blue")
    red.serve("a", "08:10", "08:15")
    assert "the goods are on red" in planner.send(proposal, 409)["detail"]
    assert "are on red" in planner.propose("c>blue", expect=400)["detail"]
    planner.change("c>blue", handover="van")
    assert planner.ahead()["blue"][:2] == ["d", "handover-1-take"]


def test_no_driver_goes_to_a_delivery_whose_collection_failed():
    planner, red, _ = two_vans_out(**PAIRED)
    red.tap("08:12", "failed", "a")
    assert planner.on_no_van() == {"c": "its goods have not been collected at Shop a"}
    planner.change()
    assert list(planner.on_no_van()) == ["c"]
    planner.change("a>red")
    assert planner.on_no_van() == {}
    assert planner.ahead()["red"].index("a") < planner.ahead()["red"].index("c")


def test_a_pair_is_cancelled_and_restored_together():
    planner, red, _ = two_vans(**PAIRED)
    assert red.day()["start"]["load"] == ""
    planner.call("post", "cancel", {"id": "c"})
    assert red.stops() == "b"
    planner.call("post", "cancel", {"id": "c", "cancelled": False})
    assert red.stops() == "abc"


def test_an_order_that_no_van_can_carry_is_offered_as_parts():
    planner, _, _ = two_vans({"red": "a", "blue": "b"}, [Vehicle("red", {"kg": 10}), Vehicle("blue", {"kg": 10})])
    planner.call("post", "customers", {"id": "c", "loads": {"kg": 15}})
    run = solved(start_runs(CustomerList.objects.get(), [Settings(iterations=50)])[0])
    assert planner.call("get", f"/api/runs/{run.pk}")["remedies"] == {"c": {"parts": 2}}
    assert [part["loads"] for part in planner.call("post", "customer/split?id=c&parts=2")] == [{"kg": 8}, {"kg": 7}]
    planner.change("c/1", "c/2")
    assert planner.on_no_van() == {}


def test_on_a_day_with_rates_the_cheapest_van_is_the_best_place():
    vans = [Vehicle("red", cost_per_km=0.1), Vehicle("blue", cost_per_hour=600)]
    city = make_city()
    save_vehicles(city, vans)
    first, second, late = (replace(site, window_start=None, window_end=None) for site in city.places()[1:4])
    planner = Planner(make_list(city, places=[first, second]))
    solved(start_runs(planner.day, [Settings("manual")], initial={"red": [first.id], "blue": [second.id]})[0])
    before = chosen_run(planner.day).cost
    planner.call("post", "customers", {"id": late.id, "window_start": None, "window_end": None})
    best = planner.call("get", "placements", {"id": late.id})[0]
    assert (best["vehicle"], best["extra_cost"]) == ("red", pytest.approx(0.1 * best["extra_km"]))
    planner.change(late.id)
    assert chosen_run(planner.day).cost == pytest.approx(before + best["extra_cost"])


def test_the_pages_show_the_cost_and_each_trip(client):
    planner, _ = two_trips()
    run = chosen_run(planner.day)
    sheet = text_of(client.get(url("run-sheet", run)))
    assert "Load before leaving: 20 kg." in sheet
    assert "Load 10 kg" in sheet.partition("Load again at Shop depot")[2]
    assert "3 stops · 2 h 10 min · 2 trips · costs 130.00" in text_of(client.get(url("run-detail", run)))
    day = text_of(client.get(url("list-detail", planner.day)))
    assert "done by 10:10, for 130.00" in day
    assert "Load again" in day
    assert client.get(url("run-adjust", run)).status_code == 200
    assert "130.00" in text_of(client.get(url("compare", planner.day)))


def test_a_sheet_says_what_to_collect_and_loads_none_of_it_at_the_start(client):
    planner, _, _ = two_vans(**PAIRED)
    sheet = text_of(client.get(url("run-sheet", chosen_run(planner.day))))
    assert "Collect 10 kg for Shop c" in sheet
    assert "Load before leaving" not in sheet


def test_the_card_of_an_order_that_is_too_large_splits_it(client):
    planner, _, _ = two_vans({"red": "a", "blue": "b"}, [Vehicle("red", {"kg": 10}), Vehicle("blue", {"kg": 10})])
    planner.call("post", "customers", {"id": "c", "loads": {"kg": 25}})
    assert "Split into 3 parts" in text_of(client.get(url("day-stop", planner.day), {"stop": "c"}))
    client.post(url("day-split", planner.day), {"stop": "c", "parts": "3"})
    assert list(planner.on_no_van()) == ["c/1", "c/2", "c/3"]


def test_the_days_page_counts_no_reload_as_a_stop(client):
    planner, red = two_trips()
    assert "red 3 stops" in text_of(client.get(url("list-detail", planner.day)))
    red.tap("08:15", "done", "a")
    assert "red 1 of 3" in text_of(client.get(url("list-detail", planner.day)))


def test_the_days_page_names_pairs_and_ready_times(client):
    planner, _, _ = two_vans(**PAIRED, b={"ready": 7 * 60})
    page = text_of(client.get(url("list-detail", planner.day)))
    for note in ("Shop a Collect 10 kg for Shop c", "Shop b Goods ready at 07:00", "Shop c Collected from Shop a"):
        assert note in page
    cards = {key: text_of(client.get(url("day-stop", planner.day), {"stop": key})) for key in "ab"}
    assert "Collect for: Shop c (10 kg)" in cards["a"]
    assert "Goods ready at: 07:00 " in cards["b"]


def test_a_proposal_shows_what_it_does_to_the_cost(client):
    planner, _ = two_trips()
    planner.call("post", "cancel", {"id": "c"})
    planner.call("post", "changes", {"moves": []})
    assert "Cost 130.00 → 50.00" in text_of(client.get(url("list-detail", planner.day)))


def test_reloads_that_fall_away_are_counted_for_the_driver():
    day = street_day({"red": "a"}, [Vehicle("red", {"kg": 10}, reload_minutes=15), Vehicle("blue")])
    set_customers(day, [shop(key, **TEN) for key in "abc"])
    run = solved(start_runs(day, [Settings("manual")], initial={"red": ["a", "depot", "b", "depot", "c"]})[0])
    planner = Planner(day)
    planner.send({"run_id": run.pk})
    proposal = planner.call("post", "changes", {"moves": [{"stop": key, "vehicle": "blue"} for key in "bc"]})
    assert "No longer needed: Load again (2 times)." in proposal["changes"]["red"]


def test_a_reload_for_other_goods_is_not_called_both_new_and_gone():
    planner, _ = two_trips()
    planner.call("post", "customers", {"id": "d", **TEN})
    proposal = planner.call("post", "changes", {"moves": [{"stop": "d"}]})
    news = " ".join(proposal["changes"]["red"])
    assert ("The goods to load again have changed." in news, "Load again" in news) == (True, False)


def test_adjusting_the_rest_says_which_goods_are_still_at_the_depot(client):
    planner, red = two_trips()
    red.tap("08:00", "left")
    page = text_of(client.get(url("run-adjust", replanned(planner.day))))
    assert "Drop 10 kg · Goods still at the depot" in page
