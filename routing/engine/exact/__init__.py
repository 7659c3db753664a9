"""The best tour, with proof. docs/bounds.md tells how far that reaches."""

from routing.engine.exact.limits import MAX_CUSTOMERS
from routing.engine.exact.prove import exact, warm_up

__all__ = ["MAX_CUSTOMERS", "exact", "warm_up"]
