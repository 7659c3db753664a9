"""The `tdtsp` command."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from io import TextIOWrapper
from pkgutil import iter_modules

from routing.engine.errors import InputError
from tdtsp_web import commands


def main(argv: Sequence[str] | None = None) -> int:
    parser = ArgumentParser("tdtsp", description="The quickest tour for the traffic at the hours it will be driven.")
    parser.add_argument("--version", action="version", version=f"tdtsp {version('tdtsp')}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in iter_modules(commands.__path__):
        if register := getattr(import_module(f"{commands.__name__}.{module.name}"), "register", None):
            register(subparsers)
    if isinstance(sys.stdout, TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the tour.
        sys.stdout.reconfigure(errors="backslashreplace")
    args = parser.parse_args(argv)
    try:
        status = args.run(args) or 0
        sys.stdout.flush()
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has gone; Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
