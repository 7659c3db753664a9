"""The `tdtsp` command."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from importlib.metadata import version
from io import TextIOWrapper
from pkgutil import iter_modules
from typing import Any

from routing.engine.errors import InputError
from tdtsp_web import commands


def main(argv: Sequence[str] | None = None) -> int:
    parser = ArgumentParser("tdtsp", description="The quickest tour for the traffic at the hours it will be driven.")
    parser.add_argument("--version", action="version", version=f"tdtsp {version('tdtsp')}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    argv = sys.argv[1:] if argv is None else argv
    names = [module.name for module in iter_modules(commands.__path__)]
    # Only the command that is asked for is imported, or a server would hold the solvers for as long as it runs.
    for register in _registrars(name for name in argv[:1] if name in names) or _registrars(names):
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


def _registrars(names: Iterable[str]) -> list[Callable[[Any], None]]:
    """Modules without `register` are the commands' helpers."""
    modules = [import_module(f"{commands.__name__}.{name}") for name in names]
    return [module.register for module in modules if hasattr(module, "register")]
