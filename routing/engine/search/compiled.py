"""How the search's inner functions are compiled, and their random numbers."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from routing.engine.compiling import kernel

# The search allocates nothing, so it can do without reference counts, which would cost more than its arithmetic.
# Functions that Python never calls need no wrapper, and wrappers are most of the compile time.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER_OPTIONS: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
inner: Callable[..., Any] = njit(**_INNER_OPTIONS)
inlined: Callable[..., Any] = njit(forceinline=True, **_INNER_OPTIONS)
entry: Callable[..., Any] = kernel(**_OPTIONS)

Dice = NDArray[np.uint64]
"""The one-word state of a linear congruential generator: each search has its own, and a draw is one multiplication."""


@inlined
def uniform(dice: Dice) -> float:
    """From 0 up to, but not including, 1."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(dice[0] >> np.uint64(11)) * 2.0**-53


@inlined
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)
