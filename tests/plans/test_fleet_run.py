from itertools import pairwise

import pytest

from routing.charts import palette
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.rank import Rank
from routing.jobs import run_pending
from routing.models import Job, Run, VanCount
from routing.services.cities.vehicles import fleet_of
from routing.services.plans import solving
from routing.views.plans.headline import against_fleet_baseline
from routing.views.plans.vans import spans_of
from tests.factories import HOSTILE_NAMES, make_list
from tests.fleets import SPLIT, make_fleet_list, make_fleet_run, solved
from tests.pages.reading import drawing_of, text_of, url

pytestmark = pytest.mark.django_db


def test_each_van_has_a_colour_and_a_card_and_the_unserved_a_reason(client):
    run = make_fleet_run(make_fleet_list(L006={"loads": {"kg": 99}}), SPLIT | {"blue": ["L004", "L005"]})
    response = client.get(url("run-detail", run))
    text, stops = text_of(response), {stop["id"]: stop for stop in drawing_of(response.text)["tour"]["stops"]}
    assert stops["L001"]["colour"] == stops["L002"]["colour"] != stops["L004"]["colour"]
    assert stops["L006"]["unserved"]
    for words in ("2 vans, done by", "but 1 customer unserved", "30 of 40 kg", "20 of 40 kg", "99 kg; the largest van"):
        assert words in text
    assert "proven" not in text.lower()


def test_a_plan_in_which_no_van_goes_out_has_all_its_pages(client):
    run = make_fleet_run(make_fleet_list([Vehicle("red", {"kg": 1}), Vehicle("blue", {"kg": 1})]), None)
    assert "No van goes out, but 6 customers unserved" in text_of(client.get(url("run-detail", run)))
    day = run.customer_list
    for address in (url("run-adjust", run), url("compare", day), url("list-detail", day), url("runs"), url("home")):
        assert client.get(address).status_code == 200, address
    assert "L006" in client.get(url("run-export", run, "csv")).text


def test_the_timeline_accounts_for_every_minute():
    van = Vehicle("red", break_minutes=30, break_start=540, break_end=780)
    day = make_fleet_list([van], L001={"setup_minutes": 4}, L003={"window_start": 840})
    (tour,) = make_fleet_run(day, {"red": ["L001", "L002", "L003"]}).tours
    spans = list(spans_of(tour))
    spent = {kind: sum(span.end - span.begin for span in spans if span.kind == kind) for kind in ("wait", "break")}
    assert all(one.end == pytest.approx(other.begin) for one, other in pairwise(spans))
    assert spans[-1].end - spans[0].begin == pytest.approx(tour["minutes"])
    assert spent == pytest.approx({"wait": sum(stop["wait_minutes"] for stop in tour["stops"]), "break": 30})


def test_exports_come_for_one_van_or_all(client):
    address = url("run-export", make_fleet_run(), "csv")
    everyone, red = client.get(address).text, client.get(address, {"vehicle": "red"}).text
    assert ("L004" in everyone, "L001" in red, "L004" in red) == (True, True, False)
    assert "No van pink goes out" in client.get(address, {"vehicle": "pink"}, follow=True).text


def test_the_ids_of_vans_stay_text(client):
    vans = [Vehicle(name) for name in HOSTILE_NAMES]
    run = make_fleet_run(make_fleet_list(vans), {van.id: [f"L00{k}"] for k, van in enumerate(vans, 1)})
    day = run.customer_list
    for address in (
        url("run-detail", run),
        url("run-adjust", run),
        url("list-detail", day),
        url("city-vehicles", day.city),
    ):
        response = client.get(address)
        assert all(name in text_of(response) for name in HOSTILE_NAMES), address
        assert response.text.count("</script>") == response.text.count("<script"), address


def test_compare_ranks_plans_and_offers_no_bound(client):
    run = make_fleet_run()
    client.post(url("compare-all", run))
    assert sorted(Run.objects.values_list("method", flat=True)) == ["fixed-matrix", "manual", "search"]
    Run.objects.filter(minutes=None).delete()
    best = make_fleet_run(run.customer_list, None)
    text = text_of(client.get(url("compare", run.customer_list)))
    assert f"{run.minutes:.2f} {best.minutes:.2f} +{100 * (run.minutes / best.minutes - 1):.2f}" in text
    assert "Find a lower bound" not in text


def test_how_many_vans_charts_each_number_and_plans_one(client):
    day = make_fleet_list([Vehicle(name, {"kg": 20}) for name in ("red", "blue", "green")])
    client.post(url("how-many-vans", day), {"fewest": 2, "most": 4})
    run_pending()
    count = VanCount.objects.get()
    assert [(result["vans"], result["unserved"]) for result in count.results] == [(2, 2), (3, 0), (4, 0)]
    assert "3 vans serve everyone on time" in text_of(client.get(url("how-many-vans", day)))
    assert "Add more to the city" in client.post(url("plan-count", count, 4), follow=True).text
    client.post(url("plan-count", count, 2))
    assert [van.id for van in fleet_of(day).vehicles] == ["red", "blue"]
    assert Run.objects.get().initial == count.results[0]["orders"]


def test_a_customer_that_no_van_can_take_does_not_hide_how_many_the_rest_need(client):
    day = make_fleet_list(L006={"skills": ("crane",)})
    client.post(url("how-many-vans", day), {"fewest": 1, "most": 3})
    run_pending()
    assert "The nearest is 2 vans, with 1 unserved. More did not help." in text_of(
        client.get(url("how-many-vans", day))
    )


def test_when_to_leave_plans_the_whole_fleet(client):
    day = make_fleet_list()
    client.post(url("when-to-leave", day), {"first": "7:00", "last": "8:00", "step": 60})
    run_pending()
    response = client.get(url("when-to-leave", day))
    assert "and the tours take" in text_of(response)
    client.post(url("plan-start", response.context["sweep"], 0))
    assert sorted(Run.objects.get().initial) == ["blue", "red"]


def test_the_plan_form_takes_todays_vans_and_shifts(client):
    day = make_fleet_list()
    blue = day.city.vehicles.get(key="blue")
    form = {"vans_from": "city", f"van_{blue.pk}": "on", f"shift_start_{blue.pk}": "9:30", "time_limit": 0.1}
    assert "but starts at 09:30" in client.post(url("list-detail", day), form | {f"shift_end_{blue.pk}": "9:00"}).text
    assert "at least one van" in client.post(url("list-detail", day), {"vans_from": "city"}).text
    client.post(url("list-detail", day), form)
    (tour,) = solved(Run.objects.get()).tours
    assert (tour["vehicle"], tour["stops"][0]["departure"]) == ("blue", "09:30:00")
    client.post(url("list-detail", day))
    assert Run.objects.first().scenario == Run.objects.last().scenario


def test_planning_with_a_number_of_vans_needs_no_set_up(client):
    day = make_list()
    form = {"vans_from": "plain", "vans": 2, "share": "on", "buffer": 15}
    assert "is for one van" in client.post(url("list-detail", day), form | {"methods": "htsp"}).text
    assert not fleet_of(day).vehicles
    client.post(url("list-detail", day), form)
    run = Run.objects.get()
    assert (run.scenario.fleet().size, run.scenario.balance, run.settings().buffer) == (2, True, 15)


@pytest.mark.parametrize(
    ("own", "baseline", "words"),
    [
        (Rank.of(300, 0), Rank.of(320, 0), "20 min less in all than ignoring traffic"),
        (Rank.of(300, 0, (), 110), Rank.of(320, 0, (), 100), "10 min more for the longest tour than ignoring traffic"),
        (Rank.of(300, 0), Rank.of(200, 0, [0, 0]), "serving everyone where ignoring traffic leaves 2 out"),
        (Rank.of(200, 0, [0]), Rank.of(300, 0), "a plan that ignores traffic would leave nobody out"),
        (Rank.of(200, 9), Rank.of(300, 0), "a plan that ignores traffic would be on time"),
    ],
)
def test_a_quicker_plan_that_ranks_lower_is_never_called_a_saving(own, baseline, words):
    assert against_fleet_baseline(own, baseline) == words


def test_no_two_zones_or_vans_share_a_colour():
    assert len({palette.colour(index) for index in range(200)}) == 200


def test_the_runs_of_one_worker_share_its_cores(monkeypatch):
    monkeypatch.setattr(solving, "cores", lambda: 8)
    slots = ("near/host/1/7", "near/host/2/7", "far/other/1/9")
    jobs = [Job.objects.create(kind="run", state=Job.State.RUNNING, worker=slot) for slot in slots]
    assert [solving.share_of_cores(job) for job in jobs] == [4, 4, 8]
