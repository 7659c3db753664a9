MAX_CUSTOMERS = 2000
"""Memory grows with the square of the customers: at this size, hourly travel times for one day take 800 MB."""


def default_seconds(customers: int) -> float:
    """The time limit when the planner gives none: a second up to 100 customers, 30 seconds from 550."""
    return float(min(30, max(1, round((customers / 100) ** 2))))
