"""Adjusting a fleet's plan. Customers 1 to 3 are on red, 4 to 6 on blue, and each van takes four."""

import pytest

from routing.models import Run
from routing.services.plans.adjusting import retime_plan
from tests.fleets import make_fleet_run, solved
from tests.pages.reading import url

pytestmark = pytest.mark.django_db


@pytest.fixture
def run():
    return make_fleet_run()


def times(client, run, order, **fields):
    return client.post(url("run-new-times", run), {"order": order, "vans": "0,1", **fields})


def test_a_move_shows_the_times_that_saving_it_gives(client, run):
    answer = times(client, run, "2,3|4,1,5,6|").json()
    assert (answer["broken"], Run.objects.count()) == (False, 1)
    client.post(url("run-adjust", run), {"order": "2,3|4,1,5,6|", "action": "save"})
    saved = solved(Run.objects.first())
    assert saved.orders() == {"red": ["L002", "L003"], "blue": ["L004", "L001", "L005", "L006"]}
    rows = client.get(url("run-detail", saved)).context["cards"][1].customer_rows
    assert [row["arrival"] for row in answer["vans"]["1"]["rows"]] == [row.arrival for row in rows]


def test_a_broken_rule_is_named_and_refused_and_the_moves_are_kept(client, run):
    answer = times(client, run, "3|4,1,2,5,6|").json()
    assert answer["broken"]
    assert "blue would carry 50 kg, and takes 40 kg" in answer["vans"]["1"]["head"]
    response = client.post(url("run-adjust", run), {"order": "3|4,1,2,5,6|", "locked_stops": "2"})
    assert ("cannot be saved" in response.text, Run.objects.count()) == (True, 1)
    stops = response.context["columns"][1]["stops"]
    assert [(stop["number"], stop["locked"]) for stop in stops[:3]] == [(4, False), (1, False), (2, True)]


def test_a_stop_that_is_given_only_a_van_takes_its_best_position(client, run):
    order = times(client, run, "2,3|4,5,6,1|", place="1").json()["vans"]["1"]["order"]
    others = ["L004", "L005", "L006"]
    each = [retime_plan(run, {"blue": [*others[:k], "L001", *others[k:]]})["blue"].tour["minutes"] for k in range(4)]
    assert order.index(1) == each.index(min(each))


def test_a_stop_taken_off_its_van_counts_as_unserved(client, run):
    answer = times(client, run, "|4,5,6|1,2,3").json()
    assert "3 unserved" in answer["summary"]
    assert "Stays in" in answer["vans"]["0"]["head"]
    assert [stop["id"] for stop in answer["unserved"]] == ["L001", "L002", "L003"]


@pytest.mark.parametrize("order", ["", "1,2,3,4,5,6", "1,2|4,5,6|", "1,2,3|3,4,5,6|", "1,2,3|4,5,6||", "a|b|c"])
def test_an_order_that_is_not_the_plans_stops_is_refused(client, run, order):
    assert times(client, run, order).status_code == 400
    assert "every stop of the plan once" in client.post(url("run-adjust", run), {"order": order}).text


def test_improving_passes_on_the_locks(client, run):
    form = {"order": "1,2|3,4,5,6|", "action": "improve", "locked_stops": "3,99", "locked_vans": "0"}
    client.post(url("run-adjust", run), form)
    improved = Run.objects.first()
    assert (improved.method, improved.locks) == ("search", {"stops": ["L003"], "vehicles": ["red"]})


def test_improving_mends_a_broken_rule_unless_that_van_is_locked(client, run):
    form = {"order": "3|4,1,2,5,6|", "action": "improve"}
    assert "cannot be locked" in client.post(url("run-adjust", run), form | {"locked_vans": "1"}).text
    client.post(url("run-adjust", run), form)
    improved = solved(Run.objects.first())
    assert (improved.unserved, max(map(len, improved.orders().values())) <= 4) == ([], True)
