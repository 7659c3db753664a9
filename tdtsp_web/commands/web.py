from argparse import Namespace
from typing import Any

from tdtsp_web.commands.install_flags import add_address_flags, add_data_flag, export_flags


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser("web", help="run the web server alone, for a team's own database and broker")
    add_address_flags(parser)
    add_data_flag(parser)
    parser.add_argument("--demo", action="store_true", help="add the demo cities if there is no city yet")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from tdtsp_web.launcher.installs import web

    export_flags(args)
    web(demo=args.demo)
