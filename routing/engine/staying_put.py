"""Going on from an earlier plan, so that a small change stays small."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from routing.engine.model.problem import Problem


def keeping(problem: Problem, earlier: Mapping[str, Sequence[str]]) -> tuple[Problem, dict[str, list[int]]]:
    """The day with each customer's earlier van as its usual one, and the orders for a search to start from.

    `earlier` has the ids of each van's stops. Vans and customers that the day no longer has are passed over.
    """
    waiting = {problem.places[k].id: k for k in problem.customer_indices.tolist()}
    places, orders = list(problem.places), dict[str, list[int]]()
    for van in problem.vehicles:
        order, depot = list[int](), problem.depot_of(van)
        for name in earlier.get(van.id, ()):
            if name in waiting:
                order.append(stop := waiting.pop(name))
                places[stop] = replace(places[stop], usual_vehicle=van.id)
            elif problem.index.get(name) == depot and order and order[-1] != depot:
                order.append(depot)
        if order:
            orders[van.id] = order[:-1] if order[-1] == depot else order
    return problem.changed(places=places), orders
