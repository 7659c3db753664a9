MAX_CUSTOMERS = 2000
MAX_WALK_CUSTOMERS = 200
"""Past this, a table of every leg by time of day is too coarse to add to the path-ranking bound."""
MAX_SET_CUSTOMERS = 62
"""The dynamic programme keeps a set of places in one 64-bit word."""
MAX_MEGABYTES = 1000
"""Working memory, besides the day's travel times."""
