"""A program written against a released version still finds its names, parameters, flags and routes."""

import ast
from importlib import import_module
from itertools import takewhile
from pkgutil import resolve_name

import pytest

from routing.old_names import in_full
from routing.old_names.table import MOVED
from tests.ops.released.surface import FOLDER, ROOT, find, interfaces, parameters, read

LISTS = sorted(FOLDER.glob("*.tsv"))


def is_module(heading):
    return " " not in heading


def positional(written):
    return list(takewhile(lambda each: not each.startswith("*"), written))


def takes_the_old_calls(old, new):
    # A default may be added, but not changed.
    new = [name if (name := each.partition("=")[0]) in old else each for each in new]
    in_order = positional(new)[: len(positional(old))] == positional(old)
    return in_order and set(old) - {"*"} <= set(new) and all("=" in each or "*" in each for each in {*new} - {*old})


def faults(module, entries):
    import_module(module)
    for entry in entries:
        name, called, old = entry.removesuffix(")").partition("(")
        try:
            new = parameters(find(module, name))
        except AttributeError:
            yield f"{module}.{name} is gone"
            continue
        if not called:
            continue
        if new is None or not takes_the_old_calls(old.split("|") if old else [], new):
            yield f"{module}.{entry} now takes {new}"


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.stem)
def test_released_names_import_from_their_old_place_and_take_their_old_calls(path):
    modules = {heading: entries for heading, entries in read(path).items() if is_module(heading)}
    assert modules
    assert [fault for module, entries in modules.items() for fault in faults(module, entries)] == []


@pytest.mark.parametrize("path", LISTS, ids=lambda path: path.stem)
def test_released_flags_routes_api_fields_jobs_and_variables_are_still_there(path):
    now = interfaces()
    released = [
        (heading, each) for heading, entries in read(path).items() if not is_module(heading) for each in entries
    ]
    assert released
    assert [(heading, each) for heading, each in released if each not in now.get(heading, ())] == []


@pytest.mark.parametrize(
    ("new", "takes"),
    [
        ("a b=1 c=2", True),
        ("a=0 b=1 * c=2", True),
        ("a b=2", False),
        ("a c=2 b=1", False),
        ("a * b=1", False),
        ("a b=1 * c", False),
        ("x b=1", False),
    ],
)
def test_which_changes_of_parameters_keep_old_calls(new, takes):
    assert takes_the_old_calls(["a", "b=1"], new.split()) == takes


def test_an_old_name_is_the_very_thing_that_its_row_points_to():
    rows = {old: new for old, new in MOVED.items() if ":" in old}
    assert rows
    assert [old for old, new in rows.items() if resolve_name(in_full(old)) is not resolve_name(in_full(new))] == []


@pytest.mark.parametrize(
    "program",
    [
        "from routing.engine.timing import time_tour as found",
        "from routing.engine.timing import *; found = time_tour",
        "from routing.engine import timing; found = timing.time_tour",
        "import routing.engine.timing; found = routing.engine.timing.time_tour",
    ],
)
def test_every_form_of_import_finds_a_moved_name(program):
    names = {}
    exec(program, names)
    assert names["found"] is import_module("tdtsp").time_tour


def test_a_module_that_became_a_folder_has_its_old_names_and_its_new_files():
    from routing.services.lists import create_list, customers

    assert create_list.__module__ == "routing.services.lists.details"
    assert customers.__name__ == "routing.services.lists.customers"
    with pytest.raises(ImportError):
        from routing.services.lists import never_released  # noqa: F401


def is_old_import(module, name):
    short, file = module.removeprefix("routing."), ROOT / module.replace(".", "/") / name
    is_file = file.with_suffix(".py").exists() or (file / "__init__.py").exists()
    return f"{short}:{name}" in MOVED or (not is_file and (short in MOVED or f"{short}.{name}" in MOVED))


def test_the_source_itself_uses_no_old_name():
    folders = ("routing", "tdtsp", "tdtsp_web", "benchmarks")
    used = [
        f"{path.relative_to(ROOT)}: {node.module}.{each.name}"
        for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
        for each in node.names
        if is_old_import(node.module, each.name)
    ]
    assert used == []
