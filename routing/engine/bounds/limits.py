MAX_WALK_CUSTOMERS = 200
"""The walks keep every leg by time of day, in a table that grows with the cube of the customers."""
MAX_SET_CUSTOMERS = 62
"""The dynamic programme keeps a set of places in one 64-bit word."""
MAX_MEGABYTES = 1000
"""Working memory, besides the day's travel times."""


def room_for(bytes_each: int, percent: int) -> int:
    """How many entries fit in this part of the working memory. Tables that are alive together ask for under 100%."""
    return MAX_MEGABYTES * 10_000 * percent // bytes_each


def bound_seconds(customers: int) -> float:
    """The default time for a bound: 10 seconds, and from 67 customers more, up to 30 at 200."""
    return min(max(10.0, 0.15 * customers), 30.0)
