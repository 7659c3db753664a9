import numpy as np

from routing.traffic.daily import HOURS
from routing.traffic.roads.kernel import Graph, find_paths


def warm_up() -> None:
    """Loads or compiles the road kernel."""
    node, no_arcs = np.zeros(1, np.int64), np.zeros(0, np.int64)
    graph = Graph(np.zeros(2, np.int64), no_arcs, no_arcs, np.zeros(0), np.ones((1, HOURS + 1)))
    find_paths(graph, node, node, np.zeros(1), np.zeros(1), np.zeros((1, 1)))
