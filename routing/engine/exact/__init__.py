"""The best tour, with proof. docs/bounds.md tells how far that reaches."""

from routing.engine.bounds import warm_up
from routing.engine.exact.prove import exact

__all__ = ["exact", "warm_up"]
