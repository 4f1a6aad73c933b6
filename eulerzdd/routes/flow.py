"""The repeats of a directed graph: a cheapest flow into the vertices that lack edges in."""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.routes import solvers
from eulerzdd.routes.network import Network, solve_in_worker
from eulerzdd.runtime.deadline import Deadline

__all__ = ["cheapest_flow"]

# NetworkX is exact for any weights, and up to here quicker than importing SciPy.
_NETWORKX_ARCS = 4000
_MAX_WEIGHT = 2**32


def cheapest_flow(
    network: Network, demand: NDArray[Any], free_start: bool, free_goal: bool, deadline: Deadline
) -> NDArray[np.int64] | None:
    """How often to repeat each arc, or None if repeats cannot balance the graph.

    A free start is a hub that meets one unit of any vertex's demand; a free goal takes one in.
    """
    m, vertices = network.graph.m, np.flatnonzero(network.graph.degrees)
    for is_free, hub_demand in (free_start, -1), (free_goal, 1):
        if is_free:
            network = network.with_hub(vertices, 0, inwards=hub_demand > 0)
            demand = np.append(demand, hub_demand)
    if network.graph.m <= _NETWORKX_ARCS:
        times = _by_networkx(network, demand)
    else:
        problem = network.graph.ends, network.rounded(_MAX_WEIGHT), demand
        times = solve_in_worker(solvers.flow, *problem, imports="scipy.optimize", deadline=deadline)
    return None if times is None else times[:m]


def _by_networkx(network: Network, demand: NDArray[Any]) -> NDArray[np.int64] | None:
    D: nx.DiGraph[int] = nx.DiGraph()
    D.add_nodes_from((v, {"demand": units}) for v, units in enumerate(demand.tolist()))
    arcs = network.graph.ends.tolist()
    D.add_weighted_edges_from((u, v, w) for (u, v), w in zip(arcs, network.lengths, strict=True))
    try:
        _, flow = nx.network_simplex(D)
    except nx.NetworkXUnfeasible:
        return None
    return np.array([flow[u][v] for u, v in arcs], dtype=np.int64)
