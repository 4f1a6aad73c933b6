"""Finds the repeats of a digraph, as a minimum-cost flow that balances in- and out-degrees."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.routes import simplex
from eulerzdd.routes.network import Network
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run

__all__ = ["cheapest_flow"]

# Up to this many arcs, NetworkX is quicker than starting a worker for HiGHS.
_NETWORKX_ARCS = 4000


def cheapest_flow(
    network: Network, demand: NDArray[Any], free_start: bool, free_goal: bool, run: Run
) -> NDArray[np.int64] | None:
    """Find how often to repeat each arc, or None if repeats cannot balance the graph.

    `demand` says how many more repeats must end at each vertex than start there. A start that may
    be anywhere is modelled as an extra vertex, a hub, that sends one unit to any vertex at no cost.
    A free goal is a hub that receives one unit.
    """
    simple, arcs = network.simplified()
    vertices = np.flatnonzero(network.graph.degrees)
    for is_free, hub_demand in (free_start, -1), (free_goal, 1):
        if is_free:
            simple = simple.with_hub(vertices, 0, inwards=hub_demand > 0)
            demand = np.append(demand, hub_demand)
    if simple.graph.m <= _NETWORKX_ARCS:
        flow = simplex.flow_by_networkx(simple, demand)
    else:
        flow = worker.call(simplex.flow_by_highs, simple, demand, run=run, imports="highspy")
    if flow is None:
        return None
    times = np.zeros(network.graph.m, dtype=np.int64)
    times[arcs] = flow[: len(arcs)]
    return times
