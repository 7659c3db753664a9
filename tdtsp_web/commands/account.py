import getpass
import sys
from argparse import Namespace
from typing import TYPE_CHECKING, Any

from routing.engine.errors import InputError
from tdtsp_web.commands.install_flags import add_data_flag, export_flags

if TYPE_CHECKING:
    from django.contrib.auth.models import User
    from django.forms import BaseForm


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser("account", help="add an account, set its password, or make it an API token")
    actions = parser.add_subparsers(dest="action", required=True)
    add = actions.add_parser("add", help="add an account; asks for the password, or reads it from standard input")
    password = actions.add_parser("password", help="set an account's password and lift its log-in block")
    token = actions.add_parser("token", help="print a new API token for an account")
    for action in (add, password, token):
        action.add_argument("name", metavar="NAME")
        add_data_flag(action)
    roles = ["admin", "planner", "read-only"]
    add.add_argument("--role", choices=roles, help="admin for the first account, planner for later ones")
    token.add_argument("--label", default="command line", help="what the token is for")
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    from tdtsp_web.launcher.database import migrate, set_up_django

    export_flags(args)
    set_up_django()
    migrate()
    {"add": _add, "password": _set_password, "token": _make_token}[args.action](args)


def _add(args: Namespace) -> None:
    from django.contrib.auth.models import User

    from routing.forms.access import NewAccountForm

    role = args.role or ("planner" if User.objects.exists() else "admin")
    form = NewAccountForm({"username": args.name, "role": role, **_ask_password("password")})
    _require_valid(form)
    form.save()
    print(f"Added {args.name}, with the role {role}.")


def _set_password(args: Namespace) -> None:
    from django.contrib.auth.forms import SetPasswordForm

    from routing.access.throttle import forgive

    form = SetPasswordForm(_account(args.name), _ask_password("new_password"))
    _require_valid(form)
    form.save()
    forgive(args.name)
    print(f"Set the password of {args.name}.")


def _make_token(args: Namespace) -> None:
    from routing.access.tokens import issue_token
    from routing.forms.access import TokenForm

    _require_valid(TokenForm({"name": args.label}))
    print(issue_token(_account(args.name), args.label))


def _account(name: str) -> "User":
    from django.contrib.auth.models import User

    if (user := User.objects.filter(username=name).first()) is None:
        raise InputError(f"There is no account named {name}.")
    return user


def _ask_password(field: str) -> dict[str, str]:
    if sys.stdin.isatty():
        return {f"{field}1": getpass.getpass("Password: "), f"{field}2": getpass.getpass("Password again: ")}
    if not (password := sys.stdin.readline().rstrip("\r\n")):
        raise InputError("Give the password on standard input, or run this in a terminal.")
    return {f"{field}1": password, f"{field}2": password}


def _require_valid(form: "BaseForm") -> None:
    if not form.is_valid():
        raise InputError(" ".join(str(message) for messages in form.errors.values() for message in messages))
