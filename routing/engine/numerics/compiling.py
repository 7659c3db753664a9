"""Compiling with numba, with a disk cache that stays true after an upgrade."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
_ENGINE = Path(__file__).parents[1]


class _OnlyLinked(JITCodeLibrary):
    """For a function that only kernels call. It is optimised and turned into machine code as a part of those.

    Numba would also do both for the function alone, with all that it calls, and so again at every level of calls.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
        for function in self._final_module.functions:
            # A copy at every call would only lengthen the compiling.
            own = not function.is_declaration and function.linkage.name == "external"
            if own and b"alwaysinline" not in b" ".join(function.attributes):
                function.add_function_attribute("noinline")
        self._get_module_for_linking()
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()


class _InnerCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _OnlyLinked(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


# The searches allocate nothing, so they can do without reference counts, which would cost more than their arithmetic.
# Functions that Python never calls need no wrapper, and wrappers are most of the compile time.
LEAN: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {**LEAN, "no_cpython_wrapper": True}
inner: Callable[..., Any] = njit(pipeline_class=_InnerCompiler, forceinline=False, **_INNER)
inlined: Callable[..., Any] = njit(pipeline_class=_InnerCompiler, forceinline=True, **_INNER)
also_compiled: Callable[[Function], Function] = register_jitable(forceinline=True, **_INNER)
"""For a function that Python calls as it is, and that kernels inline."""
typed: Callable[[Any], int] = cast(Any, np.int64)
"""Numba compiles a function once more for each other type of integer that it is given, and for each literal."""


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
