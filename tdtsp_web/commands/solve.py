import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from routing.engine.clock import clock
from routing.engine.errors import InputError
from routing.engine.methods import METHODS, check_size
from routing.engine.result import Result
from routing.engine.settings import FITS, Settings
from routing.formats.exports import EXPORTS, export_tours
from routing.formats.tour_json import TourJson, result_json, tour_json
from routing.traffic.source import Source
from tdtsp_web.commands import day
from tdtsp_web.commands.reading import read_places_file
from tdtsp_web.commands.traffic import source_from


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser("solve", help="plan one day", description="Plan one day. Needs no server.")
    parser.add_argument("customers", type=Path, metavar="CUSTOMERS", help="the customer list, with its depot")
    parser.add_argument("--method", choices=[name for name in METHODS if name != "manual"], default="search")
    parser.add_argument(
        "--model", type=Path, metavar="FILE", help="from `tdtsp train`: for mlpl-htsp, or to start search"
    )
    parser.add_argument("--sites", type=Path, metavar="FILE", help="known sites, which rows may name by id or address")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="default: 1 for a search of a usual day")
    parser.add_argument("--iterations", type=int, metavar="N", help="stop the search by count, so that it repeats")
    parser.add_argument("--bound", action="store_true", help="also prove how much better any tour could be")
    parser.add_argument("--fit", choices=FITS, default="fast", help="how the paper's LP is solved")
    parser.add_argument("--write-lp", type=Path, metavar="FILE", help="save the paper's LP, stated literally")
    parser.add_argument("--export", type=Path, metavar="FILE", help=f"save the tour as .{', .'.join(EXPORTS)}")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    day.add_day_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from routing.engine.solve import solve

    settings = Settings(args.method, args.time_limit, args.iterations, args.seed, args.bound, args.fit)
    _check_flags(args)
    model = day.read_model_file(args.model)
    places = day.read_day(args.customers, args, read_places_file(args.sites, args) if args.sites else ())
    check_size(settings.method, len(places) - 1, settings.fit)
    source = source_from(args, places)
    problem, travel = day.problem_from(args, source, places)
    if args.write_lp:
        from routing.engine.paper import lp_text

        day.write_file(args.write_lp, lp_text(problem, model).encode())
    result = solve(problem, settings, model, progress=day.show_progress)
    day.warn(result.warnings)

    paths = source.paths([problem.places[stop] for stop in result.tour.stops], result.tour.departure.tolist())
    tour = tour_json(problem, result.tour, travel.estimated, [(path.points, path.metres) for path in paths])
    if args.json:
        planned = {place.id for place in problem.places}
        about = {
            "traffic": {"kind": source.kind, "label": source.label, "modelled": source.modelled},
            "left_out": [place.id for place in places if place.id not in planned],
            "warnings": [*travel.warnings, *result.warnings],
        }
        print(json.dumps(result_json(result, [tour]) | about))
    else:
        _print_tour(result, tour, source)
    if args.export:
        day.write_file(args.export, export_tours(_kind(args.export), [tour], args.customers.stem, source.label))


def _check_flags(args: Namespace) -> None:
    needs_model = METHODS[args.method].needs_model
    if needs_model and not args.model:
        raise InputError(f"{args.method} needs --model FILE. `tdtsp train` writes one.")
    if args.model and not needs_model and args.method != "search":
        day.warn([f"{args.method} uses no model; --method mlpl-htsp does."])
        args.model = None
    if args.write_lp and "pl-htsp" not in args.method:
        raise InputError("--write-lp works only with --method pl-htsp or mlpl-htsp.")
    if args.export and _kind(args.export) not in EXPORTS:
        raise InputError(f"The name after --export must end in .{', .'.join(EXPORTS)}.")
    day.check_writable(args.export)
    day.check_writable(args.write_lp)


def _kind(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _print_tour(result: Result, tour: TourJson, source: Source) -> None:
    def minutes(value: float) -> str:
        return f"{value:.1f}" if value >= 0.05 else ""

    rows = [
        [
            stop["id"],
            stop["name"],
            ("~" if source.kind == "table" and stop["leg"] and stop["leg"]["estimated"] else "") + stop["arrival"],
            minutes(stop["wait_minutes"]),
            stop["departure"],
            minutes(stop["late_minutes"]),
        ]
        for stop in tour["stops"]
    ]
    day.print_table([["Stop", "Name", "Arrival", "Wait", "Departure", "Late"], *rows], left=2)
    if any(row[2].startswith("~") for row in rows):
        print("~ marks an arrival after an estimated leg.")
    late = f"{tour['late_minutes']:.2f} min late in all" if tour["late_minutes"] > 1e-6 else "nobody late"
    print(f"\nBack at {clock(result.tour.departure[-1])} after {tour['minutes']:.2f} min, {late}.")
    if result.optimal:
        print("Proven to be the best possible.")
    elif result.lower_bound is not None and tour["minutes"]:
        gap = max(0.0, 1 - result.lower_bound / tour["minutes"])
        print(f"At most {gap:.2%} from the best possible (lower bound {result.lower_bound:.2f} min).")
    print(f"{METHODS[result.method].label}, {result.seconds:.2f} s. Travel times: {source.label}.")
