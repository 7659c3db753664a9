"""Pages under load, and what a second worker gains, on a `tdtsp serve` of its own on loopback."""

import argparse
import os
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import requests

from routing.traffic.demo import CITIES
from tdtsp_web.processes import end_with_parent

CUSTOMERS = 50
LISTS = 4
GIVE_UP_SECONDS = 900


@dataclass
class Install:
    url: str
    folder: Path
    page_seconds: dict[str, list[float]] = field(default_factory=dict)
    statuses: list[int] = field(default_factory=list)

    def request(self, method: str, path: str, **options: Any) -> requests.Response:
        response = requests.request(method, self.url + path, timeout=120, **options)
        self.statuses.append(response.status_code)
        return response

    def post(self, path: str, **options: Any) -> int:
        response = self.request("POST", f"/api{path}", **options)
        response.raise_for_status()
        return response.json()["id"]

    def count(self, rows: str) -> int:
        """From the database itself, so that the server is not the witness of its own losses."""
        with closing(sqlite3.connect(self.folder / "tdtsp.sqlite3", 60)) as database:
            return database.execute(f"SELECT count(*) FROM {rows}").fetchone()[0]

    def wait_until_idle(self) -> None:
        wait(lambda: not self.count("routing_job WHERE finished IS NULL"))


def wait(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + GIVE_UP_SECONDS
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"Gave up after {GIVE_UP_SECONDS} s.")
        time.sleep(0.1)


@contextmanager
def running(folder: Path, *arguments: str, **variables: str) -> Iterator[str]:
    """Yields the last word of the command's first line. Its errors go to errors.log."""
    ours = {name: value for name, value in os.environ.items() if not name.startswith("TDTSP_")}
    command = [sys.executable, "-m", "tdtsp_web", *arguments, "--data-dir", str(folder)]
    env = ours | {"TDTSP_WARM_UP": "0"} | variables
    tied = partial(end_with_parent, signal.SIGTERM)
    with (
        (folder / "errors.log").open("a") as log,
        subprocess.Popen(command, env=env, stdout=subprocess.PIPE, stderr=log, text=True, preexec_fn=tied) as process,
    ):
        try:
            assert process.stdout
            if not (line := process.stdout.readline()):
                raise SystemExit((folder / "errors.log").read_text())
            yield line.split()[-1]
        finally:
            process.terminate()


@contextmanager
def serving(**variables: str) -> Iterator[Install]:
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), "serve", "--port=0", "--no-demo", **variables) as url,
    ):
        yield Install(url.rstrip("/"), Path(folder))


def add_lists(install: Install, count: int) -> list[int]:
    depot, *sites = CITIES["london"].sites(CUSTOMERS * count)
    city = install.post("/cities", json={"name": "Load", "depot": {"lat": depot.lat, "lon": depot.lon}})
    rows = [f"{site.id},{site.lat},{site.lon}\n" for site in sites]
    files = [{"file": (f"Day {k}.csv", "id,lat,lon\n" + "".join(rows[k::count]))} for k in range(count)]
    return [install.post(f"/cities/{city}/lists", files=file) for file in files]


def batch_seconds(install: Install, day: int, runs: int, iterations: int) -> float:
    began = time.perf_counter()
    for seed in range(runs):
        install.post(f"/lists/{day}/runs", json={"iterations": iterations, "seed": seed})
    install.wait_until_idle()
    return time.perf_counter() - began


def act_as_planner(install: Install, day: int, runs: int, args: argparse.Namespace) -> None:
    """Starts a run, opens page after page until it has ended, and starts the next."""
    deadline = time.monotonic() + GIVE_UP_SECONDS
    shown = install.post(f"/lists/{day}/runs", json={"iterations": args.iterations})
    pages = cycle(["run", "home", "run", "list", "run", "runs"])
    for started in range(1, runs + 1):
        run = shown if started == 1 else install.post(f"/lists/{day}/runs", json={"iterations": args.iterations})
        while time.monotonic() < deadline:
            page = next(pages)
            path = {"run": f"/runs/{shown}/", "home": "/", "list": f"/lists/{day}/", "runs": "/runs/"}[page]
            began = time.perf_counter()
            install.request("GET", path)
            install.page_seconds.setdefault(page, []).append(time.perf_counter() - began)
            time.sleep(args.pause)
            if install.request("GET", f"/api/runs/{run}").json()["state"] not in ("queued", "running"):
                break
        shown = run


def measure_load(args: argparse.Namespace) -> None:
    with serving() as install:
        days = add_lists(install, LISTS)
        batch_seconds(install, days[0], 4, args.iterations)
        before = install.count("routing_run")
        began = time.perf_counter()
        with ThreadPoolExecutor(args.clients) as pool:
            shares = [len(range(k, args.runs, args.clients)) for k in range(min(args.clients, args.runs))]
            list(pool.map(lambda k: act_as_planner(install, days[k % LISTS], shares[k], args), range(len(shares))))
        seconds = time.perf_counter() - began
        solved = install.count("routing_run WHERE minutes IS NOT NULL") - before
        locked = (install.folder / "errors.log").read_text().count("database is locked")
    refused, broken = (sum(status // 100 == kind for status in install.statuses) for kind in (4, 5))
    print('| Clients | Runs | Solved | Seconds | Requests | 4xx | 5xx | "database is locked" |\n' + "|---" * 8 + "|")
    cells = [args.clients, args.runs, solved, f"{seconds:.0f}", len(install.statuses), refused, broken, locked]
    print(
        f"| {' | '.join(map(str, cells))} |\n\n| Page | Views | Median ms | p95 ms | Longest ms |\n" + "|---" * 5 + "|"
    )
    everything = [each for times in install.page_seconds.values() for each in times]
    for page, times in (install.page_seconds | {"all": everything}).items():
        median, p95, longest = 1000 * np.percentile(times, [50, 95, 100])
        print(f"| {page} | {len(times)} | {median:.0f} | {p95:.0f} | {longest:.0f} |")


def measure_scaling(args: argparse.Namespace) -> None:
    with serving(TDTSP_RUN_SLOTS="1") as install:
        (day,) = add_lists(install, 1)

        def timed(workers: int) -> float:
            # Each worker loads its kernels, and the list's lower bound is found, before the clock starts.
            used = "(SELECT DISTINCT worker FROM routing_job WHERE kind = 'run')"
            wait(lambda: batch_seconds(install, day, workers, args.batch_iterations) and install.count(used) == workers)
            return batch_seconds(install, day, args.batch, args.batch_iterations)

        one = timed(1)
        with running(install.folder, "worker", "--queue=runs", "--slots=1"):
            two = timed(2)
        failed = install.count("routing_run WHERE minutes IS NULL")
    print("\n| Runs | Iterations each | One worker, s | Two workers, s | Speed-up | Unsolved |\n" + "|---" * 6 + "|")
    print(f"| {args.batch} | {args.batch_iterations} | {one:.1f} | {two:.1f} | {one / two:.2f} | {failed} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["load", "scaling"])
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--iterations", type=int, default=50_000, help="of each run under load")
    parser.add_argument("--pause", type=float, default=1.0, help="seconds between a client's pages")
    parser.add_argument("--batch", type=int, default=20, help="runs in the batch that one and two workers finish")
    parser.add_argument("--batch-iterations", type=int, default=150_000)
    args = parser.parse_args()
    if args.only != "scaling":
        measure_load(args)
    if args.only != "load":
        measure_scaling(args)


if __name__ == "__main__":
    main()
