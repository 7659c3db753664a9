"""How far each lower bound is below the best tour, and what `exact` proves.

Reference days of 50 customers or more are bounded, and smaller ones are solved exactly. With `--sizes 100 200`, days
of those sizes are drawn in modelled traffic instead.
"""

import argparse
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import product
from multiprocessing import get_context
from statistics import mean
from time import perf_counter

from benchmarks.large_days import KINDS
from benchmarks.reference import Case, add_data_flag, cases
from routing.engine.bounds import lower_bound, warm_up
from routing.engine.exact import exact
from routing.engine.search import default_seconds, search

BOUNDED_FROM = 50
EXACT_SECONDS = 60.0
PARTS = ("path_ranking", "walks", "programme")


@dataclass(frozen=True)
class Row:
    name: str
    reference: float | None
    minutes: float
    bound: float
    seconds: float
    megabytes: float
    parts: dict[str, float]
    optimal: bool | None
    """None for a day that was only bounded."""

    @property
    def folder(self) -> str:
        return self.name.partition("/")[0]

    def gap(self, bound: float) -> float:
        return 100 * (1 - bound / self.minutes)


def measure(case: Case, seconds: float | None) -> Row:
    problem = case.problem()
    warm_up()
    if problem.customers >= BOUNDED_FROM:
        tour = search(problem, seconds=1.0).tour
        began = perf_counter()
        found = lower_bound(problem, tour, seconds=seconds)
        bound, parts, optimal = found.minutes, found.parts, None
    else:
        began = perf_counter()
        result = exact(problem, seconds=EXACT_SECONDS)
        tour, bound, parts, optimal = result.tour, result.lower_bound or 0.0, {}, result.optimal
    spent = perf_counter() - began
    # The reference figures have four decimals, and some come from arithmetic of their own.
    if max([bound, *parts.values()]) > case.best_minutes + 0.01:
        raise SystemExit(
            f"{case.name}: the bound {bound:.4f} or a part of it is above a known tour of {case.best_minutes:.4f}."
        )
    return Row(case.name, case.best_minutes, tour.minutes, bound, spent, _peak_megabytes(), parts, optimal)


def measure_drawn(day: tuple[int, str, int], seconds: float | None) -> Row:
    customers, kind, seed = day
    problem = KINDS[kind](customers, seed)
    warm_up()
    tour = search(problem, seconds=default_seconds(customers)).tour
    began = perf_counter()
    found = lower_bound(problem, tour, seconds=seconds)
    spent, name = perf_counter() - began, f"{kind}, {customers} customers/seed {seed}"
    if max(found.parts.values()) > tour.minutes + 0.01:
        raise SystemExit(f"{name}: one of the bounds {found.parts} is above a tour of {tour.minutes:.4f}.")
    return Row(name, None, tour.minutes, found.minutes, spent, _peak_megabytes(), found.parts, None)


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def print_bounded(rows: list[Row]) -> None:
    print("Gap from the search's tour down to each bound. A bound that was not needed is left blank.\n")
    print("| Case | Tour (min) | Path ranking | Walks | Programme | Best | Seconds | Process peak (MB) |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for row in rows:
        gaps = " | ".join(f"{row.gap(row.parts[part]):.2f}%" if part in row.parts else "" for part in PARTS)
        figures = f"{row.gap(row.bound):.2f}% | {row.seconds:.1f} | {row.megabytes:.0f}"
        print(f"| {row.name} | {row.minutes:.2f} | {gaps} | {figures} |")
    print("\n| Data | Cases | Mean gap | Worst gap | Proven optimal | Mean seconds |\n|---|--:|--:|--:|--:|--:|")
    for folder in dict.fromkeys(row.folder for row in rows):
        own = [row for row in rows if row.folder == folder]
        best = [row.gap(row.bound) for row in own]
        proven, seconds = sum(row.bound == row.minutes for row in own), mean(row.seconds for row in own)
        print(f"| {folder} | {len(own)} | {mean(best):.2f}% | {max(best):.2f}% | {proven} | {seconds:.1f} |")
    print()


def print_solved(rows: list[Row]) -> None:
    print(f"`exact`, given {EXACT_SECONDS:.0f} seconds.\n")
    print("| Case | Reference (min) | Tour (min) | Proven | Gap | Seconds | Process peak (MB) |")
    print("|---|--:|--:|---|--:|--:|--:|")
    for row in rows:
        minutes = f"{row.reference:.2f} | {row.minutes:.2f}"
        figures = f"{row.gap(row.bound):.2f}% | {row.seconds:.2f} | {row.megabytes:.0f}"
        print(f"| {row.name} | {minutes} | {'yes' if row.optimal else 'no'} | {figures} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="", help="only cases whose name contains this")
    parser.add_argument("--jobs", type=int, default=1, help="cases run at once, each on one core (default 1)")
    parser.add_argument("--seconds", type=float, help="time for each bound (default: 10 to 30, by the day's size)")
    parser.add_argument("--sizes", type=int, nargs="+", help="draw days of so many customers, in modelled traffic")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS), help="of drawn day (default all)")
    parser.add_argument("--days", type=int, default=3, help="drawn for each size and kind, from seed 0 (default 3)")
    args = parser.parse_args()
    # A process for each case, so that the peak memory is that case's own.
    with ProcessPoolExecutor(max(1, args.jobs), get_context("spawn"), max_tasks_per_child=1) as pool:
        if args.sizes:
            print("Drawn days in modelled traffic. The search has its default time.")
            days = product(args.sizes, args.kinds, range(args.days))
            rows = list(pool.map(partial(measure_drawn, seconds=args.seconds), days))
        else:
            rows = list(pool.map(partial(measure, seconds=args.seconds), cases(args.data, args.match)))
    if bounded := [row for row in rows if row.optimal is None]:
        print_bounded(bounded)
    if solved := [row for row in rows if row.optimal is not None]:
        print_solved(solved)


if __name__ == "__main__":
    main()
