"""A day's answer: the tours, and the customers that are on none."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Ints
from routing.engine.route.rank import Rank
from routing.engine.route.timing import Tour, time_tour
from routing.engine.route.unserved import Unserved, explain_unserved

Orders = Mapping[str, Sequence[int] | Ints]
"""By vehicle id, the indices of its customers as visited. A van that stays in may be missing."""


@dataclass(frozen=True)
class Locks:
    """What a search must keep of the plan that it starts from."""

    stops: frozenset[int] = frozenset()
    """These customers stay on their van, at any position."""
    vehicles: frozenset[str] = frozenset()
    """These vans keep their tour as it is."""


NO_LOCKS = Locks()


@dataclass(frozen=True)
class Plan:
    tours: tuple[Tour, ...]
    """One for each van that goes out."""
    unserved: tuple[Unserved, ...] = ()
    balanced: bool = False

    @property
    def minutes(self) -> float:
        return sum((tour.minutes for tour in self.tours), 0.0)

    @property
    def late_minutes(self) -> float:
        return sum((tour.late_minutes for tour in self.tours), 0.0)

    @property
    def rank(self) -> Rank:
        """Most served, by priority; least lateness; if balanced, the shortest longest tour; fewest minutes."""
        fixed = sum(tour.vehicle.fixed_minutes for tour in self.tours if tour.vehicle)
        longest = max((tour.minutes for tour in self.tours if self.balanced), default=0.0)
        return Rank.of(self.minutes + fixed, self.late_minutes, (each.priority for each in self.unserved), longest)

    @property
    def orders(self) -> dict[str, list[int]]:
        return {tour.vehicle.id if tour.vehicle else "van": tour.order.tolist() for tour in self.tours}

    @property
    def departures(self) -> dict[str, float]:
        return {van: float(tour.departure[0]) for van, tour in zip(self.orders, self.tours, strict=True)}


def time_plan(
    problem: Problem, orders: Orders, departures: Mapping[str, float] | None = None, *, locks: Locks = NO_LOCKS
) -> Plan:
    """Time each van's order, whether or not it keeps the rules. A customer in none of them is unserved."""
    if strangers := orders.keys() - {van.id for van in problem.vans}:
        raise InputError(f"{min(strangers)} is not a van of this day.")
    visits = Counter(int(stop) for order in orders.values() for stop in order)
    customers = problem.customer_indices.tolist()
    if visits.keys() - set(customers) or visits.total() > len(visits):
        raise InputError("A plan may visit only the day's customers, and each at most once.")
    if not problem.vehicles:
        return Plan((time_tour(problem, orders.get("van", ())),))
    tours = tuple(
        time_tour(problem, orders[van.id], van, (departures or {}).get(van.id))
        for van in problem.vehicles
        if len(orders.get(van.id, ()))
    )
    locked = {*locks.vehicles, *(van for van, order in orders.items() if not locks.stops.isdisjoint(order))}
    unserved = explain_unserved(problem, tours, [stop for stop in customers if stop not in visits], locked=locked)
    return Plan(tours, unserved, problem.balance)
