"""The fitting LP as the paper states it, variable for variable. It is the oracle for the fast fit."""

from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pulp

from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.solvers import Watch, new_highs, run_highs
from routing.engine.paper.trips import Trips


def state_lp(trips: Trips, watch: Watch) -> tuple[pulp.LpProblem, list[pulp.LpVariable]]:
    """The LP and its speed variables. Raises `TimeoutError` when time runs out."""
    program = pulp.LpProblem("fit_speeds", pulp.LpMinimize)
    times, ends = trips.times.tolist(), [*trips.times[1:].tolist(), np.inf]
    y = [program.add_variable(f"y_{h}", lowBound=trips.least_speed) for h in range(len(times))]
    deviation = []
    for arc, (i, j) in enumerate(permutations(range(trips.size), 2)):
        if not watch.left():
            raise TimeoutError
        x_min, x_max = (
            program.add_variable(f"xmin_{i}_{j}", lowBound=0),
            program.add_variable(f"xmax_{i}_{j}", lowBound=0),
        )
        deviation += [(x_max, 1.0), (x_min, -1.0)]
        own = slice(trips.offsets[arc], trips.offsets[arc + 1])
        for k, arrival in zip(trips.period[own].tolist(), trips.end[own].tolist(), strict=True):
            x = program.add_variable(f"x_{i}_{j}_{k}", lowBound=0)
            length, h = [(x, -1.0)], k
            while h < len(times) and times[h] < arrival:
                length.append((y[h], min(ends[h], arrival) - times[h]))
                h += 1
            program += pulp.LpAffineExpression.from_list(length) == 0, f"length_{i}_{j}_{k}"
            program += x_min <= x, f"least_{i}_{j}_{k}"
            program += x_max >= x, f"most_{i}_{j}_{k}"
    program.setObjective(pulp.LpAffineExpression.from_list(deviation))
    return program, y


def lp_file(trips: Trips, watch: Watch) -> str:
    with TemporaryDirectory() as folder:
        path = Path(folder, "fit.lp")
        state_lp(trips, watch)[0].writeLP(str(path))
        return path.read_text()


def literal_fit(trips: Trips, watch: Watch) -> tuple[Floats, bool]:
    """The speeds, and whether they are optimal. Out of time, they are all ρ."""
    try:
        return solve_lp(*state_lp(trips, watch), watch), True
    except TimeoutError:
        return np.full(len(trips.times), trips.least_speed), False


def solve_lp(program: pulp.LpProblem, wanted: list[pulp.LpVariable], watch: Watch) -> Floats:
    """Hands the model to HiGHS in one piece: PuLP's own driver goes row by row, and cannot be cancelled."""
    starts, indices, values, lower, upper = [], list[int](), [], [], []
    for row, constraint in enumerate(program.constraints()):
        if row % 5000 == 0 and not watch.left():
            raise TimeoutError
        starts.append(len(indices))
        for variable, value in constraint.items():
            indices.append(variable.id)
            values.append(value)
        lower.append(-np.inf if constraint.sense == pulp.LpConstraintLE else -constraint.constant)
        upper.append(np.inf if constraint.sense == pulp.LpConstraintGE else -constraint.constant)

    count = program.numVariables()
    least, costs = np.zeros(count), np.zeros(count)
    for variable in program.variables():
        least[variable.id] = variable.lowBound
    for variable, cost in program.objective.items() if program.objective else ():
        costs[variable.id] = cost

    highs = new_highs()
    highs.setOptionValue("solver", "ipm")
    highs.addVars(count, least, np.full(count, np.inf))
    highs.changeColsCost(count, np.arange(count, dtype=np.int32), costs)
    matrix = np.array(starts, np.int32), np.array(indices, np.int32), np.array(values, float)
    highs.addRows(len(starts), np.array(lower, float), np.array(upper, float), len(indices), *matrix)
    if not run_highs(highs, watch):
        raise TimeoutError
    return np.array(highs.getSolution().col_value)[[variable.id for variable in wanted]]
