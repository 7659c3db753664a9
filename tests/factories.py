"""Small stored objects for tests that have a database."""

from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.settings import Settings
from routing.jobs import cancel, run_pending
from routing.jobs.claims import claim_next
from routing.jobs.execution import execute
from routing.models import Job, Profile
from routing.services.cities.saving import create_city
from routing.services.lists.details import create_list
from routing.services.plans.runs import start_runs
from routing.services.profiles.versions import create_table_profile
from routing.services.research.training import start_training
from routing.traffic.demo import CITIES
from tests.engine.days import ring_day

HOSTILE_NAMES = ["{{ 6*7 }}", "${6*7}", "</script>", "back`tick", "O'Neil & Søn", "=1+1"]


def make_city(name="Leeds", sites=12):
    """A city with a depot, sites L001, L002, ... and the estimate that every city starts with."""
    return create_city(name, CITIES["london"].sites(sites))


def make_list(city=None, customers=5, name="Monday", places=None, **fields):
    city = city or make_city()
    return create_list(city, name, city.places()[1 : customers + 1] if places is None else places, **fields)


def hostile_places():
    return [
        Place(f"h{k}", name, name, 51.5 + k / 200, -0.12 + k % 3 / 100, extra={name: name})
        for k, name in enumerate(HOSTILE_NAMES)
    ]


def make_ring_list(**changes):
    """`ring_day` on a table profile: the best tour is c4, c3, c2, c1 in 50 minutes, and the file's order takes 80."""
    day = ring_day(**changes)
    city = create_city("Ring", day.places)
    create_table_profile(city, "Measured", TravelTable(tuple(place.id for place in day.places), day.times))
    return create_list(city, "Monday", day.places[1:])


def run_planners_jobs():
    """Solve the queued runs, and cancel their fixed-matrix tours and bounds, which take a second or more."""
    while claim := claim_next(Job.Queue.RUNS, "test"):
        execute(claim)
    for job in Job.objects.filter(kind__in=["baseline", "bound"], state=Job.State.QUEUED):
        cancel(job)


def make_run(customer_list=None, method="search", solved=True, **settings):
    if method == "search" and "time_limit" not in settings:
        settings.setdefault("iterations", 200)
    (run,) = start_runs(customer_list or make_list(), [Settings(method, **settings)])
    if solved:
        run_planners_jobs()
        run.refresh_from_db()
    return run


def make_model(city=None, profile=None, customers=5, days=20):
    city = city or make_city()
    model = start_training(city, profile or Profile.objects.filter(city=city).last(), customers=customers, days=days)
    run_pending()
    model.refresh_from_db()
    return model
