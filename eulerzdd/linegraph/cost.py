"""Predicts the cost of a line-graph ZDD."""

from __future__ import annotations

import math

import numpy as np
from _eulerzdd import linegraph as kernels
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.limits import Cost, Limits, format_count
from eulerzdd.linegraph.steps import LineGraph
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.structure.order import positions
from eulerzdd.structure.pairings import log_pairings

__all__ = ["NEGLIGIBLE_SECONDS", "SECONDS_PER_NODE", "nodes_per_state", "predict", "predict_ruled"]

# Graphillion's price for each node of its search, as measured.
SECONDS_PER_NODE = 4e-6
_BYTES_PER_NODE = 200
NEGLIGIBLE_SECONDS = 0.2

_MAX_DRY_RUN_NODES = 2_000_000
_LOG_NODES_PER_PORT = 0.75
_MAX_LOG = 600.0


def nodes_per_state(degrees: NDArray[np.intp]) -> NDArray[np.float64]:
    """About how many nodes a state passes in a label of each degree."""
    return 0.75 * degrees.astype(np.float64) ** 1.5


def predict(closed: Multigraph, order: list[int]) -> Cost:
    """Without rules, nearly every pairing of a cut's edges occurs."""
    log_nodes, widest = _model(closed, order)
    nodes = float(np.exp(log_nodes).sum())
    return _cost(nodes, f"{format_count(nodes)} nodes (its widest cut has {widest} edges)")


def predict_ruled(
    closed: Multigraph, order: list[int], line_graph: LineGraph, constraint: Ints, limits: Limits
) -> Cost:
    """Rules can thin the states to any degree, so count them in a dry run.

    If that gets long, the rest is taken to be thinned as its beginning was: by a power.
    """
    if len(constraint) == len(TERMINALS):
        return _cost(1, "no nodes")
    slots, width = _slots(line_graph)
    limit = min(_MAX_DRY_RUN_NODES, limits.memory // (_BYTES_PER_NODE + 2 * width))
    with limits.guard("predicting the line-graph ZDD", "Raise it."):
        met, levels = kernels.probe(constraint, slots, width, limit)
    nodes = float(met)
    if met > limit:
        log_nodes, _ = _model(closed, order)
        done = 1 + np.searchsorted(
            np.cumsum([len(turns) for _, turns in line_graph.labels]), levels
        )
        power = min(math.log(met) / np.logaddexp.reduce(log_nodes[:done]), 1)
        thinned = np.exp(power * log_nodes)
        nodes *= float(thinned.sum() / thinned[:done].sum())
    return _cost(nodes, f"{format_count(nodes)} nodes under these rules")


def _model(closed: Multigraph, order: list[int]) -> tuple[NDArray[np.float64], int]:
    """The logarithm of each label's nodes without rules, and the widest cut."""
    ends = np.sort(positions(np.array(order, dtype=np.int32), closed.n)[closed.ends], axis=1)
    opened, shut = (np.bincount(ends[:, side], minlength=len(order)) for side in (0, 1))
    cuts = np.cumsum(opened - shut).tolist()

    def log_ways(ends: int) -> float:
        """A directed cut pairs edges in with edges out."""
        return math.lgamma(ends // 2 + 1) if closed.directed else log_pairings(ends)

    degrees, log_states = closed.degrees[order], [0.0]
    for degree, cut in zip(degrees.tolist(), cuts, strict=True):
        log_states.append(min(log_ways(cut), log_states[-1] + log_ways(degree)))
    log_nodes = np.maximum(log_states[:-1], log_states[1:]) + np.log(nodes_per_state(degrees))
    # A label's matchings alone take exponentially many nodes.
    return np.clip(log_nodes, np.minimum(degrees * _LOG_NODES_PER_PORT, _MAX_LOG), _MAX_LOG), max(
        cuts
    )


def _cost(nodes: float, size: str) -> Cost:
    return Cost(nodes * SECONDS_PER_NODE, nodes * _BYTES_PER_NODE, size)


def _slots(line_graph: LineGraph) -> tuple[Ints, int]:
    """Give each vertex of L(G) a slot from its first edge to its last; terminals get 0 and 1."""
    edges = line_graph.edges
    last_edge = {vertex: i for i, edge in enumerate(edges) for vertex in edge}
    slot_of = {vertex: slot for slot, vertex in enumerate(line_graph.prepared.terminals)}
    free: list[int] = []
    slots = []
    for i, edge in enumerate(edges):
        for vertex in edge:
            if vertex not in slot_of:
                slot_of[vertex] = free.pop() if free else len(slot_of)
            slots.append(slot_of[vertex])
        free += [slot_of.pop(vertex) for vertex in edge if last_edge[vertex] == i]
    return np.array(slots, dtype=np.int32), max(slots) + 1
