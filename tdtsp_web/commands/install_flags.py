"""Flags that stand for TDTSP_* variables. They are put in the environment, where every child process finds them."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path


def add_data_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--data-dir", metavar="DIR", help="where the database and the secret key are kept")


def add_address_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--host", help="the address to listen on (127.0.0.1); any other requires sign-in")
    parser.add_argument("--port", metavar="N", type=int, help="the port to listen on (8000); 0 picks a free one")


def export_flags(args: Namespace) -> None:
    if args.data_dir is not None:
        os.environ["TDTSP_DATA_DIR"] = str(Path(args.data_dir).expanduser().resolve())
    for name in ("host", "port"):
        if (value := getattr(args, name, None)) is not None:
            os.environ[f"TDTSP_{name.upper()}"] = str(value)
