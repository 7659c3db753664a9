"""Whether starting the search from past tours pays, at equal time, on days that the model has not seen."""

import argparse
from collections.abc import Sequence
from time import perf_counter

import numpy as np

from benchmarks.reference import add_data_flag, cases, read_problem
from routing.engine import learning, search
from routing.engine.learning import EtaModel
from routing.engine.model.problem import Problem


def searched_minutes(problem: Problem, model: EtaModel | None, seconds: float, seed: int) -> float:
    """Choosing the past tour counts against the time."""
    began = perf_counter()
    initial = model.starting_order(problem) if model else None
    left = max(seconds - (perf_counter() - began), 0)
    return search.search(problem, seconds=left, seed=seed, initial=initial).tour.minutes


def print_rows(city: str, days: Sequence[Problem], model: EtaModel, limits: Sequence[float]) -> None:
    minutes = np.array(
        [
            [[searched_minutes(day, known, limit, seed) for known in (None, model)] for limit in limits]
            for seed, day in enumerate(days)
        ]
    )
    deviations = 100 * (minutes / minutes.min(axis=(1, 2), keepdims=True) - 1)
    for limit, (plain, learned) in zip(limits, deviations.transpose(1, 2, 0), strict=True):
        change = learned - plain
        print(
            f"| {city} | {limit:g} | {plain.mean():.3f}% | {learned.mean():.3f}% "
            f"| {change.mean():+.3f} ± {change.std(ddof=1) / np.sqrt(len(days)):.3f} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="n50-01", help="use the city and start of each such case")
    parser.add_argument("--days", type=int, default=600, help="training days")
    parser.add_argument("--unseen", type=int, default=40, help="days to judge on")
    parser.add_argument("--seconds", type=float, nargs="+", default=[0.01, 0.03, 0.1, 0.5])
    args = parser.parse_args()

    cities = {case.folder: case for case in cases(args.data, args.match)}
    search.warm_up()
    learning.warm_up()
    print(f"Mean deviation from each day's best tour in this run, over {args.unseen} unseen days.\n")
    print("| City | Seconds | Search | Search from past tours | Change ± standard error |\n|---|--:|--:|--:|--:|")
    for city, case in cities.items():
        sites = read_problem(args.data / city / "sites.csv", case.travel_times, case.start)
        model = learning.train(sites, days=args.days)
        # With the same seed, the draw goes on from the training days without repeating one.
        unseen = learning.draw_days(sites.customers, model.customers, args.days + args.unseen, 0)[args.days :]
        print_rows(city, [sites.among(day) for day in unseen], model, args.seconds)


if __name__ == "__main__":
    main()
