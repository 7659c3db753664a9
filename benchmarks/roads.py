"""Import and travel times on a road network: time, memory, reuse, the map, and the error of the sampled curves."""

import argparse
import json
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.reference import add_data_flag
from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.engine.model.travel_times import TravelTimes
from routing.traffic.daily import MID_HOURS
from routing.traffic.estimate import EstimateSource
from routing.traffic.folder_store import FolderStore
from routing.traffic.roads import Network, RoadSource, build_network
from routing.traffic.roads.background import roads_in, scenery_in
from routing.traffic.warm import warm_up

_SERVICE_MINUTES = 3.0
_LEGS_CHECKED = 500
_TARGETS = {50: "under 10 s", 500: "under 120 s and 2,000 MB"}


def drawn_places(network: Network, customers: int) -> list[Place]:
    """A depot and customers beside streets all over the extract. A longer list begins with the shorter."""
    streets = np.random.default_rng(0).permutation(np.flatnonzero(network.usable & (network.regions == 0)))
    middles = network.odometer[network.first] + network.metres / 2
    points = [network.between(middle, middle)[0] + 1e-4 for middle in middles[streets[: customers + 1]]]
    return [
        Place(f"c{k}" if k else "depot", lat=lat, lon=lon, service_minutes=_SERVICE_MINUTES if k else 0)
        for k, (lat, lon) in enumerate(points)
    ]


def import_extract(extract: Path) -> tuple[bytes, str]:
    began = time.perf_counter()
    stored = build_network(extract).to_bytes()
    target = "under 20 s" if extract.stat().st_size < 10**7 else ""
    return stored, f"| Import | {time.perf_counter() - began:.1f} | {_peak_megabytes():,.0f} | {target} |"


def whole_day(stored: bytes, customers: int) -> list[str]:
    _load_kernels()
    *places, newcomer = drawn_places(Network.from_bytes(stored), customers + 1)
    rows: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        steps: dict[str, Callable[[RoadSource], Any]] = {
            "a whole day's times": lambda source: source.travel(places),
            "again, from the store": lambda source: source.travel(places),
            "with one customer added": lambda source: source.travel([*places, newcomer]),
            "paths of a tour in random order": lambda source: source.paths(places, [480] * len(places)),
        }
        for name, step in steps.items():
            began = time.perf_counter()
            step(RoadSource(Network.from_bytes(stored), store=FolderStore(Path(folder))))
            memory, target = ("", "") if rows else (f"{_peak_megabytes():,.0f}", _TARGETS.get(customers, ""))
            rows.append(
                f"| {customers:,} customers: {name} | {time.perf_counter() - began:.1f} | {memory} | {target} |"
            )
    return rows


def estimated_day(stored: bytes, customers: int) -> str:
    _load_kernels()
    places = drawn_places(Network.from_bytes(stored), customers)
    began = time.perf_counter()
    EstimateSource().travel(places)
    seconds = time.perf_counter() - began
    return f"| {customers:,} customers: the estimate instead | {seconds:.1f} | {_peak_megabytes():,.0f} | |"


def unrelated_legs(stored: bytes) -> str:
    _load_kernels()
    random, source = np.random.default_rng(0), RoadSource(Network.from_bytes(stored))
    places = drawn_places(source.network, 999)
    began = time.perf_counter()
    source.leg_minutes(places, [*places[1:], places[0]], random.uniform(0, DAY, len(places)).tolist())
    return f"| {len(places):,} unrelated legs | {time.perf_counter() - began:.1f} | {_peak_megabytes():,.0f} | |"


def map_views(stored: bytes) -> list[str]:
    began = time.perf_counter()
    network, rows = Network.from_bytes(stored), []
    centre = np.median(network.coordinates, axis=0)
    views = {"the whole extract, with loading it": 90, "the whole extract again": 90, "a district": 0.02}
    for name, degrees in views.items():
        low, high = np.clip([centre - degrees, centre + degrees], network.bounds[:2], network.bounds[2:])
        bounds = (low[0], low[1], high[0], high[1])
        size = len(json.dumps([roads_in(network, bounds), scenery_in(network, bounds)], separators=(",", ":")))
        seconds, began = time.perf_counter() - began, time.perf_counter()
        rows.append(f"| Map of {name} ({size / 1e6:.1f} MB) | {seconds:.2f} | {_peak_megabytes():,.0f} | |")
    return rows


def curve_errors(network: Network) -> list[str]:
    """The curves against quickest paths found directly, for random pairs and moments of the day."""
    random, places = np.random.default_rng(0), drawn_places(network, 50)
    main_roads = np.unique(network.segments["way"][network.segments["road_class"] <= 3])
    jams = {int(way): dict.fromkeys((8, 17), 8.0) for way in random.permutation(main_roads)[: len(main_roads) // 3]}
    rows = []
    for name, measured in (("Weekday presets", None), ("A third of main roads at 8 km/h in hours 8 and 17", jams)):
        source = RoadSource(network, measured=measured)
        times, router = source.travel(places).times, source.router(places)
        pairs = [random.permutation(len(places))[:2] for _ in range(_LEGS_CHECKED)]
        legs = [(origin, target, random.uniform(0, DAY)) for origin, target in pairs]
        direct = np.array([router.leg(*leg)[0] for leg in legs])
        hours = np.concatenate([[0], MID_HOURS, [DAY]])
        for points, curves in (("half-hourly", times), ("hourly", TravelTimes.on_grid(hours, times.sample(hours)))):
            error = np.abs([curves.minutes(*leg) for leg in legs] - direct)
            share = 100 * error / direct
            figures = [f"{figure:.2f}" for figure in (share.mean(), np.percentile(share, 99), share.max(), error.max())]
            rows.append(f"| {name} | {points} | {' | '.join(figures)} | {len(curves.repaired)} |")
    return rows


def _load_kernels() -> None:
    warm_up()
    TravelTimes.constant([[0.0]])


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--extract", default="rhine-neckar.osm.pbf", help="a file in the data's roads/, or a full path")
    parser.add_argument("--customers", type=int, nargs="+", default=[50, 500, 1000])
    args = parser.parse_args()
    extract = args.data / "roads" / args.extract
    if not extract.exists():
        raise SystemExit(f"There is no {extract}. Give the reference data folder with --data.")

    # A process for each job, so that each peak of memory is its own.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        pool.submit(_load_kernels).result()
        stored, row = pool.submit(import_extract, extract).result()
        network = Network.from_bytes(stored)
        print(f"{extract.name}: {network.summary()['km']:,.0f} km of road, {network.junctions:,} junctions.\n")
        print("| Step | Seconds | Peak MB | Target |", "|---|--:|--:|---|", row, sep="\n")
        print(*pool.submit(map_views, stored).result(), pool.submit(unrelated_legs, stored).result(), sep="\n")
        for customers in args.customers:
            print(*pool.submit(whole_day, stored, customers).result(), sep="\n")
            print(pool.submit(estimated_day, stored, customers).result(), flush=True)
    print(f"\nError of the curves against direct quickest paths, over {_LEGS_CHECKED} legs at random moments.")
    print("The longest lists keep hourly points.\n")
    print("| Speeds | Points | Mean % | 99th percentile % | Worst % | Worst minutes | Curves not FIFO |")
    print("|---|---|--:|--:|--:|--:|--:|", *curve_errors(network), sep="\n")


if __name__ == "__main__":
    main()
