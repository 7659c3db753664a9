"""A program written against a released version still finds its names, parameters, flags and routes."""

from importlib import import_module
from itertools import takewhile

import pytest

from tests.ops.released.surface import FOLDER, find, interfaces, parameters, read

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
