import pytest

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import Run
from routing.services.cities.saving import create_city
from routing.services.cities.vehicles import save_vehicles
from routing.services.lists.details import create_list
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import start_runs
from routing.traffic.demo import CITIES
from tests.day.planner import Planner, two_vans, two_vans_out
from tests.driving.street import DATE
from tests.factories import run_planners_jobs
from tests.fleets import solved
from tests.pages.reading import url

pytestmark = pytest.mark.django_db


def vans_of(run):
    return {key: van for van, order in run.orders().items() for key in order}


def test_one_added_and_one_cancelled_order_among_80_move_at_most_3_others():
    depot, *sites = CITIES["london"].sites(81)
    city = create_city("London", [depot, *sites])
    save_vehicles(city, Vehicle("van").times(4))
    planner = Planner(create_list(city, "Tuesday", sites[:80], DATE))
    planner.call("patch", "vehicles", {"balance": True})
    before = vans_of(solved(start_runs(planner.day, [Settings(iterations=5000)])[0]))
    planner.call("post", "customers", {"id": sites[80].id})
    planner.call("post", "cancel", {"id": sites[0].id})
    kept = solved(Run.objects.get(pk=planner.call("post", "runs", {"keep": True, "iterations": 5000, "seed": 1})["id"]))
    after = vans_of(kept)
    assert after.keys() == {site.id for site in sites[1:]}
    assert sum(after[key] != van for key, van in before.items() if key in after) <= 3
    assert planner.call("get", f"/api/runs/{kept.pk}")["status"]["outdated"] is False


def test_keep_takes_no_start_of_its_own():
    planner, _, _ = two_vans()
    assert "those of the chosen plan" in planner.call("post", "runs", {"keep": True, "start": "09:00"}, 400)["detail"]


def test_save_and_plan_again_plans_no_delivered_stop_anew(client):
    planner, red, _ = two_vans_out()
    red.serve("a", "08:10", "08:15")
    first = chosen_run(planner.day)
    client.post(url("customer-add", planner.day), {"id": "z", "lat": 51.52, "lon": 0, "action": "plan"})
    planner.call("delete", "customer?id=z")
    planner.call("post", "runs", {"keep": True, "iterations": 50})
    run_planners_jobs()
    assert sorted(planner.day.runs.first().order()) == list("bcef")
    assert chosen_run(planner.day) == first
