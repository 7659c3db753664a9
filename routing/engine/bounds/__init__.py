"""Lower bounds on a day's minutes. docs/bounds.md tells why they hold."""

from routing.engine.bounds.best import Bound, lower_bound, warm_up
from routing.engine.bounds.limits import bound_seconds

__all__ = ["Bound", "bound_seconds", "lower_bound", "warm_up"]
