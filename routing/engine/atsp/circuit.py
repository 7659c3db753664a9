"""CP-SAT's circuit constraint on a subset of the arcs."""

import numpy as np

from routing.engine.atsp.incumbent import cycle_cost
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.solvers import Watch

# The known cycle's cost in CP-SAT's whole units.
UNITS = 1e11


def best_circuit(costs: Floats, allowed: Bools, known: Ints, watch: Watch) -> tuple[Ints, float]:
    """The best cycle over the allowed arcs and those of `known`, and a bound on every such cycle."""
    from ortools.sat.python import cp_model

    size = len(costs)
    successor = np.empty(size, np.int64)
    successor[known] = np.roll(known, -1)
    allowed = allowed.copy()
    allowed[np.arange(size), successor] = True
    least = np.where(allowed, costs, np.inf).min(axis=1)
    extra = costs - least[:, None]
    known_extra = cycle_cost(extra, known)
    if known_extra <= 0:
        return known, float(least.sum())
    origins, targets = np.nonzero(allowed & (extra <= known_extra))
    # Rounding down keeps CP-SAT's bound valid for the true costs.
    units = np.floor(extra[origins, targets] / known_extra * UNITS).astype(np.int64)

    model = cp_model.CpModel()
    arcs = []
    for count, (origin, target) in enumerate(zip(origins.tolist(), targets.tolist(), strict=True)):
        if count % 2000 == 0 and not watch.left():
            return known, float(least.sum())
        used = model.new_bool_var("")
        model.add_hint(used, bool(successor[origin] == target))
        arcs.append((origin, target, used))
    model.add_circuit(arcs)
    model.minimize(cp_model.LinearExpr.weighted_sum([used for _, _, used in arcs], units.tolist()))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    # Reduced costs have already removed the useless arcs, so presolve would only take time.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.catch_sigint_signal = False
    solver.parameters.max_time_in_seconds = watch.left()
    status = watch.run(lambda: solver.solve(model), solver.stop_search)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return known, float(least.sum())

    following = {origin: target for origin, target, used in arcs if solver.boolean_value(used)}
    found = np.zeros(size, np.int64)
    for k in range(1, size):
        found[k] = following[found[k - 1]]
    bound = least.sum() + solver.best_objective_bound / UNITS * known_extra
    return min(known, found, key=lambda cycle: cycle_cost(costs, cycle)), float(bound)
