"""What `solve`, `train` and `experiment` share: reading a day, and writing files and progress."""

import os
import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem
from routing.formats.values.clock_cell import parse_clock
from routing.traffic.source import Source, Travel
from tdtsp_web.commands.reading import read_bytes, read_places_file
from tdtsp_web.commands.reading_flags import add_reading_flags
from tdtsp_web.commands.traffic import add_traffic_flags, usable_places

if TYPE_CHECKING:
    from routing.engine.learning import EtaModel


def add_day_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--start", type=_clock, default="08:00", metavar="HH:MM", help="leave then (default 08:00)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="for everything random (default 0)")
    add_traffic_flags(parser)
    add_reading_flags(parser)


def read_day(
    path: Path, args: Namespace, known: Sequence[Place] = (), start: float | None = None, needs_depot: bool = True
) -> list[Place]:
    """The depot, then the rest. A file without a depot takes that of the `known` sites. `start` overrides --start."""
    places = read_places_file(path, args, known, args.start if start is None else start)
    if places and places[0].id == DEPOT:
        return places
    if known and known[0].id == DEPOT:
        return [known[0], *places]
    if places and not needs_depot:
        return places
    example = shlex.quote(places[0].name or places[0].id) if places else "ID"
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()) or not (answer := _ask_for_depot(path)):
        raise InputError(
            f"{path} has no depot. Say where the tour starts:\n"
            "    --depot LAT,LON  (a position)\n"
            f"    --depot {example}  (a row's id, name or address)\n"
            "    --depot ADDRESS  (with --roads, any address on the map)"
            + ("\nOr give every van a start or a depot." if getattr(args, "vehicles", None) else "")
        )
    args.read_depot = [answer]
    return read_day(path, args, known, start)


def _ask_for_depot(path: Path) -> str:
    print(f"{path} has no depot. Where does the tour start? Give LAT,LON, a row's id or an address:", file=sys.stderr)
    return sys.stdin.readline().strip()


def problem_from(args: Namespace, source: Source, places: Sequence[Place]) -> tuple[Problem, Travel]:
    places = usable_places(args, source, places)
    travel = source.travel(places, show_progress)
    warn(travel.warnings)
    return Problem(places, travel.times, args.start, source.fingerprint, distances=source.metres), travel


def read_model_file(path: Path | None) -> "EtaModel | None":
    from routing.formats.model_file import read_model

    return read_model(read_bytes(path), str(path)) if path else None


def check_writable(path: Path | None) -> None:
    """Called before long work, so that its result is not lost to a mistyped folder."""
    if path is None:
        return
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: permission denied.")


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None


def warn(warnings: Sequence[str]) -> None:
    clear_progress()
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def show_progress(done: float, message: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{done:4.0%} {message}", end="", file=sys.stderr, flush=True)


def clear_progress() -> None:
    if sys.stderr.isatty():
        print("\r\033[K", end="", file=sys.stderr, flush=True)


def print_table(rows: Sequence[Sequence[str]], left: int = 1) -> None:
    """The first `left` columns are words, and the rest figures."""
    # Control characters in a name would otherwise reach the terminal.
    cells = [["".join(c if c.isprintable() else " " for c in cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (cell.ljust(widths[k]) if k < left else cell.rjust(widths[k]) for k, cell in enumerate(row))
        print("  ".join(padded).rstrip())


def _clock(text: str) -> float:
    try:
        return parse_clock(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
