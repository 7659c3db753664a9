"""The subtour LP, with arcs priced in and subtours cut off as they are needed."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.solvers import Watch, new_highs, run_highs

FIRST_NEIGHBOURS = 6
SLACK = 1e-6
# SciPy's maximum flow takes whole numbers.
_FLOW_UNITS = 1e7


@dataclass(frozen=True)
class Relaxation:
    """Every tour costs at least `bound` plus the `reduced` costs of its arcs, none of which is negative."""

    bound: float
    reduced: Floats
    flow: Floats
    """How much the LP uses each arc."""


def relax(costs: Floats, cycle: Ints, watch: Watch) -> Relaxation:
    """The best bound reached in time. The arcs of `cycle` keep the LP feasible."""
    size = len(costs)
    # The solver's tolerances are absolute, so it sees costs near 1.
    unit = float(np.abs(costs[cycle, np.roll(cycle, -1)]).mean()) or 1.0
    priced = costs / unit + np.diag(np.full(size, np.inf))
    leaving = priced.min(axis=1)
    entering = (priced - leaving[:, None]).min(axis=0)
    bound, reduced = _price(priced, np.concatenate([leaving, entering]), np.zeros((0, size), bool))
    best = Relaxation(bound * unit, np.maximum(reduced, 0) * unit, np.zeros_like(costs))

    wanted = _cheapest(reduced, FIRST_NEIGHBOURS) | _cheapest(reduced.T, FIRST_NEIGHBOURS).T
    wanted[cycle, np.roll(cycle, -1)] = True
    program = _Program(priced)
    program.add_arcs(wanted)
    while watch.left() and run_highs(program.highs, watch):
        solution = program.highs.getSolution()
        flow = np.zeros_like(costs)
        flow[program.origins, program.targets] = solution.col_value
        bound, reduced = _price(priced, np.array(solution.row_dual), program.subsets)
        if bound * unit >= best.bound - SLACK * unit:
            best = Relaxation(bound * unit, np.maximum(reduced, 0) * unit, flow)
        reduced[program.origins, program.targets] = np.inf
        wanted = (reduced < -SLACK) & _cheapest(reduced, FIRST_NEIGHBOURS)
        if not watch.left():
            break
        subsets = _subtours(flow + flow.T)
        if not wanted.any() and not len(subsets):
            break
        program.add_arcs(wanted)
        program.add_subsets(subsets)
    return best


def _cheapest(costs: Floats, count: int) -> Bools:
    """Each row's `count` cheapest arcs."""
    count = min(count, len(costs) - 1)
    chosen = np.zeros(costs.shape, bool)
    np.put_along_axis(chosen, np.argpartition(costs, count - 1, axis=1)[:, :count], True, axis=1)
    return chosen & np.isfinite(costs)


def _price(costs: Floats, duals: Floats, subsets: Bools) -> tuple[float, Floats]:
    """The Lagrangian bound and reduced costs, which hold whether or not the duals are optimal."""
    size = len(costs)
    reduced = costs - duals[:size, None] - duals[size : 2 * size]
    bound = duals[: 2 * size].sum()
    for subset, dual in zip(subsets, duals[2 * size :], strict=True):
        if dual < 0:
            reduced[np.ix_(subset, subset)] -= dual
            bound += dual * (subset.sum() - 1)
    return float(bound + np.minimum(reduced.min(axis=1), 0).sum()), reduced


class _Program:
    """Rows: one arc out of each place, one arc in, then fewer arcs within each subset than it has places."""

    def __init__(self, costs: Floats) -> None:
        self.costs, self.size = costs, len(costs)
        self.origins = self.targets = np.zeros(0, np.int64)
        self.subsets = np.zeros((0, self.size), bool)
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")
        ones = np.ones(2 * self.size)
        self.highs.addRows(len(ones), ones, ones, *_packed(np.zeros((len(ones), 0), bool)))

    def add_arcs(self, wanted: Bools) -> None:
        origins, targets = np.nonzero(wanted)
        places, count = np.arange(self.size), len(origins)
        within = self.subsets[:, origins] & self.subsets[:, targets]
        entries = np.hstack([origins[:, None] == places, targets[:, None] == places, within.T])
        self.highs.addCols(count, self.costs[wanted], np.zeros(count), np.full(count, np.inf), *_packed(entries))
        self.origins, self.targets = np.append(self.origins, origins), np.append(self.targets, targets)

    def add_subsets(self, subsets: Bools) -> None:
        # A subset and the rest give the same cut; the smaller makes the shorter row.
        subsets = subsets ^ (2 * subsets.sum(axis=1, keepdims=True) > self.size)
        entries = subsets[:, self.origins] & subsets[:, self.targets]
        most = subsets.sum(axis=1, dtype=np.float64) - 1
        self.highs.addRows(len(subsets), np.full(len(subsets), -np.inf), most, *_packed(entries))
        self.subsets = np.vstack([self.subsets, subsets])


def _packed(entries: Bools) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    """Lines of ones in HiGHS's sparse form."""
    lines = csr_array(entries, dtype=np.float64)
    return lines.nnz, lines.indptr[:-1], lines.indices, lines.data


def _subtours(weights: Floats) -> Bools:
    """Subsets of places that the flow enters and leaves less than once."""
    # Separate pieces make far fewer and shorter rows than the minimum cut's nested sets.
    count, groups = connected_components(csr_array(weights > SLACK), directed=False)
    if count > 1:
        return groups == np.arange(count)[:, None]
    # If any cut is violated, so is one that keeps together the places that the flow joins fully.
    count, groups = connected_components(csr_array(weights > 1 - SLACK), directed=False)
    members = csr_array(groups == np.arange(count)[:, None], dtype=np.float64)
    network = csr_array((members @ weights @ members.T * _FLOW_UNITS).astype(np.int32))
    subsets = np.zeros((0, count), bool)
    for sink in range(1, count):
        if not subsets[:, sink].any() and (most := maximum_flow(network, 0, sink)).flow_value < 1.999 * _FLOW_UNITS:
            feeding = breadth_first_order((network - most.flow).T > 0, sink, return_predecessors=False)
            subsets = np.vstack([subsets, np.isin(np.arange(count), feeding)])
    return subsets[:, groups]
