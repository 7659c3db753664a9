from argparse import Namespace
from typing import Any

from routing.engine.errors import InputError
from tdtsp_web.commands.install_flags import add_data_flag, export_flags

QUEUES = ["runs", "background"]


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser("worker", help="run Celery workers alone, for a team's own database and broker")
    parser.add_argument("--queue", choices=QUEUES, help="take only planners' runs, or only background work")
    parser.add_argument("--slots", metavar="N", type=int, help="how many jobs of each queue to run at once")
    parser.add_argument("--check", action="store_true", help="only say whether a worker on this machine is alive")
    add_data_flag(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> int | None:
    from tdtsp_web.launcher.installs import work

    if args.slots is not None and args.slots < 1:
        raise InputError("--slots must be at least 1.")
    export_flags(args)
    if args.check:
        return _check()
    work([args.queue] if args.queue else QUEUES, args.slots)
    return None


def _check() -> int:
    import socket

    from tdtsp_web.launcher.database import is_migrated, set_up_django

    set_up_django()
    from routing.jobs.liveness import live_workers

    alive = is_migrated() and live_workers().filter(name__contains=f"/{socket.gethostname()}/").exists()
    print("A worker on this machine is alive." if alive else "No worker on this machine is alive.")
    return 0 if alive else 1
