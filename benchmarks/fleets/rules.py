"""The fleet search on one core and on two, beside PyVRP, on published days with costs, reloads, depots and pairs."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import mean

from benchmarks.fleets.rule_days import load_rule_day
from benchmarks.reference import add_data_flag
from routing.engine.route.rules import broken_rules
from routing.engine.solve import warm_up
from tdtsp import Settings, solve, time_plan

SECONDS = {"mixed": 10, "reloads": 10, "pairs": 10, "depots": 30, "loads-large": 30, "windows-1000": 60}
SOLVERS = {"two-cores": 2, "one-core": 1, "PyVRP": None}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets.rules", description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="", help="only days whose path contains this")
    parser.add_argument("--only", nargs="+", choices=SOLVERS, default=SOLVERS, help="run these solvers alone")
    parser.add_argument("--share", type=float, default=1, help="of each folder's time limit (default 1)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cores", type=int, default=1, help="run as many days at a time as fit on so many cores")
    args = parser.parse_args()
    if not (args.data / "rules").is_dir():
        raise SystemExit(f"There is no folder rules in {args.data}. Give the reference data's folder with --data.")
    print("| Days | Limit | Solver | Mean above the best known | Valid | Each day |\n|---|--:|---|--:|--:|---|")
    warm_up("fleet")
    for folder, seconds in SECONDS.items():
        days = [path for path in _days_in(args.data / "rules" / folder) if args.match in str(path)]
        for solver in args.only if days else ():
            run = partial(_deviation, threads=SOLVERS[solver], seconds=seconds * args.share, seed=args.seed)
            with ProcessPoolExecutor(max(args.cores // (SOLVERS[solver] or 1), 1), get_context("spawn")) as pool:
                found = list(pool.map(run, days))
            valid = [each for each in found if each is not None]
            figure = f"{mean(valid):z.2f}%" if valid else ""
            each_day = " ".join("invalid" if each is None else f"{each:z.2f}" for each in found)
            cells = f"`{folder}`", f"{seconds * args.share:g} s", solver, figure, f"{len(valid)} of {len(days)}"
            print("|", " | ".join([*cells, each_day]), "|", flush=True)


def _days_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.glob("*") if path.suffix in (".vrp", ".txt"))


def _deviation(path: Path, threads: int | None, seconds: float, seed: int) -> float | None:
    """In per cent, by the evaluator. None for a plan that is late, leaves anyone out or breaks a rule."""
    day = load_rule_day(path)
    if threads:
        plan = solve(day.problem, Settings(time_limit=seconds, seed=seed, threads=threads)).plan
    else:
        from benchmarks.fleets.rules_with_pyvrp import with_pyvrp

        plan = time_plan(day.problem, with_pyvrp(day.problem, seconds, seed))
    faulty = plan.unserved or plan.late_minutes or any(broken_rules(day.problem, tour) for tour in plan.tours)
    return None if faulty else 100 * (plan.cost / day.best - 1)


if __name__ == "__main__":
    main()
