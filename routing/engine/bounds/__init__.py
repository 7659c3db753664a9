"""Lower bounds on a day's minutes. docs/bounds.md tells why they hold."""

from routing.engine.bounds.best import Bound, lower_bound, warm_up
from routing.engine.bounds.limits import MAX_CUSTOMERS, bound_seconds

__all__ = ["MAX_CUSTOMERS", "Bound", "bound_seconds", "lower_bound", "warm_up"]
