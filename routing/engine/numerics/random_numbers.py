"""Random numbers for the compiled searches."""

import numpy as np
from numpy.typing import NDArray

from routing.engine.numerics.compiling import inlined

Generator = NDArray[np.uint64]
"""The one-word state of a linear congruential generator: each search has its own, and a draw is one multiplication."""


@inlined
def uniform(generator: Generator) -> float:
    """From 0 up to, but not including, 1."""
    generator[0] = generator[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(generator[0] >> np.uint64(11)) * 2.0**-53


@inlined
def below(generator: Generator, count: int) -> int:
    return int(uniform(generator) * count)
