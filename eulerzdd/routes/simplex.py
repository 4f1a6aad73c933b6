"""Cheapest flows by the simplex method, exact for lengths of any size.

Each solver gives the flow on each arc of a network without loops or parallel arcs, or None if no
flow meets the demand. HiGHS ignores Ctrl-C, so only a worker calls it.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.graph import Ints
from eulerzdd.routes.network import Network

if TYPE_CHECKING:
    from highspy import Highs

__all__ = ["flow_by_highs", "flow_by_networkx", "flow_model"]

# HiGHS gets costs of at most this many bits, so that their sum along any path is exact in a float.
_COST_BITS = 30


def flow_model(arcs: Ints, demand: NDArray[Any]) -> Highs:
    """Build a HiGHS model of a flow that meets `demand`, with zero costs and no log output.

    It has a column for each arc, and a row for each vertex: what flows in, less what flows out.
    """
    from highspy import Highs

    model = Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    zeros, no_entries = np.zeros(len(arcs)), np.zeros(0, dtype=np.int32)
    model.addRows(len(demand), demand, demand, 0, no_entries, no_entries, zeros[:0])
    is_link = arcs[:, 0] != arcs[:, 1]  # a loop's column is empty
    rows, signs = arcs[is_link].reshape(-1), np.tile([-1.0, 1.0], is_link.sum())
    starts = 2 * (np.cumsum(is_link) - is_link).astype(np.int32)
    model.addCols(len(arcs), zeros, zeros, zeros + np.inf, len(rows), starts, rows, signs)
    return model


def flow_by_networkx(network: Network, demand: NDArray[Any]) -> NDArray[np.int64] | None:
    """Solve with NetworkX in exact Python integers, which is slow on a large network."""
    import networkx as nx

    D: nx.DiGraph[int] = nx.DiGraph()
    D.add_nodes_from((v, {"demand": units}) for v, units in enumerate(demand.tolist()))
    arcs = network.graph.ends.tolist()
    D.add_weighted_edges_from((u, v, w) for (u, v), w in zip(arcs, network.lengths, strict=True))
    try:
        _, flow = nx.network_simplex(D)
    except nx.NetworkXUnfeasible:
        return None
    return np.array([flow[u][v] for u, v in arcs], dtype=np.int64)


def flow_by_highs(network: Network, demand: NDArray[Any]) -> NDArray[np.int64] | None:
    """Solve with HiGHS by cost scaling: first the leading bits of the costs, then ever more bits.

    Each round divides the costs by a `unit`, rounds them down and solves. The costs are then
    reduced by the round's vertex potentials. That changes the cost of every flow by the same
    amount, and leaves less than one unit on each arc in use. An arc whose reduced cost exceeds n
    units is in no cheapest flow, so its cost is capped, and the next round can take a finer unit.
    The flow is proved cheapest once all its arcs have a reduced cost of zero. If HiGHS fails,
    NetworkX takes over.
    """
    from highspy import HighsModelStatus

    graph, (tails, heads) = network.graph, network.graph.ends.T
    model, arcs = flow_model(graph.ends, demand), np.arange(graph.m, dtype=np.int32)
    costs = np.array(network.lengths, dtype=object) // (math.gcd(*network.lengths) or 1)
    while True:
        unit = 1 << max(costs.max().bit_length() - _COST_BITS, 0)
        model.changeColsCost(graph.m, arcs, (costs // unit).astype(np.float64))
        model.run()
        if (status := model.getModelStatus()) == HighsModelStatus.kInfeasible:
            return None
        if status != HighsModelStatus.kOptimal:
            break
        solution = model.getSolution()
        flow = np.rint(solution.col_value).astype(np.int64)
        potentials = np.rint(solution.row_dual).astype(np.int64)
        costs = costs - (potentials[heads] - potentials[tails]).astype(object) * unit
        inflow = np.bincount(heads, flow, graph.n) - np.bincount(tails, flow, graph.n)
        left = costs[flow > 0].max(initial=0)
        if (inflow != demand).any() or min(flow.min(), costs.min()) < 0 or left >= unit:
            break
        if not left:
            return flow
        costs = np.minimum(costs, graph.n * unit)
    return flow_by_networkx(network, demand)
