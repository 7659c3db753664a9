"""Time-dependent quickest paths between spots on the roads."""

import os
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from routing.engine.numerics.arrays import Floats, Ints
from routing.traffic.roads.arcs import RoadArcs
from routing.traffic.roads.kernel import Graph, find_paths, path_metres
from routing.traffic.roads.snapping import Spot

# All departures are searched together, unless their times would take a thread more than 200 MB.
_MAX_LABELS = 25_000_000
_MAX_THREADS = 4


class Router:
    """Origins and targets are indices of `spots`, which must all reach each other."""

    def __init__(self, roads: RoadArcs, paces: Floats, spots: Sequence[Spot]) -> None:
        arcs = roads.joining(spots)
        self._nodes = roads.nodes + 2 * len(spots)
        self._origins = np.arange(roads.nodes, self._nodes, 2)
        self._arcs = arcs[np.argsort(arcs["tail"], kind="stable")]
        self._graph = _graph(self._arcs, "tail", "head", self._nodes, paces, roads.delay_shares)
        self._no_bound = np.zeros(self._nodes)

    def rows(self, origins: Ints, targets: Ints, departures: Floats) -> Generator[Floats]:
        """For each origin in turn, minutes by target and departure. Close it to stop the work."""
        goals = self._origins[targets] + 1
        ahead = self._least_minutes_to(goals)

        def row(origin: int) -> Floats:
            parts = []
            for lanes in np.array_split(departures, 1 + self._nodes * len(departures) // _MAX_LABELS):
                minutes = np.empty((self._nodes, len(lanes)))
                self._search(origin, goals, lanes, ahead, minutes)
                parts.append(minutes[goals])
            return np.hstack(parts)

        return _in_threads(row, origins)

    def kilometre_rows(self, origins: Ints, targets: Ints, departure: float) -> Generator[Floats]:
        """As `rows`, but with one column: the length of the quickest path at this departure."""
        goals, tails = self._origins[targets] + 1, self._arcs["tail"].copy()
        ahead = self._least_minutes_to(goals)

        def row(origin: int) -> Floats:
            via = self._search(origin, goals, np.array([departure], np.float64), ahead, np.empty((self._nodes, 1)))
            return path_metres(via, tails, self._graph.metres, goals)[:, None] / 1000

        return _in_threads(row, origins)

    def leg(self, origin: int, target: int, departure: float) -> tuple[float, np.ndarray]:
        """The minutes and the arcs of one quickest path."""
        minutes, via = self._search_one(origin, target, departure)
        node, driven, tails = self._origins[target] + 1, [], self._arcs["tail"]
        while node != self._origins[origin]:
            driven.append(via[node])
            node = tails[via[node]]
        return minutes, self._arcs[driven[::-1]]

    def leg_minutes(self, origins: Ints, targets: Ints, departures: Floats) -> Floats:
        """For each leg on its own. Here only the two ends of a leg must reach each other."""
        with ThreadPoolExecutor(_threads()) as pool:
            return np.array(list(pool.map(lambda *leg: self._search_one(*leg)[0], origins, targets, departures)))

    def _search_one(self, origin: int, target: int, departure: float) -> tuple[float, Ints]:
        goals, minutes = self._origins[[target]] + 1, np.empty((self._nodes, 1))
        via = self._search(origin, goals, np.array([departure], np.float64), self._no_bound, minutes)
        return float(minutes[goals[0], 0]), via

    def _search(self, origin: int, goals: Ints, departures: Floats, ahead: Floats, minutes: Floats) -> Ints:
        via = find_paths(self._graph, self._origins[[origin]], goals, departures, ahead, minutes)
        if (via[goals] < 0).any():
            raise AssertionError("Spots of one region must reach each other.")
        return via

    def _least_minutes_to(self, goals: Ints) -> Floats:
        """From each node at each road's best hour. It steers a search for a few new targets straight to them."""
        paces = self._graph.paces
        best = np.repeat(paces.min(axis=1, keepdims=True), paces.shape[1], axis=1)
        least_delay = np.full_like(self._graph.delay_shares, self._graph.delay_shares.min())
        backwards = _graph(self._arcs[np.argsort(self._arcs["head"])], "head", "tail", self._nodes, best, least_delay)
        minutes = np.full((self._nodes, 1), np.inf)
        find_paths(backwards, goals, goals[:0], np.zeros(1), self._no_bound, minutes)
        return minutes.reshape(-1)


def _graph(arcs: np.ndarray, tail: str, head: str, nodes: int, paces: Floats, delay_shares: Floats) -> Graph:
    """From arcs sorted by their field `tail`."""
    first = np.searchsorted(arcs[tail], np.arange(nodes + 1))
    metres = np.abs(arcs["end"] - arcs["start"])
    paces = np.ascontiguousarray(paces)
    return Graph(first, arcs[head].copy(), arcs["kind"].copy(), metres, paces, arcs["delay"].copy(), delay_shares)


def _in_threads(row: Callable[[int], Floats], origins: Ints) -> Generator[Floats]:
    # Threads, because a Celery worker's child may not start processes. The kernel releases the GIL.
    pool = ThreadPoolExecutor(_threads())
    try:
        yield from pool.map(row, origins)
    finally:
        pool.shutdown(cancel_futures=True)


def _threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MAX_THREADS)
