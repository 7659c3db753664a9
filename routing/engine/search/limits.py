MAX_CUSTOMERS = 2000
"""Memory grows with the square of the customers: at this size, hourly travel times for one day take 800 MB."""


def default_seconds(customers: int) -> float:
    """The time limit when the planner gives none: a moment for a handful, a second for a usual day, at most 30."""
    if customers <= 7:
        return 0.1
    return float(min(30, max(1, round((customers / 100) ** 2))))
