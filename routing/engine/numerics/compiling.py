"""Compiling with numba, with a disk cache that stays true after an upgrade."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
_ENGINE = Path(__file__).parents[1]

# The searches allocate nothing, so they can do without reference counts, which would cost more than their arithmetic.
# Functions that Python never calls need no wrapper, and wrappers are most of the compile time.
LEAN: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {**LEAN, "no_cpython_wrapper": True}
inner: Callable[..., Any] = njit(**_INNER)
inlined: Callable[..., Any] = njit(forceinline=True, **_INNER)
also_compiled: Callable[[Function], Function] = register_jitable(forceinline=True, **_INNER)
"""For a function that Python calls as it is, and that kernels inline."""


def kernel(*uses: str, **options: Any) -> Callable[[Function], Function]:
    """Compile for calls from Python.

    A kernel may use compiled code and constants of its own package, of `curves`, and of the engine's modules named in
    `uses`. Numba watches only the function's own file, and would run old code from the others. So the name that it
    caches under changes with them.
    """

    def compile_(function: Function) -> Function:
        folder = Path(function.__code__.co_filename).parent
        function.__qualname__ += "_" + _digest(folder, uses)
        try:
            return cast(Function, njit(**{"cache": True, "nogil": True, **options})(function))
        except RuntimeError as error:
            if "no locator available" not in str(error):
                raise
        _warn_of_no_cache()
        return cast(Function, njit(**{"nogil": True, **options, "cache": False})(function))

    return compile_


@cache
def _warn_of_no_cache() -> None:
    logging.getLogger(__name__).warning(
        "Compiled solvers cannot be kept, so each start compiles them again. Set NUMBA_CACHE_DIR to a writable folder."
    )


@cache
def _digest(package: Path, uses: tuple[str, ...] = ()) -> str:
    files = [
        *(file for name in ("curves", *uses) for file in sorted(_ENGINE.rglob(f"{name}.py"))),
        *sorted(package.glob("*.py")),
    ]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:8]
