"""How long placing a late order takes on a large day: its best places, and the proposal that puts it there."""

import argparse
import logging
import os
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time
from typing import Any

import django

ORDERS = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path, nargs="?", help="an .osm.pbf to plan on; without it, an estimate")
    parser.add_argument("--stops", type=int, default=500)
    parser.add_argument("--vans", type=int, default=20)
    args = parser.parse_args()
    with TemporaryDirectory() as folder:
        # Never the install that the environment points to.
        for name in [name for name in os.environ if name.startswith("TDTSP_")]:
            del os.environ[name]
        os.environ.update(TDTSP_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="tdtsp_web.settings")
        django.setup()
        # The runs are solved in this process, so no broker is missed.
        logging.getLogger("routing.jobs.broker").setLevel(logging.ERROR)
        time_late_orders(*planned_day(args.extract, args.stops, args.vans))


def planned_day(extract: Path | None, stops: int, vans: int) -> tuple[int, list[Any]]:
    """The id of a list that has its plan, and the orders that come late."""
    from django.core.management import call_command

    from benchmarks.roads import drawn_places
    from routing.engine.model.vehicle import Vehicle
    from routing.engine.settings import Settings
    from routing.services.cities.saving import create_city
    from routing.services.cities.vehicles import save_vehicles
    from routing.services.lists.details import create_list
    from routing.services.plans.runs import start_runs
    from routing.services.profiles.versions import create_roads_profile
    from routing.traffic.demo import CITIES
    from routing.traffic.roads import build_network

    call_command("migrate", verbosity=0)
    count = stops + ORDERS
    depot, *sites = drawn_places(build_network(extract), count) if extract else CITIES["london"].sites(count)
    orders = [replace(site, loads={"kg": 1}) for site in sites]
    city = create_city("City", [depot])
    if extract:
        create_roads_profile(city, "Roads", extract.read_bytes(), extract.name)
    do_the_jobs()
    save_vehicles(city, Vehicle("van", {"kg": 1.05 * count / vans + 1}).times(vans))
    day = create_list(city, "Day", orders[:stops], profile=city.profiles.latest("id"))
    start_runs(day, [Settings(iterations=20_000)])
    do_the_jobs()
    return day.pk, orders[stops:]


def do_the_jobs() -> None:
    from routing.jobs.claims import claim_next
    from routing.jobs.execution import execute
    from routing.models import Job

    for queue in Job.Queue:
        Job.objects.filter(kind__in=["baseline", "bound"]).delete()
        while claim := claim_next(queue, "benchmark"):
            execute(claim)


def time_late_orders(list_id: int, orders: list[Any]) -> None:
    from django.test import Client

    client, seconds = Client(headers={"host": "localhost"}), dict[str, list[tuple[float, float]]]()

    def timed(title: str, method: str, path: str, body: dict[str, Any]) -> Any:
        options = {} if method == "get" else {"content_type": "application/json"}
        began, cpu_began = perf_counter(), process_time()
        response = getattr(client, method)(f"/api/lists/{list_id}/{path}", body, **options)
        seconds.setdefault(title, []).append((perf_counter() - began, process_time() - cpu_began))
        if response.status_code >= 300:
            raise SystemExit(f"{path} answered {response.status_code}: {response.text}")
        return response.json()

    # A server has its pages loaded before a planner comes.
    client.get(f"/lists/{list_id}/")
    for order in orders:
        customer = {"id": order.id, "lat": order.lat, "lon": order.lon, "loads": order.loads}
        timed("Add the order", "post", "customers", customer)
        best = timed("Show its best places", "get", "placements", {"id": order.id})[0]
        move = {"stop": order.id, "vehicle": best["vehicle"], "before": best["before"]}
        proposal = timed("Put it in the best", "post", "changes", {"moves": [move]})
        timed("Send the plan", "put", "plan", {"run_id": proposal["run_id"]})
    print(f"{ORDERS} late orders, one after another, through the API. Server time.\n")
    print("| Step | First (ms) | Median (ms) | Longest (ms) | Median CPU (ms) |\n|---|--:|--:|--:|--:|")
    for title, times in seconds.items():
        wall, cpu = zip(*times, strict=True)
        figures = (f"{1000 * each:.0f}" for each in (wall[0], median(wall), max(wall), median(cpu)))
        print(f"| {title} | {' | '.join(figures)} |")


if __name__ == "__main__":
    main()
