"""A day's answer: the tours, and the customers that are on none."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Ints
from routing.engine.route.costs import rates_in_minutes, rates_in_money
from routing.engine.route.rank import Rank
from routing.engine.route.timing import Tour, time_tour
from routing.engine.route.unserved import Unserved, explain_unserved

Orders = Mapping[str, Sequence[int] | Ints]
"""By vehicle id, the indices of its customers as visited, and that of its depot for each reload.

A van that stays in may be missing.
"""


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
    problem: Problem | None = field(default=None, repr=False, compare=False)
    """The day, for the steps of the ranking that the tours alone do not tell."""

    @property
    def minutes(self) -> float:
        return sum((tour.minutes for tour in self.tours), 0.0)

    @property
    def late_minutes(self) -> float:
        return sum((tour.late_minutes for tour in self.tours), 0.0)

    @property
    def cost(self) -> float:
        """In money."""
        return sum((tour.cost for tour in self.tours), 0.0)

    @property
    def kilometres(self) -> float | None:
        """None if the day's travel times have none."""
        known = [tour.kilometres for tour in self.tours if tour.kilometres is not None]
        return sum(known, 0.0) if len(known) == len(self.tours) else None

    @property
    def strangers(self) -> list[int]:
        """The customers who are off their usual van."""
        return [stop for tour in self.tours for stop in self._strangers_on(tour)]

    @property
    def rank(self) -> Rank:
        """docs/fleets.md tells the steps."""
        day, minutes, cost, lengths = self.problem, 0.0, 0.0, []
        for tour in self.tours:
            van, strangers = tour.vehicle, len(self._strangers_on(tour))
            if day and van:
                minutes += rates_in_minutes(day, van).of(tour.minutes, None, strangers)
                cost += rates_in_money(day, van).of(tour.minutes, tour.kilometres, strangers) * day.is_priced
            else:
                minutes += tour.minutes + (van.fixed_minutes if van else 0.0)
            lengths.append(tour.minutes + (day.keep_minutes * strangers if day else 0.0))
        priorities = (each.priority for each in self.unserved)
        if not (self.balanced and lengths):
            return Rank.of(minutes, self.late_minutes, priorities, cost=cost)
        doors = [set(day.doors[tour.customers].tolist()) for tour in self.tours] if day else []
        shared, (longest, *others) = sum(map(len, doors)) - len(set().union(*doors)), sorted(lengths, reverse=True)
        return Rank.of(minutes, self.late_minutes, priorities, longest, cost, shared, others)

    @property
    def orders(self) -> dict[str, list[int]]:
        return {tour.vehicle.id if tour.vehicle else "van": tour.order.tolist() for tour in self.tours}

    @property
    def departures(self) -> dict[str, float]:
        return {van: float(tour.departure[0]) for van, tour in zip(self.orders, self.tours, strict=True)}

    def _strangers_on(self, tour: Tour) -> list[int]:
        day, van = self.problem, tour.vehicle
        return [stop for stop in tour.customers.tolist() if day.is_stranger(stop, van)] if day and van else []


def time_plan(
    problem: Problem, orders: Orders, departures: Mapping[str, float] | None = None, *, locks: Locks = NO_LOCKS
) -> Plan:
    """Time each van's order, whether or not it keeps the rules. A customer in none of them is unserved."""
    left_out = check_orders(problem, orders)
    if not problem.vehicles:
        return Plan((time_tour(problem, orders.get("van", ())),))
    tours = tuple(
        time_tour(problem, orders[van.id], van, (departures or {}).get(van.id))
        for van in problem.vehicles
        if any(stop != problem.depot_of(van) for stop in orders.get(van.id, ()))
    )
    locked = {*locks.vehicles, *(van for van, order in orders.items() if not locks.stops.isdisjoint(order))}
    unserved = explain_unserved(problem, tours, left_out, locked=locked)
    return Plan(tours, unserved, problem.balance, problem)


def check_orders(problem: Problem, orders: Orders) -> list[int]:
    """Refuses other vans and places than the day's, and a second visit. Gives the customers who are in no order."""
    depots = {van.id: problem.depot_of(van) if problem.vehicles else None for van in problem.vans}
    if unknown := orders.keys() - depots.keys():
        raise InputError(f"{min(unknown)} is not a van of this day.")
    visits = Counter(int(stop) for van, order in orders.items() for stop in order if stop != depots[van])
    customers = problem.customer_indices.tolist()
    if visits.keys() - set(customers) or visits.total() > len(visits):
        raise InputError("A plan may visit only the day's customers, and each at most once.")
    return [stop for stop in customers if stop not in visits]
