"""Time-dependent local search. docs/search.md tells how it works."""

from routing.engine.search.fixed_matrix import fixed_matrix_day, fixed_matrix_tour
from routing.engine.search.limits import MAX_CUSTOMERS, default_seconds
from routing.engine.search.run import quick_tour, search, warm_up

__all__ = [
    "MAX_CUSTOMERS",
    "default_seconds",
    "fixed_matrix_day",
    "fixed_matrix_tour",
    "quick_tour",
    "search",
    "warm_up",
]
