import json
from argparse import Namespace
from dataclasses import asdict, fields
from math import isfinite
from typing import Any

from routing.engine.errors import InputError
from routing.engine.model.clock import clock, clock_with_seconds
from routing.traffic.learned.accuracy import Accuracy, accuracy, accuracy_by_hour
from tdtsp_web.commands import day
from tdtsp_web.commands.driven import add_legs_flags, timed_legs


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "check",
        help="compare travel times with driven legs",
        description="Say how far the travel times are from legs that were driven. Needs no server.",
    )
    add_legs_flags(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object, with every leg")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    file, source, timed = timed_legs(args)
    overall, by_hour = accuracy(timed), accuracy_by_hour(timed)
    if args.json:
        legs = [
            {
                "row": row,
                "from": leg.origin.id,
                "to": leg.target.id,
                "departure": clock_with_seconds(leg.departure) if isfinite(leg.departure) else None,
                "minutes": _number(leg.minutes),
                "predicted_minutes": _number(predicted),
            }
            for row, leg, predicted in zip(file.rows, file.legs, timed.predicted.tolist(), strict=True)
        ]
        report = {
            "traffic": {"kind": source.kind, "label": source.label, "modelled": source.modelled},
            **(asdict(overall) if overall else {field.name: None for field in fields(Accuracy)} | {"count": 0}),
            "by_hour": [{"hour": hour, **asdict(each)} for hour, each in by_hour.items()],
            "legs": legs,
        }
        print(json.dumps(report))
        return
    if overall is None:
        raise InputError(f"No leg of {args.legs} can be compared with these travel times.")
    rows = [_row(clock(60 * hour), each) for hour, each in by_hour.items()]
    day.print_table([["Leaving", "Legs", "Error", "Bias", "Bias of the total"], *rows, _row("All", overall)])
    print(f"\nA leg is off by {overall.error_percent:.1f}% on average, or {overall.error_minutes:.1f} min.")
    print("A bias above 0 means that the predictions are too long.")
    print(f"{overall.count:,} of {len(file.legs):,} legs compared. Travel times: {source.label}.")


def _row(name: str, each: Accuracy) -> list[str]:
    biases = (f"{bias:+.1f}%" for bias in (each.bias_percent, each.total_bias_percent))
    return [name, f"{each.count:,}", f"{each.error_percent:.1f}%", *biases]


def _number(value: float) -> float | None:
    return value if isfinite(value) else None
