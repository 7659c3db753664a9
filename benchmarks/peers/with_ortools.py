"""OR-Tools routing with guided local search. It takes no seed."""

from collections.abc import Callable

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.peers.fixed_day import fixed_day
from routing.engine.model.problem import Problem

LATE_PENALTY = 100


def prepare(problem: Problem, seconds: float, seed: int) -> Callable[[], list[int]]:
    day = fixed_day(problem)
    manager = pywrapcp.RoutingIndexManager(problem.size, 1, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(day.matrix.tolist()))
    if day.has_windows:
        onward = day.matrix + np.array([0, *day.service[1:]])[:, None]
        model.AddDimension(model.RegisterTransitMatrix(onward.tolist()), day.horizon, day.horizon, True, "time")
        clock = model.GetDimensionOrDie("time")
        clock.SetSpanCostCoefficientForAllVehicles(1)
        for place in range(problem.size):
            index = manager.NodeToIndex(place) if place else model.End(0)
            clock.CumulVar(index).SetMin(day.opens[place])
            clock.SetCumulVarSoftUpperBound(index, day.closes[place], LATE_PENALTY)
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))

    def run() -> list[int]:
        solution, order, index = model.SolveWithParameters(parameters), [], model.Start(0)
        while solution and not model.IsEnd(index := solution.Value(model.NextVar(index))):
            order.append(manager.IndexToNode(index))
        return order

    return run
