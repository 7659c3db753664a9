"""Reads what this version offers to programs."""

import argparse
import inspect
import re
from functools import cached_property
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from django.urls import get_resolver

import routing
from routing.api import api
from tdtsp_web import commands

FOLDER = Path(__file__).parent
ROOT = Path(routing.__file__).parents[1]


def read(path):
    """Each line is a heading and its entries, with tabs between."""
    return {heading: entries for heading, *entries in (line.split("\t") for line in path.read_text().splitlines())}


def find(module, name):
    """Raises AttributeError. A field that only instances have is None."""
    owner, _, member = name.partition(".")
    found = getattr(import_module(module), owner)
    if not member:
        return found
    declared = [*getattr(found, "base_fields", ()), *(k for c in found.__mro__ for k in inspect.get_annotations(c))]
    return getattr(found, member, None) if member in declared else getattr(found, member)


def parameters(thing):
    """As in a `def`, with `...` for a default that is no plain value. None if the project did not write them."""
    thing = getattr(thing, "py_func", thing)
    made_by = thing.__init__ if inspect.isclass(thing) and not hasattr(thing, "_fields") else thing
    if isinstance(thing, cached_property) or not callable(thing):
        return None
    if not (getattr(made_by, "__module__", None) or "").startswith(("routing", "tdtsp_web")):
        return None
    written = []
    for each in inspect.signature(thing).parameters.values():
        if each.kind == each.KEYWORD_ONLY and not any(earlier.startswith("*") for earlier in written):
            written.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        plain = each.default is None or type(each.default) in (bool, int, float, str)
        default = "" if each.default is each.empty else f"={each.default!r}" if plain else "=..."
        written.append(stars + each.name + default)
    return written


def entry(module, name):
    written = parameters(find(module, name))
    return name if written is None else f"{name}({'|'.join(written)})"


def interfaces():
    """Everything but Python's names: commands, routes, the API, kinds of job and variables."""
    parser = argparse.ArgumentParser("tdtsp")
    subparsers = parser.add_subparsers()
    for module in iter_modules(commands.__path__):
        if register := getattr(import_module(f"{commands.__name__}.{module.name}"), "register", None):
            register(subparsers)
    schema = api.get_openapi_schema()
    source = "".join(path.read_text() for path in sorted(ROOT.glob("tdtsp_web/**/*.py")))
    return {
        **dict(_flags(parser)),
        "page routes": [route for route in _routes(get_resolver().url_patterns) if not route.startswith("/api/")],
        "API operations": [
            f"{method} {path} {operation['operationId']}{detail}"
            for path, operations in schema["paths"].items()
            for method, operation in operations.items()
            for detail in [f" {status}" for status in operation["responses"]]
            + [f" ?{each['name']}" for each in operation["parameters"] if each["in"] == "query"]
        ],
        **{f"API {name}": list(each.get("properties", ())) for name, each in schema["components"]["schemas"].items()},
        "job kinds": re.findall(r'handler\("(.+?)"', (ROOT / "routing/tasks.py").read_text()),
        "environment variables": sorted(set(re.findall(r'"(TDTSP_\w+)"', source))),
    }


def _flags(parser):
    flags = []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from _flags(command)
        else:
            names = action.option_strings or [action.dest]
            flags += [*names, *(f"{names[0]}={choice}" for choice in action.choices or ())]
    yield f"command {parser.prog}", flags


def _routes(patterns, prefix="/"):
    for each in patterns:
        if hasattr(each, "url_patterns"):
            yield from _routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield f"{prefix}{each.pattern} {each.name}"
