"""Predicts the cost of a line-graph ZDD."""

from __future__ import annotations

import math

import numpy as np
from _eulerzdd import diagram
from numpy.typing import NDArray

from eulerzdd.graph import Ints, Multigraph
from eulerzdd.limits import Cost, Limits, format_count
from eulerzdd.linegraph.steps import LineGraph
from eulerzdd.linegraph.table import TERMINALS
from eulerzdd.order import positions

__all__ = ["NEGLIGIBLE_SECONDS", "SECONDS_PER_NODE", "from_cuts", "from_dry_run", "nodes_per_state"]

# Graphillion's price for each node of its search, as measured.
SECONDS_PER_NODE = 4e-6
_BYTES_PER_NODE = 200
NEGLIGIBLE_SECONDS = 0.2

_MAX_DRY_RUN_NODES = 10_000_000
_MAX_LOG = 600.0


def nodes_per_state(degrees: NDArray[np.intp]) -> NDArray[np.float64]:
    """About how many nodes a state passes in a label of each degree."""
    return 0.75 * degrees.astype(np.float64) ** 1.5


def from_cuts(closed: Multigraph, order: list[int]) -> Cost:
    """Without rules, nearly every pairing of a cut's edges occurs."""
    ends = np.sort(positions(np.array(order, dtype=np.int32), closed.n)[closed.ends], axis=1)
    opened, shut = (np.bincount(ends[:, side], minlength=len(order)) for side in (0, 1))
    cuts = np.cumsum(opened - shut).tolist()

    def log_pairings(ends: int) -> float:
        k = ends // 2
        if closed.directed:
            return math.lgamma(k + 1)
        return math.lgamma(2 * k + 1) - math.lgamma(k + 1) - k * math.log(2)

    nodes = log_before = 0.0
    degrees = closed.degrees[order]
    for degree, passed, cut in zip(degrees.tolist(), nodes_per_state(degrees), cuts, strict=True):
        log_after = min(log_pairings(cut), log_before + log_pairings(degree))
        # A label's matchings alone take exponentially many nodes.
        log_nodes = max(max(log_before, log_after) + math.log(passed), degree / 2)
        nodes += math.exp(min(log_nodes, _MAX_LOG))
        log_before = log_after
    return _cost(nodes, f"{format_count(nodes)} nodes (its widest cut has {max(cuts)} edges)")


def from_dry_run(line_graph: LineGraph, constraint: Ints, limits: Limits, unruled: Cost) -> Cost:
    """Rules can thin the states to any degree, so count them. Too many leave `unruled` standing."""
    if len(constraint) == len(TERMINALS):
        return _cost(1, "no nodes")
    slots, width = _slots(line_graph)
    limit = min(_MAX_DRY_RUN_NODES, limits.memory // (2 * _BYTES_PER_NODE + 2 * width))
    with limits.guard("predicting the line-graph ZDD", "Raise it."):
        nodes = diagram.probe(constraint, slots, width, limit)
    return _cost(nodes, f"{format_count(nodes)} nodes") if nodes <= limit else unruled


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
