"""How the search's functions are compiled."""

from collections.abc import Callable
from typing import Any

from routing.engine.numerics.compiling import LEAN, inlined, inner, kernel
from routing.engine.numerics.random_numbers import Generator, below, uniform

__all__ = ["Generator", "below", "entry", "inlined", "inner", "uniform"]

entry: Callable[..., Any] = kernel("pieces", "random_numbers", **LEAN)
