"""Tour length, time and memory from 50 to 1,000 customers on modelled demo traffic, beside the peers."""

import argparse
from functools import partial

from benchmarks.peers.running import PEERS, Outcome, Solver, Trial, installed_peers, run_trials
from routing.engine.model.problem import Problem
from routing.engine.search import default_seconds
from routing.traffic.demo import CITIES

# Kayros takes each curve as Python lists, which at 1,000 customers need several gigabytes.
KAYROS_UP_TO = 500


def demo_day(city: str, customers: int, seed: int) -> Problem:
    places = CITIES[city].sites(customers, seed)
    return Problem(places, CITIES[city].source().travel(places).times, CITIES[city].start)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.growth", description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 200, 500, 1000], help="customers in each day")
    parser.add_argument("--city", choices=CITIES, default="london")
    parser.add_argument("--seconds", type=float, help="each solver's time limit (default: search's for the size)")
    parser.add_argument("--seed", type=int, default=0, help="for the sites and the solvers")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each core (default 1)")
    parser.add_argument("--only", nargs="+", choices=["search", *PEERS], help="run these beside search, and no other")
    args = parser.parse_args()

    names = ["search", *(name for name in installed_peers() if not args.only or name in args.only)]
    runs = [
        (size, Solver(name, args.seconds or default_seconds(size)))
        for size in args.sizes
        for name in names
        if name != "Kayros" or size <= KAYROS_UP_TO
    ]
    trials = [Trial(solver, partial(demo_day, args.city, size, args.seed), args.seed) for size, solver in runs]
    outcomes = dict(zip(runs, run_trials(trials, args.jobs, processes_each=True), strict=True))

    print(f"{CITIES[args.city].name}, modelled demo traffic, one core for each run. Memory is the process's peak.")
    print(f"Kayros is run up to {KAYROS_UP_TO} customers, as its input takes several gigabytes beyond that.\n")
    print("| Customers | Solver, limit | Tour | Longer than search | Time | Memory |\n|---:|---|---:|---:|---:|---:|")
    for (size, solver), outcome in outcomes.items():
        print(f"| {size} | {solver} | {_cells(outcome, outcomes[size, Solver('search', solver.seconds)])} |")


def _cells(outcome: Outcome, search: Outcome) -> str:
    if outcome.tour is None:
        return f"{outcome.failure} | - | - | -"
    longer = f"{100 * (outcome.tour.minutes / search.tour.minutes - 1):z.2f}%" if search.tour else "-"
    memory = f"{outcome.megabytes:.0f} MB" if outcome.megabytes else "-"
    return f"{outcome.tour.minutes:.1f} min | {longer} | {outcome.seconds:.1f} s | {memory}"


if __name__ == "__main__":
    main()
