"""What adjusting shows of reloads, pairs, ready times and money, on the street whose shops are 10 minutes apart."""

import pytest

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Run
from routing.services.plans.adjusting import completed
from routing.services.plans.runs import start_runs
from tests.driving.street import set_customers, shop, street_day
from tests.fleets import make_fleet_list, make_fleet_run, solved
from tests.pages.reading import text_of, url

pytestmark = pytest.mark.django_db
TEN = {"loads": {"kg": 10}}
RULES = {"a": {"position": "first"}, "b": {"ready": 7 * 60}, "c": {"pickup_from": "a", **TEN}}


def with_trips(order, kg=20, **changes):
    """Red reloads at each blank of `order`, and blue stays in."""
    vans = [Vehicle("red", {"kg": kg}, latest_start=8 * 60, reload_minutes=15), Vehicle("blue")]
    day = street_day({"red": "a"}, vans)
    set_customers(day, [shop(key, **TEN | changes.get(key, {})) for key in sorted(order.replace(" ", ""))])
    initial = {"red": [key.strip() or "depot" for key in order]}
    return solved(start_runs(day, [Settings("manual")], initial=initial)[0])


def times(client, run, order, **fields):
    return client.post(url("run-new-times", run), {"order": order, "vans": "0,1", **fields}).json()


def test_a_reload_shows_before_its_trip_and_follows_a_move(client):
    run = with_trips("ab c")
    page = text_of(client.get(url("run-adjust", run)))
    assert "3 stops · 2 trips" in page
    assert "3 Load again at Shop depot · Load 10 kg 08:50 4 Shop c" in page
    rows = times(client, run, "3,2,1||")["vans"]["0"]["rows"]
    assert [row.get("reload") for row in rows] == [None, None, "Load again at Shop depot · Load 10 kg"]
    assert not any("reload" in row for row in times(client, run, "1,2|3|")["vans"]["0"]["rows"])


def test_a_trip_outlasts_the_move_of_its_first_stop():
    """There is room for all in one trip, but the van must leave before the goods of c are ready."""
    run = with_trips("a bc", kg=30, c={"ready": 9 * 60})
    assert completed(run, {"red": ["a", "c"], "blue": ["b"]})["red"] == ["a", "depot", "c"]


def test_the_best_position_on_a_van_counts_its_reloads(client):
    """In a single trip d would lie on the way to e, but that trip is full."""
    run = with_trips("ef ad")
    assert times(client, run, "1,2,3,4||", place="4")["vans"]["0"]["order"][:2] == [1, 2]


@pytest.mark.parametrize("vans", [(), [Vehicle("red")]])
def test_pairs_ready_times_and_positions_are_named(client, vans):
    run = street_day({"red": "abc"} if vans else "abc", vans, **RULES).runs.get()
    page = text_of(client.get(url("run-adjust", run)))
    for note in ("a · Must come first · Collect 10 kg for Shop c", "b · Goods ready at 07:00", "Collected from Shop a"):
        assert note in page


def test_one_van_cannot_save_an_order_that_breaks_a_rule(client):
    run = street_day("abc", **RULES).runs.get()
    assert not times(client, run, "1,3,2")["broken"]
    answer = times(client, run, "3,1,2")
    assert answer["broken"]
    assert "Cannot be saved: The goods of c must be collected at a" in answer["summary"]
    response = client.post(url("run-adjust", run), {"order": "3,1,2", "action": "save"})
    assert ("cannot be saved" in response.text, Run.objects.count()) == (True, 1)
    client.post(url("run-adjust", run), {"order": "3,1,2", "action": "improve"})
    assert solved(Run.objects.first()).order()[0] == "a"


@pytest.mark.parametrize("rate", ["cost_per_km", "cost_per_hour"])
def test_a_move_shows_the_cost_and_distance_that_saving_it_gives(client, rate):
    run = make_fleet_run(make_fleet_list([Vehicle(van, fixed_cost=50, **{rate: 2}) for van in ("red", "blue")]))
    assert f"km · costs {run.cost:,.2f}." in text_of(client.get(url("run-adjust", run))).replace(" .", ".")
    answer = times(client, run, "|4,5,6,1,2,3|")
    client.post(url("run-adjust", run), {"order": "|4,5,6,1,2,3|", "action": "save"})
    saved = solved(Run.objects.first())
    for text in (f"costs {saved.cost:,.2f}", f"−{run.cost - saved.cost:.2f}", f"{saved.tours[0]['kilometres']:.1f} km"):
        assert text in answer["summary"]
    assert f"−{run.tours[0]['cost']:.2f}" in answer["vans"]["0"]["head"]


def test_a_day_without_these_rules_shows_none_of_them(client):
    page = client.get(url("run-adjust", make_fleet_run()))
    assert not any(word in text_of(page) for word in ("costs", " km", "trips"))
    assert 'class="reload"' not in page.text
