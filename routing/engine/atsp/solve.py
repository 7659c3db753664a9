"""The subtour LP and a good tour rule out most arcs; CP-SAT settles the rest."""

from dataclasses import dataclass

import numpy as np

from routing.engine import search
from routing.engine.atsp.circuit import best_circuit
from routing.engine.atsp.incumbent import cycle_cost, good_cycle, greedy_cycle
from routing.engine.atsp.relaxation import relax
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.solvers import Watch
from routing.engine.progress import Progress, quiet

# A tour within this share of the bound is proven.
TOLERANCE = 1e-7
# Summing in floating point must not lift a bound above the optimum.
ROUNDING = 1e-11
FIRST_ARCS_PER_PLACE = 12


@dataclass(frozen=True)
class AtspResult:
    order: Ints
    """Every place but 0, as visited."""
    cost: float
    bound: float
    """No tour costs less, also when time ran out."""
    proven: bool


def solve_atsp(costs: Floats, *, seconds: float, progress: Progress = quiet) -> AtspResult:
    """The cheapest tour from place 0, or the best found in `seconds`. Costs are finite; the diagonal is ignored."""
    watch = Watch(seconds, progress, "Solving the fixed-cost tour")
    costs = np.array(costs, np.float64, order="C")
    np.fill_diagonal(costs, 0.0)
    if not np.isfinite(costs).all():
        raise ValueError("ATSP costs must be finite.")
    if len(costs) <= 2:
        return AtspResult(np.arange(1, len(costs)), float(costs.sum()), float(costs.sum()), True)

    cycle = greedy_cycle(costs)
    relaxed = relax(costs, cycle, watch.share(0.6))
    cycle = good_cycle(costs, relaxed, cycle, watch.share(0.5))
    scale = cycle_cost(np.abs(costs), cycle)
    bound, arcs = relaxed.bound, FIRST_ARCS_PER_PLACE * len(costs)
    ranked = np.sort(relaxed.reduced, axis=None)
    while cycle_cost(costs, cycle) - bound > TOLERANCE * scale and watch.left():
        # A tour with an arc costs at least the LP's bound plus that arc's reduced cost.
        gap = cycle_cost(costs, cycle) - relaxed.bound
        reach = min(gap, ranked[min(arcs, len(ranked) - 1)])
        cycle, bound_within = best_circuit(costs, relaxed.reduced <= reach, cycle, watch)
        bound = max(bound, min(bound_within, relaxed.bound + reach))
        if reach == gap:
            break
        arcs *= 3

    cost = cycle_cost(costs, cycle)
    order = np.roll(cycle, -int(np.argmin(cycle)))[1:]
    return AtspResult(order, cost, float(min(bound, cost) - ROUNDING * scale), bool(cost - bound <= TOLERANCE * scale))


def warm_up() -> None:
    """Loads the solvers."""
    search.warm_up()
    costs = np.random.default_rng(0).random((8, 8))
    solve_atsp(costs + costs.T, seconds=60)
    best_circuit(costs, costs > 0, np.arange(8), Watch(60, quiet, ""))
