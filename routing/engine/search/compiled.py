"""How the search's inner functions are compiled, and their random numbers."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

# The search allocates nothing, so it can do without reference counts, which would cost more than its arithmetic.
# Functions that Python never calls need no wrapper, and wrappers are most of the compile time.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
inner: Callable[..., Any] = njit(**_INNER_OPTIONS)
inlined: Callable[..., Any] = njit(forceinline=True, **_INNER_OPTIONS)

Dice = NDArray[np.uint64]
"""The one-word state of a linear congruential generator: each search has its own, and a draw is one multiplication."""


def entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile for calls from Python, cached under a name that changes with any file of this package.

    Numba itself watches only the function's own file, and after an upgrade would run old code from the others.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:8]
    return njit(cache=True, **_OPTIONS)(function)


@inlined
def uniform(dice: Dice) -> float:
    """From 0 up to, but not including, 1."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(dice[0] >> np.uint64(11)) * 2.0**-53


@inlined
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)
