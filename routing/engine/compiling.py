"""Compiling with numba, with a disk cache that stays true after an upgrade."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])
_CURVES = Path(__file__).with_name("curves.py")


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Compile for calls from Python. A kernel may use compiled code and constants of its own package and of `curves`.

    Numba watches only the function's own file, and would run old code from the others. So the name that it caches
    under changes with them.
    """

    def compile_(function: Function) -> Function:
        file = Path(function.__code__.co_filename)
        function.__qualname__ += "_" + _digest(None if file.parent == _CURVES.parent else file.parent)
        return cast(Function, njit(**{"cache": True, "nogil": True, **options})(function))

    return compile_


@cache
def _digest(package: Path | None) -> str:
    files = [_CURVES, *(sorted(package.glob("*.py")) if package else ())]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:8]
