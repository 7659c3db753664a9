"""The methods by name, and how many customers each takes."""

from dataclasses import dataclass

from routing.engine.errors import InputError, TooLargeError
from routing.engine.model.vehicle import check_fleet_size


@dataclass(frozen=True)
class Method:
    label: str
    summary: str
    needs_model: bool = False
    solves: bool = True
    """False where an order is only timed."""
    one_van: bool = True
    """False where it also plans for several vans."""


METHODS = {
    "search": Method("Search", "Looks for the quickest tour in the traffic of each hour.", one_van=False),
    "htsp": Method("HTSP", "The paper's baseline: plans on each leg's worst time of the day."),
    "pl-htsp": Method("PL-HTSP", "The paper's method, with one speed curve fitted to the whole tour."),
    "mlpl-htsp": Method("MLPL-HTSP", "The paper's method, fitted around learned arrival times.", needs_model=True),
    "mlpl-htsp+search": Method("MLPL-HTSP + search", "Searches on from the MLPL-HTSP tour.", needs_model=True),
    "exact": Method("Exact", "Proves the best tour, up to about 20 customers."),
    "fixed-matrix": Method("Fixed matrix", "Ignores the hour: searches on each leg's mean time.", one_van=False),
    "file-order": Method("Order in the file", "The customers as they were listed.", solves=False),
    "manual": Method("Adjusted", "An order that the planner chose.", solves=False, one_van=False),
}
SOLVING_METHODS = tuple(name for name, method in METHODS.items() if method.solves)


def max_customers(method: str, fit: str = "fast") -> int:
    # Imported here so that naming the methods loads no solver.
    if "htsp" in method:
        from routing.engine.paper.limits import MAX_CUSTOMERS as PAPER_LIMITS

        limit = PAPER_LIMITS[method.removesuffix("+search")]
        return min(limit, PAPER_LIMITS["literal"]) if fit == "literal" and method != "htsp" else limit
    from routing.engine.search.limits import MAX_CUSTOMERS

    return MAX_CUSTOMERS


def check_size(method: str, customers: int, fit: str = "fast", vans: int = 1) -> None:
    """Refuse a day that is too large for the method, before any work is spent on its travel times."""
    check_fleet_size(vans)
    if vans > 1 and METHODS[method].one_van:
        raise InputError(
            f"{METHODS[method].label} is for one van, not {vans:,}. Use search, "
            "then take any van's tour as a day of its own."
        )
    limit = max_customers(method, fit)
    if customers <= limit:
        return
    most = max_customers("search")
    if customers <= max_customers(method):
        advice = "Use the fast fit instead of the literal one."
    elif customers <= most:
        advice = f"Use search, which takes up to {most:,}."
    else:
        advice = f"Split the list into parts of at most {most:,} and use search."
    raise TooLargeError(f"{METHODS[method].label} takes up to {limit:,} customers, not {customers:,}. {advice}")
