import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from routing.engine.errors import InputError
from routing.engine.methods import METHODS, SOLVING_METHODS, check_size
from routing.engine.model.problem import Problem
from routing.engine.progress import part_of
from routing.engine.settings import Settings
from routing.formats.exports import experiment_csv
from tdtsp_web.commands import day
from tdtsp_web.commands.traffic import source_from

if TYPE_CHECKING:
    from routing.engine.experiment import DayResult


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "experiment",
        help="compare methods over many days",
        description="Run methods over customer lists or unseen generated days, and print the paper's tables.",
    )
    parser.add_argument("sites", type=Path, metavar="SITES", help="the city's sites, with the depot")
    parser.add_argument("--lists", type=Path, nargs="+", default=[], metavar="FILE", help="customer lists to run")
    parser.add_argument("--days", type=int, metavar="N", help="days to generate (default 20, or 0 with --lists)")
    parser.add_argument("--customers", type=int, default=50, metavar="N", help="on a generated day (default 50)")
    parser.add_argument(
        "--methods", nargs="+", choices=SOLVING_METHODS, metavar="METHOD", help="default: search and the paper's"
    )
    parser.add_argument("--model", type=Path, metavar="FILE", help="for mlpl-htsp: a file from `tdtsp train`")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each search")
    parser.add_argument("--reference-seconds", type=float, metavar="SECONDS", help="for each day's best known tour")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="save every day's figures")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    day.add_day_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from routing.engine.experiment import REFERENCE_SECONDS, run_day, summarise

    model = day.read_model_file(args.model)
    usual = ["htsp", "pl-htsp", "mlpl-htsp", "search"] if model else ["htsp", "pl-htsp", "search"]
    methods = list(dict.fromkeys(args.methods or usual))
    if model is None and any(METHODS[method].needs_model for method in methods):
        raise InputError("mlpl-htsp needs --model FILE. `tdtsp train` writes one.")
    reference_seconds = REFERENCE_SECONDS if args.reference_seconds is None else args.reference_seconds
    for limit in (args.time_limit, reference_seconds):
        Settings(time_limit=limit, seed=args.seed)
    day.check_writable(args.csv)
    problems, traffic = _days(args)
    for method in methods:
        check_size(method, max(problem.customers for _, problem in problems))

    results = [
        run_day(
            name,
            problem,
            methods,
            time_limit=args.time_limit,
            reference_seconds=reference_seconds,
            seed=args.seed,
            model=model,
            progress=part_of(day.show_progress, k / len(problems), (k + 1) / len(problems)),
        )
        for k, (name, problem) in enumerate(problems)
    ]
    day.warn(list(dict.fromkeys(warning for result in results for warning in result["warnings"])))
    if args.csv:
        day.write_file(args.csv, experiment_csv(results, traffic))
    if args.json:
        print(json.dumps({"traffic": traffic, "days": results, "methods": list(map(asdict, summarise(results)))}))
    else:
        _print_tables(results)
        print(f"\nBK is the best known tour and bound a method's tour, in minutes. Travel times: {traffic}.")


def _days(args: Namespace) -> tuple[list[tuple[str, Problem]], str]:
    from routing.engine.experiment import unseen_days

    count = (0 if args.lists else 20) if args.days is None else args.days
    if count < 0 or not (count or args.lists):
        raise InputError("--days must be 1 or more, or 0 with --lists.")
    sites = day.read_day(args.sites, args)
    source = source_from(args, sites)
    days = [(path.stem, day.problem_from(args, source, day.read_day(path, args, sites))[0]) for path in args.lists]
    if count:
        city, _ = day.problem_from(args, source, sites)
        drawn = unseen_days(city.customers, args.customers, count, args.seed)
        days += [(f"Generated {number}", city.among(customers)) for number, customers in enumerate(drawn, 1)]
    return days, source.label


def _print_tables(results: "list[DayResult]") -> None:
    from routing.engine.experiment import summarise

    by_day = [
        [
            result["name"],
            trial["method"],
            f"{result['best_minutes']:.2f}",
            f"{trial['minutes']:.2f}",
            f"{trial['dev_percent']:z.2f}",
            f"{trial['seconds']:.2f}",
            trial["verdict"],
        ]
        for result in results
        for trial in result["trials"]
    ]
    day.print_table([["Day", "Method", "BK", "Bound", "DEV %", "Time s", ""], *by_day], left=2)
    print()
    by_method = [
        [
            summary.method,
            *(f"{value:z.2f}" for spread in (summary.dev_percent, summary.seconds) for value in vars(spread).values()),
            *map(str, (summary.ties, summary.new_bests, summary.later)),
        ]
        for summary in summarise(results)
    ]
    headings = ["Method", "Avg DEV %", "min", "max", "Avg time s", "min", "max", "Ties", "New bests", "Later"]
    day.print_table([headings, *by_method])
