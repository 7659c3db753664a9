"""How the search's functions are compiled."""

from collections.abc import Callable
from typing import Any

from routing.engine.compiling import LEAN, inlined, inner, kernel
from routing.engine.random_numbers import Generator as Dice
from routing.engine.random_numbers import below, uniform

__all__ = ["Dice", "below", "entry", "inlined", "inner", "uniform"]

entry: Callable[..., Any] = kernel("pieces", "random_numbers", **LEAN)
