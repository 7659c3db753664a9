"""What a perfect learner would be worth to MLPL-HTSP: its tours when it is told each day's true arrival times.

The true times are those of the search's tour. Deviation is from the better of that tour and the best known.
"""

import argparse
from statistics import mean

import numpy as np

from benchmarks.reference import add_data_flag, cases
from routing.engine import paper
from routing.engine.learning import EtaModel, Zone
from routing.engine.learning.network import EtaNetwork
from routing.engine.model.problem import Problem
from routing.engine.route.timing import Tour
from routing.engine.search import search

SEARCH_ITERATIONS = 25_000
SECONDS = 120.0


def told_model(problem: Problem, tour: Tour, epsilon: float) -> EtaModel:
    """Each customer is a zone of its own, whose ETA is its arrival in `tour`. Those at one address share the first."""
    zones = [Zone(lat, lon, 0.0, epsilon, epsilon) for lat, lon in problem.coordinates[tour.order].tolist()]
    count = len(zones)
    network = EtaNetwork(np.zeros((count, 1)), np.zeros(1), np.zeros((1, count)), tour.arrival[1:-1] - problem.start)
    return EtaModel(problem.start, problem.profile, 0, 0, 0, count, {count: 1.0}, zones, network)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="n50", help="only cases whose name contains this (default n50)")
    parser.add_argument("--epsilons", type=float, nargs="+", default=[15], help="minutes around each arrival")
    args = parser.parse_args()

    deviations: dict[tuple[str, float], list[float]] = {}
    for case in cases(args.data, args.match):
        problem = case.problem()
        tour = search(problem, seconds=None, iterations=SEARCH_ITERATIONS).tour
        best = min(tour.minutes, case.best_minutes)
        for epsilon in args.epsilons:
            found = paper.mlpl_htsp(problem, told_model(problem, tour, epsilon), seconds=SECONDS).tour
            deviations.setdefault((case.folder, epsilon), []).append(100 * (found.minutes / best - 1))
    print("| Data | Days | ε (min) | Mean deviation | Least | Worst |\n|---|--:|--:|--:|--:|--:|")
    for (folder, epsilon), own in deviations.items():
        print(f"| {folder} | {len(own)} | {epsilon:g} | {mean(own):.2f}% | {min(own):.2f}% | {max(own):.2f}% |")


if __name__ == "__main__":
    main()
