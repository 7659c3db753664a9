import json
from argparse import Namespace
from pathlib import Path
from typing import Any

from routing.engine.errors import InputError
from routing.formats.findings import rows_named
from routing.traffic.learned.stored import correction_to_json
from tdtsp_web.commands import day
from tdtsp_web.commands.driven import add_legs_flags, timed_legs


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "learn",
        help="learn a correction from driven legs",
        description="Fit a correction of the travel times to legs that were driven, for --learned. Needs no server.",
    )
    add_legs_flags(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="the file to write")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from routing.traffic.learned.learning import learn

    if args.learned:
        raise InputError("A correction is learned for the travel times as they are. Leave out --learned.")
    day.check_writable(args.out)
    if args.out.resolve() == args.legs.resolve():
        raise InputError(f"--out would overwrite the legs in {args.legs}. Name another file.")
    file, source, timed = timed_legs(args)
    learned = learn(timed, source.fingerprint, day.show_progress)
    day.clear_progress()
    day.write_file(args.out, json.dumps(correction_to_json(learned.correction)).encode())
    print(f"Learned from {learned.correction.legs:,} of {len(file.legs):,} legs. Travel times: {source.label}.")
    if learned.odd:
        rows = rows_named([file.rows[k] for k in learned.odd])
        print(f"Set aside as no plain drive, such as a forgotten tap or a long stop: {rows}.")
    print(learned.verdict)
    print(f"Saved as {args.out}. Plan with the same travel times and --learned.")
