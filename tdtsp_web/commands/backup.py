from argparse import Namespace
from pathlib import Path
from typing import Any

from tdtsp_web.commands.install_flags import add_data_flag, export_flags


def register(subparsers: Any) -> None:
    backup = subparsers.add_parser("backup", help="copy the data directory's database to a file, also while serving")
    restore = subparsers.add_parser("restore", help="put a backup in the data directory, also while serving")
    for parser in (backup, restore):
        parser.add_argument("file", metavar="FILE", type=Path)
        add_data_flag(parser)
    backup.set_defaults(run=run_backup)
    restore.set_defaults(run=run_restore)


def run_backup(args: Namespace) -> None:
    from tdtsp_web.launcher.backups import back_up

    export_flags(args)
    back_up(args.file)
    print(f"Wrote {args.file}.")


def run_restore(args: Namespace) -> None:
    from tdtsp_web.launcher.backups import restore

    export_flags(args)
    replaced = restore(args.file)
    print(f"Restored {args.file}." + (f" What it replaced is kept in {replaced}." if replaced else ""))
