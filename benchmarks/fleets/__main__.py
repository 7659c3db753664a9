"""The fleet search beside Kayros, PyVRP and VROOM. Every plan in traffic is priced by MAMUT's own checker."""

import argparse
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.metadata import version
from statistics import mean

from benchmarks.fleets.running import SECONDS, SOLVERS, SPAWN, Outcome, run_day
from benchmarks.reference import add_data_flag
from routing.engine.solve import warm_up


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fleets", description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="", help="only days whose path contains this")
    parser.add_argument("--only", nargs="+", choices=SOLVERS, default=SOLVERS, help="run these solvers alone")
    parser.add_argument("--share", type=float, default=1, help="of each folder's time limit (default 1)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="days at a time; at most one for each core (default 1)")
    args = parser.parse_args()
    found = (path for folder in SECONDS for path in sorted((args.data / "fleets" / folder).glob("*.vrp*")))
    if not (paths := [path for path in found if args.match in str(path)]):
        raise SystemExit(f"There is no such fleet day in {args.data}. Give the reference data's folder with --data.")
    print("Peers:", ", ".join(f"{name} {version(name)}" for name in ("kayros", "pyvrp", "pyvroom")))
    warm_up("fleet")
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
    with ProcessPoolExecutor(args.jobs, SPAWN, max_tasks_per_child=1) as pool:
        days = pool.map(partial(run_day, solvers=args.only, share=args.share, seed=args.seed), paths)
        outcomes = [outcome for day in days for outcome in day]
    _print_table(outcomes)
    _print_notes(outcomes)


def _print_table(outcomes: list[Outcome]) -> None:
    print("\n| Days | Solver | Time used | Deviation | Worst | Valid | Late stops | Past their shift | Unserved |")
    print("|---|---|" + "--:|" * 7)
    for folder in reversed(SECONDS):
        for solver in SOLVERS:
            if rows := [each for each in outcomes if (each.path.parent.name, each.solver) == (folder, solver)]:
                deviations = [each.deviation for each in rows]
                cells = [
                    f"`{folder}`",
                    solver,
                    f"{mean(each.seconds for each in rows):.1f} s",
                    f"{mean(deviations):z.2f}%",
                    f"{max(deviations):z.2f}%",
                    f"{sum(each.cost is not None for each in rows)} of {len(rows)}",
                    *(
                        sum(getattr(each, name) for each in rows)
                        for name in ("late_stops", "overtime_vans", "unserved")
                    ),
                ]
                print("|", " | ".join(map(str, cells)), "|")


def _print_notes(outcomes: list[Outcome]) -> None:
    """Each published plan that the search beats, and each day that it loses."""
    print()
    for ours in (each for each in outcomes if each.solver == "search"):
        name = ours.path.name.split(".")[0]
        if ours.cost and ours.deviation < -1e-6:
            print(f"- {name}: {ours.cost:.2f} with {ours.vans} vans beats the published plan by {-ours.deviation:.2f}%")
        for rival in outcomes:
            if rival.path == ours.path and rival.cost and (not ours.cost or rival.deviation < ours.deviation - 1e-6):
                print(f"- {name}: search ({ours.deviation:.2f}%) lost to {rival.solver} ({rival.deviation:.2f}%)")


if __name__ == "__main__":
    main()
