from argparse import Namespace
from pathlib import Path
from typing import Any

from routing.engine.settings import check_seed
from tdtsp_web.commands import day
from tdtsp_web.commands.traffic import source_from


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "train",
        help="train a model for mlpl-htsp",
        description="Train a model of arrival times on days drawn from the sites. Needs no server.",
    )
    parser.add_argument("sites", type=Path, metavar="SITES", help="the city's sites, with coordinates and the depot")
    parser.add_argument("--out", type=Path, required=True, metavar="MODEL", help="the file to write")
    parser.add_argument("--customers", type=int, default=50, metavar="N", help="on each day (default 50)")
    parser.add_argument("--days", type=int, default=600, metavar="N", help="to train on (default 600)")
    day.add_day_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from routing.engine.learning import check_training, train
    from routing.formats.model_file import model_to_bytes

    check_seed(args.seed)
    check_training(args.customers, args.days)
    day.check_writable(args.out)
    places = day.read_day(args.sites, args)
    source = source_from(args, places)
    sites, _ = day.problem_from(args, source, places)
    model = train(sites, customers=args.customers, days=args.days, seed=args.seed, progress=day.show_progress)
    day.clear_progress()
    day.write_file(args.out, model_to_bytes(model))

    errors = [
        [str(number), f"{zone.mean_error:.2f}", f"{zone.mae:.2f}", f"{zone.standard_error:.2f}"]
        for number, zone in enumerate(model.zones, 1)
    ]
    day.print_table([["Zone", "Mean error (min)", "MAE", "Standard error"], *errors])
    print(f"\nR² on held-out days: {model.r2:.2f}, with {len(model.zones)} zones.")
    print(model.verdict)
    print(f"Trained on {model.drawn_days} drawn days of {model.customers} customers. Travel times: {source.label}.")
    print(f"Saved as {args.out}.")
