import os
from argparse import Namespace
from typing import Any

from tdtsp_web import environment
from tdtsp_web.commands.install_flags import add_address_flags, add_data_flag, export_flags


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser("serve", help="run the dashboard, with its broker and workers")
    add_address_flags(parser)
    add_data_flag(parser)
    parser.add_argument("--no-demo", action="store_true", help="start a new data directory without the demo cities")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from tdtsp_web.launcher.installs import serve

    export_flags(args)
    # An all-in-one install seldom has an HTTPS proxy in front of it.
    os.environ["TDTSP_HTTPS"] = environment.text("TDTSP_HTTPS", "0")
    serve(demo=not args.no_demo)
