"""How long the pages take to render with many runs stored and for a long tour, or with --browser to use."""

import argparse
import logging
import os
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, process_time
from typing import Any

import django
import psutil

RUNS_IN_A_LIST = 10
REPEATS = 5
# Both resolve once the browser has painted what they wait for, in milliseconds.
_PAINTED = "await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));"
USABLE = f"async () => {{ {_PAINTED} return performance.now(); }}"
MOVE = f"""async (key) => {{
  const timetable = document.querySelector(".timetable");
  const shown = new Promise((resolve) => {{
    const observer = new MutationObserver(() => timetable.ariaBusy || resolve());
    observer.observe(timetable, {{ attributeFilter: ["aria-busy"] }});
  }});
  const began = performance.now();
  document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {{ key, bubbles: true }}));
  await shown;
  {_PAINTED}
  return performance.now() - began;
}}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5000)
    parser.add_argument("--stops", type=int, default=500)
    parser.add_argument("--browser", action="store_true", help="time a plan's pages and moves in Chromium instead")
    parser.add_argument("--vans", type=int, default=20, help="with --browser")
    args = parser.parse_args()
    if args.browser:
        return time_in_browser(args.stops, args.vans)
    with TemporaryDirectory() as folder:
        # Never the install that the environment points to.
        for name in [name for name in os.environ if name.startswith("TDTSP_")]:
            del os.environ[name]
        os.environ.update(TDTSP_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="tdtsp_web.settings")
        django.setup()
        # The runs are solved in this process, so no broker is missed.
        logging.getLogger("routing.jobs.broker").setLevel(logging.ERROR)
        pages = store_runs(args.runs, args.stops)
        print(f"{args.runs:,} runs of 50 stops in SQLite. Server time, median of {REPEATS} after a first request.\n")
        print("| Page | Queries | Wall (ms) | CPU (ms) | Size (kB) |\n|---|--:|--:|--:|--:|")
        for title, address in pages.items():
            print(f"| {title} | {measure(address)} |")


def store_runs(count: int, stops: int) -> dict[str, str]:
    """Solves two days and copies the shorter one's run. Returns the pages' addresses by title."""
    from django.core.management import call_command

    from routing.engine.settings import Settings
    from routing.jobs.claims import claim_next
    from routing.jobs.execution import execute
    from routing.models import Job, Run
    from routing.services.cities.saving import create_city
    from routing.services.lists.details import create_list
    from routing.services.plans.runs import current_scenario, start_runs
    from routing.traffic.demo import CITIES

    call_command("migrate", verbosity=0)
    depot, *sites = CITIES["london"].sites(max(stops, 50))
    city = create_city("London", [depot, *sites])
    long, usual = (
        start_runs(create_list(city, f"{size} stops", sites[:size]), [Settings(iterations=2000)])[0]
        for size in (stops, 50)
    )
    while claim := claim_next(Job.Queue.RUNS, "benchmark"):
        execute(claim)
    fields = Run.objects.filter(pk=usual.pk).values().get()
    for k in range(count // RUNS_IN_A_LIST):
        day = create_list(city, f"Day {k}", sites[:50], usual.customer_list.date - timedelta(days=k))
        own = {"id": None, "customer_list_id": day.pk, "scenario_id": current_scenario(day).pk}
        jobs = Job.objects.bulk_create(Job(kind="run", state=Job.State.DONE) for _ in range(RUNS_IN_A_LIST))
        Run.objects.bulk_create(Run(**fields | own | {"job_id": job.pk}) for job in jobs)
    latest = Run.objects.latest("id").customer_list_id
    return {
        "Home": "/",
        "Lists": "/lists/",
        "Runs": "/runs/",
        "Runs, last page": f"/runs/?page={count}",
        "Runs, filtered": "/runs/?q=day+1&method=search&state=done",
        "A list": f"/lists/{latest}/",
        f"Compare {RUNS_IN_A_LIST} runs": f"/lists/{latest}/compare/",
        f"Run of {stops} stops": f"/runs/{long.pk}/",
        f"Driver sheet of {stops} stops": f"/runs/{long.pk}/sheet/",
    }


def measure(address: str) -> str:
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    client = Client(headers={"host": "localhost"})
    client.get(address)
    wall, cpu = [], []
    for _ in range(REPEATS):
        began, cpu_began = perf_counter(), process_time()
        with CaptureQueriesContext(connection) as queries:
            response = client.get(address)
        wall.append(perf_counter() - began)
        cpu.append(process_time() - cpu_began)
        if response.status_code != 200:
            raise SystemExit(f"{address} answered {response.status_code}.")
    return f"{len(queries)} | {1000 * median(wall):.0f} | {1000 * median(cpu):.0f} | {len(response.content) / 1000:.0f}"


def time_in_browser(stops: int, vans: int) -> None:
    """Against a real server and worker, with the run's background jobs cancelled."""
    from django.conf import settings

    from routing.traffic.demo import CITIES
    from tests.browser.setup import Api
    from tests.chromium import opened_page
    from tests.stack import Stack

    # Only for Django's encoder of uploads.
    settings.configure()
    with TemporaryDirectory() as folder, Stack(Path(folder)) as stack, opened_page(1440, 900) as page:
        api = Api(stack.wait_until_healthy().url)
        city = api.city("London", sites=1)
        print(f"{stops} stops in Chromium. From the request or the key to the painted result, {REPEATS} times.\n")
        print("| Vans | What | First (ms) | Median (ms) | Most (ms) | CPU of server and browser (ms) |")
        print("|--:|---|--:|--:|--:|--:|")
        for count in (vans, 1):
            day = api.customer_list(city, CITIES["london"].sites(stops)[1:])
            run = api.solved_run(day, vans=count, time_limit=3)
            # Its fixed-matrix plan follows it, and for one van its bound.
            for later in (1, 2) if count == 1 else (1,):
                api.post(f"/jobs/{run['job']['id'] + later}/cancel")
            for title, path in (("Open the run", ""), ("Open Adjust", "adjust/")):
                address = f"{stack.url}/runs/{run['id']}/{path}"
                print(f"| {count} | {title} | {repeated(partial(opening, page, address))} |")
            page.locator(".handle").first.focus()
            print(f"| {count} | Move within a van | {repeated(partial(page.evaluate, MOVE, 'ArrowDown'))} |")
            if count >= REPEATS:
                print(f"| {count} | Move to another van | {repeated(partial(page.evaluate, MOVE, 'ArrowRight'))} |")


def opening(page: Any, address: str) -> float:
    page.goto(address)
    return float(page.evaluate(USABLE))


def repeated(step: Callable[[], float]) -> str:
    def used() -> dict[int, float]:
        children = [child.as_dict(["pid", "cpu_times"]) for child in psutil.Process().children(recursive=True)]
        return {child["pid"]: sum(child["cpu_times"][:2]) for child in children if child["cpu_times"]}

    before = used()
    times = [step() for _ in range(REPEATS)]
    cpu = sum(seconds - before.get(pid, 0.0) for pid, seconds in used().items())
    return f"{times[0]:.0f} | {median(times):.0f} | {max(times):.0f} | {1000 * cpu / REPEATS:.0f}"


if __name__ == "__main__":
    main()
