MAX_CUSTOMERS = 2000
MAX_WALK_CUSTOMERS = 200
"""Past this, a table of every leg by time of day is too coarse to add to the path-ranking bound."""
MAX_SET_CUSTOMERS = 62
"""The dynamic programme keeps a set of places in one 64-bit word."""
MAX_MEGABYTES = 1000
"""Working memory, besides the day's travel times."""


def bound_seconds(customers: int) -> float:
    """The default time for a bound: 10 seconds, and from 67 customers more, up to 30 at 200."""
    return min(max(10.0, 0.15 * customers), 30.0)
