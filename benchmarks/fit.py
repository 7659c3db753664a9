"""The fast fit against the literal LP, and all of MLPL-HTSP, on the reference days of 50 customers."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import mean
from time import process_time
from typing import NamedTuple

from benchmarks.reference import Case, add_data_flag, cases, read_problem
from routing.engine import paper
from routing.engine.learning import EtaModel, train
from routing.engine.model.problem import Problem
from routing.engine.numerics.solvers import Watch
from routing.engine.paper.fast import fast_fit
from routing.engine.paper.literal import solve_lp, state_lp
from routing.engine.paper.sets import time_sets
from routing.engine.paper.trips import make_trips
from routing.engine.progress import quiet

PATIENCE = 600.0


class Comparison(NamedTuple):
    trips: int
    fast_seconds: float
    literal_seconds: float
    highs_seconds: float
    objective_ratio: float | None
    """None when the literal fit ran out of time."""


def compare(problem: Problem, model: EtaModel | None, seconds: float) -> Comparison:
    trips = make_trips(problem, time_sets(problem, model), "literal")
    began = process_time()
    fast = fast_fit(trips, Watch(PATIENCE, quiet, ""))[0]
    fitted = process_time()
    stated = state_lp(trips, Watch(PATIENCE, quiet, ""))
    built = process_time()
    try:
        ratio = trips.zeta(fast) / trips.zeta(solve_lp(*stated, Watch(seconds, quiet, "")))
    except TimeoutError:
        ratio = None
    return Comparison(len(trips.end), fitted - began, process_time() - fitted, process_time() - built, ratio)


def fit_row(job: tuple[Case, EtaModel | None], seconds: float) -> str:
    case, model = job
    found = compare(case.problem(), model, seconds)
    over, ratio = ("", f"{found.objective_ratio:.6f}") if found.objective_ratio else ("> ", "not finished")
    return (
        f"| {case.name} | {'MLPL' if model else 'PL'} | {found.trips:,} | {ratio} | {found.fast_seconds:.2f} "
        f"| {over}{found.literal_seconds:.1f} | {over}{found.highs_seconds:.1f} "
        f"| {over}{found.literal_seconds / found.fast_seconds:.0f} |"
    )


def method_runs(job: tuple[Case, EtaModel]) -> dict[str, tuple[float, float, bool]]:
    """Each heuristic's deviation, CPU seconds, and whether all its steps were proven."""
    (case, model), runs = job, {}
    problem = case.problem()
    methods = {"HTSP": paper.htsp, "PL-HTSP": paper.pl_htsp, "MLPL-HTSP": partial(paper.mlpl_htsp, model=model)}
    for name, method in methods.items():
        began = process_time()
        result = method(problem, seconds=PATIENCE)  # type: ignore[operator]
        proven = result.details["atsp_proven"] and result.details.get("fit_proven", True)
        runs[name] = case.deviation(result.tour), process_time() - began, proven
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="n50", help="only cases with this in their name")
    parser.add_argument("--jobs", type=int, default=2, help="processes; a literal fit can take over 4 GB")
    parser.add_argument("--days", type=int, default=100, help="training days for each city's model")
    parser.add_argument("--literal-cases", type=int, default=1, help="cases of each city to fit literally as well")
    parser.add_argument("--literal-seconds", type=float, default=180, help="HiGHS's limit for one literal fit")
    args = parser.parse_args()

    cities: dict[str, list[Case]] = {}
    for case in cases(args.data, args.match):
        cities.setdefault(case.folder, []).append(case)
    models = {
        city: train(read_problem(args.data / city / "sites.csv", own[0].travel_times, own[0].start), days=args.days)
        for city, own in cities.items()
    }
    with ProcessPoolExecutor(args.jobs, get_context("spawn"), paper.warm_up) as pool:
        print(f"Models trained on {args.days} days. Seconds are CPU time.\n")
        print("| City | Method | Mean deviation | Mean seconds | Most seconds | Proven |\n|---|---|--:|--:|--:|--:|")
        for city, own in cities.items():
            runs = list(pool.map(method_runs, [(case, models[city]) for case in own]))
            for name in runs[0]:
                deviations, seconds, proven = zip(*(run[name] for run in runs), strict=True)
                print(
                    f"| {city} | {name} | {mean(deviations):.2f}% | {mean(seconds):.2f} | {max(seconds):.2f} "
                    f"| {sum(proven)} of {len(own)} |"
                )
        print("\n| Case | Sets | Trips | Fast ζ / literal ζ | Fast s | Literal s | Of which HiGHS | Times faster |")
        print("|---|---|--:|--:|--:|--:|--:|--:|")
        chosen = [case for own in cities.values() for case in own[: args.literal_cases]]
        jobs = [(case, model) for case in chosen for model in (None, models[case.folder])]
        for row in pool.map(partial(fit_row, seconds=args.literal_seconds), jobs):
            print(row, flush=True)


if __name__ == "__main__":
    main()
