import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from routing.engine.errors import InputError
from routing.engine.methods import METHODS, check_size
from routing.engine.model.place import DEPOT
from routing.engine.model.problem import Problem, customer_indices
from routing.engine.settings import FITS, Settings
from routing.formats.exports import EXPORTS, export_tours
from routing.formats.lists.windows import first_shift
from routing.formats.results.arrival_ranges import add_ranges
from routing.formats.results.tour_json import result_json, tour_json, unserved_json
from routing.traffic.learned.source import held_out_ratios
from routing.traffic.source import with_kilometres
from tdtsp_web.commands import day
from tdtsp_web.commands.addresses import finder_from
from tdtsp_web.commands.fleet import (
    add_fleet_flags,
    check_ends_kept,
    in_parts,
    read_fleet,
    with_earlier_plan,
    with_fleet,
)
from tdtsp_web.commands.reading import read_places_file
from tdtsp_web.commands.timetable import print_plan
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
    parser.add_argument("--threads", type=int, metavar="N", help="for the search for several vans (default: all cores)")
    parser.add_argument("--bound", action="store_true", help="also prove how much better any tour could be")
    parser.add_argument("--fit", choices=FITS, default="fast", help="how the paper's LP is solved")
    parser.add_argument("--write-lp", type=Path, metavar="FILE", help="save the paper's LP, stated literally")
    parser.add_argument("--export", type=Path, metavar="FILE", help=f"save the plan as .{', .'.join(EXPORTS)}")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--buffer", type=float, default=0.0, metavar="PERCENT", help="plan for slower driving")
    add_fleet_flags(parser)
    day.add_day_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from routing.engine.solve import solve

    settings = Settings(
        args.method, args.time_limit, args.iterations, args.seed, args.bound, args.fit, args.buffer, args.threads
    )
    _check_flags(args)
    model = day.read_model_file(args.model)
    vehicles = read_fleet(args)
    known = read_places_file(args.sites, args) if args.sites else []
    needs_depot = not vehicles or any(van.start == DEPOT for van in vehicles)
    listed = day.read_day(args.customers, args, known, first_shift(vehicles, args.start), needs_depot)
    whole, vehicles = with_fleet(listed, vehicles, known, args.start, finder_from(args))
    places = in_parts(whole, vehicles) if args.parts else whole
    check_size(settings.method, len(customer_indices(places, vehicles)), settings.fit, len(vehicles))
    source = source_from(args, whole)
    problem, travel = day.problem_from(args, source, places)
    left_out = [place.id for place in places if place.id not in problem.index]
    if vehicles:
        check_ends_kept(vehicles, left_out)
        rules = {"balance": args.balance, "hard_windows": args.hard_windows}
        problem = Problem(
            problem.places,
            with_kilometres(problem.times, source, problem.places, vehicles, day.show_progress),
            problem.start,
            problem.profile,
            vehicles=vehicles,
            distances=problem.distances,
            **rules,
        )
    problem, initial = with_earlier_plan(args, problem)
    if args.write_lp:
        from routing.engine.own_day import plain_day
        from routing.engine.paper import lp_text

        plain = plain_day(problem, problem.vans[0], problem.customer_indices, problem.start)
        day.write_file(args.write_lp, lp_text(plain, model).encode())
    result = solve(problem, settings, model, initial, progress=day.show_progress)
    day.warn(result.warnings)

    tours = []
    for tour in result.plan.tours:
        paths = source.paths([problem.places[stop] for stop in tour.stops], tour.departure.tolist())
        tours.append(tour_json(problem, tour, travel.estimated, [(path.points, path.metres) for path in paths]))
        add_ranges(tours[-1], held_out_ratios(source))
    if args.json:
        about = {
            "traffic": {"kind": source.kind, "label": source.label, "modelled": source.modelled},
            "left_out": left_out,
            "warnings": [*travel.warnings, *result.warnings],
        }
        print(json.dumps(result_json(result, tours) | about))
    else:
        print_plan(result, tours, source, len(left_out), len(vehicles))
    if args.export:
        exported = export_tours(
            _kind(args.export), tours, args.customers.stem, source.label, unserved_json(result.plan), problem.places
        )
        day.write_file(args.export, exported)


def _check_flags(args: Namespace) -> None:
    needs_model = METHODS[args.method].needs_model
    if needs_model and not args.model:
        raise InputError(f"{args.method} needs --model FILE. `tdtsp train` writes one.")
    if args.model and not needs_model and args.method != "search":
        day.warn([f"{args.method} uses no model; --method mlpl-htsp does."])
        args.model = None
    if args.keep and args.method != "search":
        raise InputError("--keep works only with --method search.")
    if args.write_lp and "pl-htsp" not in args.method:
        raise InputError("--write-lp works only with --method pl-htsp or mlpl-htsp.")
    if args.export and _kind(args.export) not in EXPORTS:
        raise InputError(f"The name after --export must end in .{', .'.join(EXPORTS)}.")
    day.check_writable(args.export)
    day.check_writable(args.write_lp)


def _kind(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
