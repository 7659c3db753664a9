"""Locks, as rules that the search keeps anyway."""

from dataclasses import replace

from routing.engine.errors import InputError
from routing.engine.model.problem import Problem
from routing.engine.route.plan import Locks, Orders, time_plan
from routing.engine.route.rules import broken_rules, is_for


def with_locks(problem: Problem, orders: Orders, locks: Locks) -> Problem:
    """The same day, with each locked stop pinned to its van and ahead of every other customer."""
    first = max(place.priority for place in problem.places) + 1
    places = list(problem.places)
    for tour in time_plan(problem, orders).tours:
        if (van := tour.vehicle) is None:
            raise InputError("Only a plan for named vans can have locks.")
        if van.id in locks.vehicles and (broken := broken_rules(problem, tour)):
            raise InputError(f"{van.id} cannot be locked as it is: {broken[0]}")
        for stop in tour.order.tolist():
            if van.id in locks.vehicles or stop in locks.stops:
                if not is_for(places[stop], van):
                    raise InputError(
                        f"{places[stop].id} cannot be locked on {van.id}: it must go on {places[stop].vehicle}."
                    )
                places[stop] = replace(places[stop], vehicle=van.id, priority=first)
    return problem.changed(places=places)
