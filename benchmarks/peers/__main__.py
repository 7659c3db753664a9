"""Our methods beside OR-Tools routing, PyVRP, VROOM and Kayros on the reference cases."""

import argparse
from collections import Counter, defaultdict
from statistics import mean

from benchmarks.peers.running import PEERS, Outcome, Solver, Trial, installed_peers, run_trials
from benchmarks.reference import Case, add_data_flag, cases, read_problem
from routing.engine.learning import EtaModel, train

OUR_METHODS = ("search", "fixed-matrix", "htsp", "pl-htsp", "mlpl-htsp")
SHORT_LIMITS = (0.1, 1.0)
TIE_MINUTES = 0.01

Outcomes = dict[tuple[Case, int], Outcome]
"""By case and seed."""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peers", description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="n50", help="only cases whose name contains this (default n50)")
    parser.add_argument("--seconds", type=float, default=10, help="each solver's time limit (default 10)")
    parser.add_argument("--seeds", type=int, default=1, help="runs of each solver on each case (default 1)")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each core (default 1)")
    parser.add_argument("--days", type=int, default=600, help="training days for mlpl-htsp (default 600)")
    parser.add_argument("--only", nargs="+", choices=[*OUR_METHODS, *PEERS], help="run these solvers alone")
    args = parser.parse_args()

    chosen = cases(args.data, args.match)
    names = [name for name in (*OUR_METHODS, *installed_peers()) if not args.only or name in args.only]
    solvers = [Solver("search", limit) for limit in SHORT_LIMITS if limit < args.seconds and "search" in names]
    solvers += [Solver(name, args.seconds) for name in names]
    models = _models(chosen, args.days) if "mlpl-htsp" in names else {}
    runs = [
        (solver, case, seed)
        for solver in solvers
        for case in chosen
        for seed in range(args.seeds)
        if solver.name != "mlpl-htsp" or case in models
    ]
    trials = [Trial(solver, case.problem, seed, models.get(case)) for solver, case, seed in runs]
    results: dict[Solver, Outcomes] = defaultdict(dict)
    for (solver, case, seed), outcome in zip(runs, run_trials(trials, args.jobs), strict=True):
        results[solver][case, seed] = outcome

    print(f"{len(chosen)} cases, {args.seeds} seed(s) each, one core for each run. Deviation is from the best known")
    print("tour, over punctual tours. Better, equal and worse compare a row with the first, run by run.\n")
    _print_table(results, sorted({case.folder for case in chosen}))
    _print_notes(results)


def _models(chosen: list[Case], days: int) -> dict[Case, EtaModel]:
    """One model for each city, start and size of day. A case without a city's sites to draw days from has none."""
    trained: dict[tuple[str, float, int], EtaModel] = {}
    models = {}
    for case in chosen:
        sites = case.travel_times.with_name("sites.csv")
        if sites.exists():
            key = case.folder, case.start, case.problem().customers
            if key not in trained:
                trained[key] = train(read_problem(sites, case.travel_times, case.start), customers=key[2], days=days)
            models[case] = trained[key]
    print(f"mlpl-htsp was trained on {days} days for each city, and runs on {len(models)} of the cases.")
    return models


def _print_table(results: dict[Solver, Outcomes], folders: list[str]) -> None:
    headings = ["Solver, limit", "Mean deviation", *folders, "Worst", "Late", "No tour", "Better / equal / worse"]
    print("|", " | ".join([*headings, "Mean time"]), "|\n|---" + "|---:" * len(headings) + "|")
    first = next(iter(results.values()), {})
    for solver, outcomes in results.items():
        tours = [(case, outcome.tour) for (case, _), outcome in outcomes.items() if outcome.tour]
        punctual = [(case.folder, case.deviation(tour)) for case, tour in tours if tour.late_minutes <= TIE_MINUTES]
        groups = [[value for _, value in punctual], *([v for f, v in punctual if f == folder] for folder in folders)]
        verdicts = Counter(_compare(outcome, first[run]) for run, outcome in outcomes.items() if run in first)
        cells = [
            solver,
            *(f"{mean(values):z.2f}%" if values else "-" for values in groups),
            f"{max(groups[0]):z.2f}%" if punctual else "-",
            len(tours) - len(punctual),
            len(outcomes) - len(tours),
            "" if outcomes is first else f"{verdicts[-1]} / {verdicts[0]} / {verdicts[1]}",
            f"{mean(outcome.seconds for outcome in outcomes.values()):.2f} s",
        ]
        print("|", " | ".join(map(str, cells)), "|")


def _compare(one: Outcome, other: Outcome) -> int:
    """-1 if `one` is better, 1 if it is worse."""
    if one.tour is None or other.tour is None:
        return (one.tour is None) - (other.tour is None)
    for mine, theirs in zip(one.tour.rank, other.tour.rank, strict=True):
        if abs(mine - theirs) > TIE_MINUTES:
            return -1 if mine < theirs else 1
    return 0


def _print_notes(results: dict[Solver, Outcomes]) -> None:
    """Each run that search lost to a peer, each failure, and each best known tour that was beaten."""
    notes, beaten = [], dict[Case, float]()
    searches = [solver for solver in results if solver.name == "search"]
    for solver, outcomes in results.items():
        for (case, seed), outcome in outcomes.items():
            if outcome.tour is None:
                notes.append(f"{solver} on {case.name}: {outcome.failure}")
                continue
            tour = outcome.tour
            if tour.rank[0] == 0 and tour.minutes < beaten.get(case, case.best_minutes - TIE_MINUTES):
                beaten[case] = tour.minutes
            for search in searches if solver.name in PEERS else ():
                if _compare(outcome, results[search][case, seed]) < 0:
                    notes.append(f"{search} lost to {solver} on {case.name} with seed {seed}")
    notes += [f"{case.name}: {best:.4f} min beats the known {case.best_minutes:.4f}" for case, best in beaten.items()]
    print("", *(f"- {note}" for note in notes), sep="\n")


if __name__ == "__main__":
    main()
