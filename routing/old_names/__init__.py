"""Released names that have moved still import from their old place.

`table.py` says where each went. The other files hold thin wrappers for those that have lost their job.
"""

import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

from routing.old_names.table import MOVED


def in_full(name: str) -> str:
    """The table leaves out `routing.`, with which nearly all its names begin."""
    return name if name.startswith("tdtsp_web.") else f"routing.{name}"


def _by_old_module() -> dict[str, dict[str, str]]:
    """The new place of each name. That of the empty name is the new place of the module."""
    places: dict[str, dict[str, str]] = defaultdict(dict)
    for old, new in MOVED.items():
        module, _, name = old.partition(":")
        places[in_full(module)][name] = in_full(new)
    return dict(places)


_NEW_PLACES = _by_old_module()


def keep_old_imports() -> None:
    sys.meta_path.insert(0, _OldModules())


class _OldModules:
    """Finds the modules that have lost names, and stands in for those that are gone."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _NEW_PLACES:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder with nothing but a stale cache has no origin.
        if spec is None or spec.origin is None:
            return ModuleSpec(name, _GoneModule(name, ""), is_package=True)
        spec.loader = _ModuleWithOldNames(name, spec.origin)
        return spec


class _ModuleWithOldNames(SourceFileLoader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = partial(_look_up, module)
        return module


class _GoneModule(_ModuleWithOldNames):
    def exec_module(self, module: ModuleType) -> None:
        pass


def _look_up(module: ModuleType, name: str) -> Any:
    places = _NEW_PLACES[module.__name__]
    if name in places:
        return resolve_name(places[name])
    if name == "__all__":
        own = vars(import_module(places[""]) if "" in places else module)
        return [each for each in (*own, *places) if each and not each.startswith("_")]
    if "" in places and not name.startswith("_") and not _is_submodule(module, name):
        return getattr(import_module(places[""]), name)
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def _is_submodule(package: ModuleType, name: str) -> bool:
    """`from package import submodule` asks the package first, and only then looks for a file."""
    folders = vars(package).get("__path__", [])
    return f"{package.__name__}.{name}" in _NEW_PLACES or bool(PathFinder.find_spec(name, folders))
