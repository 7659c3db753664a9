"""Small fleet days for tests that have a database."""

from dataclasses import replace

from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.services.cities.vehicles import save_vehicles
from routing.services.plans.runs import start_runs
from tests.factories import make_city, make_list, run_planners_jobs

TWO_VANS = (Vehicle("red", {"kg": 40}), Vehicle("blue", {"kg": 40}))
SPLIT = {"red": ["L001", "L002", "L003"], "blue": ["L004", "L005", "L006"]}


def make_fleet_list(vehicles=TWO_VANS, **changes):
    """Six customers L001 to L006 of 10 kg each and without windows, but for the `changes` by id."""
    city = make_city()
    save_vehicles(city, vehicles)
    usual = {"loads": {"kg": 10}, "window_start": None, "window_end": None}
    return make_list(city, places=[replace(site, **usual | changes.get(site.id, {})) for site in city.places()[1:7]])


def solved(run):
    run_planners_jobs()
    run = type(run).objects.get(pk=run.pk)
    assert run.solved, run.job.error
    return run


def make_fleet_run(day=None, orders=SPLIT):
    """With these orders, or searched without any."""
    settings = Settings("manual") if orders else Settings(iterations=200)
    return solved(start_runs(day or make_fleet_list(), [settings], initial=orders)[0])
